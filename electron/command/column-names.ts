import { Refusal } from '../../core/common/refusal';

/**
 * The names in a comma-separated list. A column's own name may hold commas, so the longest stretch that is one of
 * `known` counts as one name. Unknown names are passed on, for whoever looks them up to refuse.
 */
export function splitNames(list: string, known: ReadonlySet<string>): string[] {
  const pieces = list.split(',');
  const names: string[] = [];
  while (pieces.length > 0) {
    const nameOf = (count: number): string => pieces.slice(0, count).join(',').trim();
    let count = pieces.length;
    while (count > 1 && !known.has(nameOf(count))) count--;
    names.push(nameOf(count));
    pieces.splice(0, count);
  }
  if (names.includes('')) throw new Refusal(`The list "${list}" has an empty name. Write it as A,B,C.`);
  return names;
}

/** COLUMN=VALUE, either of which may hold an equals sign: the longest known name wins, else the first sign divides. */
export function splitAssignment(text: string, known: ReadonlySet<string>): [string, string] | undefined {
  const splits = [...text.matchAll(/=/g)].map(({ index }): [string, string] => [
    text.slice(0, index).trim(),
    text.slice(index + 1),
  ]);
  return splits.findLast(([name]) => known.has(name)) ?? splits[0];
}
