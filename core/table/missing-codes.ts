/** Missing in every column, as is a blank cell. */
export const DEFAULT_MISSING_CODES: readonly string[] = ['NA', 'N/A', 'NaN', '?', '.', 'NULL'];

const IN_ANY_CASE = new Set(['', ...DEFAULT_MISSING_CODES.map((code) => code.toLowerCase())]);

export function isMissingByDefault(text: string): boolean {
  // "Na" is sodium and "Nan" is a name.
  return text.length <= 4 && IN_ANY_CASE.has(text.toLowerCase()) && text !== 'Na' && text !== 'Nan';
}
