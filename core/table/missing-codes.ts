/** Missing in every column, as is a blank cell. */
export const DEFAULT_MISSING_CODES: readonly string[] = ['NA', 'N/A', 'NaN', '?', '.', 'NULL'];

const IN_ANY_CASE = new Set(['', ...DEFAULT_MISSING_CODES.map((code) => code.toLowerCase())]);
const SPREADSHEET_ERRORS = new Set(['#N/A', '#DIV/0!', '#VALUE!', '#REF!', '#NAME?', '#NUM!', '#NULL!']);

export function isMissingByDefault(text: string): boolean {
  // "Na" is sodium and "Nan" is a name.
  if (text.length <= 4 && IN_ANY_CASE.has(text.toLowerCase())) return text !== 'Na' && text !== 'Nan';
  return isSpreadsheetError(text);
}

/** A sheet that is saved as text keeps its error cells. */
export function isSpreadsheetError(text: string): boolean {
  return text.startsWith('#') && SPREADSHEET_ERRORS.has(text);
}
