/** Columns as the text of an option: A,B,C, or a JSON list where a name would not survive that. */

export function writeColumnList(names: readonly string[]): string {
  const isPlain = (name: string): boolean => name === name.trim() && !/^$|^\[|,/.test(name);
  return names.every(isPlain) ? names.join(',') : JSON.stringify(names);
}

export function readColumnList(text: string): string[] {
  try {
    const list: unknown = JSON.parse(text);
    if (Array.isArray(list) && list.every((name) => typeof name === 'string')) return list;
  } catch {
    // Then it is the plain form.
  }
  return text.trim() === '' ? [] : text.split(',').map((name) => name.trim());
}
