import type { ColumnType } from '../column';
import { isMissingByDefault } from '../missing-codes';
import { parseNumber } from '../numbers';
import { cellText, type Declared, type RawColumn } from '../raw-table';
import { keyOf } from './match-columns';
import type { Variable } from './variables';

/** The missing-data codes that REDCap offers, from HL7's null flavours. A dictionary does not list them. */
const MISSING_CODES = new Map([
  ['NI', 'No information'],
  ['INV', 'Invalid'],
  ['UNK', 'Unknown'],
  ['NASK', 'Not asked'],
  ['ASKU', 'Asked but unknown'],
  ['NAV', 'Temporarily unavailable'],
  ['NAVU', 'Not available'],
  ['MSK', 'Masked'],
]);

/** A column of the export with its entry in the dictionary. */
export interface DescribedColumn {
  raw: RawColumn;
  variable: Variable;
  /** For a field with choices, the position of the choice that each distinct cell stands for; -1 for none. */
  choiceOfCell: Map<string, number>;
}

/** Whether cells hold codes or labels is decided for the whole export, since a label may look like another's code. */
export function describeColumns(pairs: readonly Pick<DescribedColumn, 'raw' | 'variable'>[]): DescribedColumn[] {
  const cells = pairs.map(({ raw, variable }) => (variable.choices.length > 0 ? distinctCells(raw) : []));
  const read = (keysOf: (variable: Variable) => string[]): DescribedColumn[] =>
    pairs.map((pair, index) => {
      const keys = keysOf(pair.variable);
      const [exact, loose] = [keys, keys.map(looseKey)].map((list) => new Map(list.map((key, at) => [key, at])));
      const choiceOf = (cell: string): number => exact.get(cell) ?? loose.get(looseKey(cell)) ?? -1;
      return { ...pair, choiceOfCell: new Map(cells[index].map((cell) => [cell, choiceOf(cell)])) };
    });
  const asCodes = read(({ choices }) => choices.map(({ code }) => code));
  const asLabels = read(({ choiceTexts }) => choiceTexts);
  const misfits = (columns: DescribedColumn[]): number => columns.flatMap(unlistedCells).length;
  const isHeadedByLabels = pairs.some(({ raw, variable }) => raw.name !== variable.name);
  return misfits(asLabels) < misfits(asCodes) + Number(isHeadedByLabels) ? asLabels : asCodes;
}

/** The distinct cells that are neither a choice of the field nor a way to write a gap. */
export function unlistedCells({ choiceOfCell }: DescribedColumn): string[] {
  return [...choiceOfCell].flatMap(([cell, choice]) => (choice < 0 && !isGapCode(cell) ? [cell] : []));
}

/** The cell as branching logic sees it: a choice's code, or else the text. Undefined where it holds no answer. */
export function answerAt({ raw, variable, choiceOfCell }: DescribedColumn, row: number): string | undefined {
  const cell = cellText(raw, row);
  if (variable.choices.length > 0) return variable.choices[choiceOfCell.get(cell) ?? -1]?.code;
  if (isGapCode(cell)) return undefined;
  return variable.field.validation.endsWith('comma_decimal') ? cell.replace(',', '.') : cell;
}

/** The column with its label, its type, the labels of its choices and its missing codes. */
export function declare(column: DescribedColumn, isRecordId: boolean): RawColumn {
  const { raw, variable, choiceOfCell } = column;
  const type = isRecordId ? 'identifier' : typeOf(variable);
  const isCoded = variable.choices.length > 0 || isNumeric(variable) || type === 'date';
  const gaps = [...MISSING_CODES].filter(
    ([code]) => isCoded && raw.texts.includes(code) && (choiceOfCell.get(code) ?? -1) < 0,
  );
  const cells = [...choiceOfCell];
  const choiceLabels = variable.choices.flatMap(({ label }, position) =>
    cells.filter(([, choice]) => choice === position).map(([value]) => ({ value, label })),
  );
  const valueLabels = [...choiceLabels, ...gaps.map(([value, label]) => ({ value, label }))];
  const declared: Declared = {
    ...raw.declared,
    ...(variable.label !== '' && variable.label !== raw.name && { label: variable.label }),
    ...(type && { type }),
    ...(valueLabels.length > 0 && { valueLabels }),
  };
  return { ...raw, missingCodes: [...raw.missingCodes, ...gaps.map(([code]) => code)], declared };
}

/** Undefined where the cells are the better guide, as for text without validation. */
function typeOf({ choices, field: { type, validation } }: Variable): ColumnType | undefined {
  if (choices.length > 0) return 'categorical';
  if (type === 'notes' || type === 'file' || /^(?:email|phone|zipcode|postalcode|mrn|ssn)/.test(validation))
    return 'text';
  if (type === 'slider' || validation.startsWith('number')) return 'continuous';
  return validation.startsWith('date') ? 'date' : undefined;
}

function isNumeric({ field }: Variable): boolean {
  return field.type === 'calc' || field.type === 'slider' || /^(?:number|integer)/.test(field.validation);
}

function isGapCode(cell: string): boolean {
  return isMissingByDefault(cell) || MISSING_CODES.has(cell);
}

/** A spreadsheet may have turned the code 01 into 1, and True into TRUE. */
function looseKey(text: string): string {
  return Number.isNaN(parseNumber(text)) ? keyOf(text) : String(parseNumber(text));
}

function distinctCells(raw: RawColumn): string[] {
  const cells = new Set<string>();
  for (let row = 0; row < raw.numbers.length; row++) cells.add(cellText(raw, row));
  cells.delete('');
  return [...cells];
}
