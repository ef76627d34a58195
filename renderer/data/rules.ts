import { listOf } from '../../core/common/words';
import type { ColumnSettings, LayoutSettings, ReadSettings } from '../../core/table/dataset';
import { DATE_ORDERS, DECIMAL_MARKS, editColumn, ownSettings, pruned } from './column-settings';
import { DELIMITERS, ENCODINGS } from './layout-choices';

/** One thing that the analyst has said about how to read the file. */
export interface ReadingRule {
  text: string;
  remove(settings: ReadSettings): ReadSettings;
}

export interface RuleGroup {
  /** Absent for the whole file. */
  column?: string;
  rules: ReadingRule[];
}

/** Words for every field, so that no setting can be in force without being listed. */
type Words<Settings> = {
  [Field in keyof Required<Settings>]: (
    value: Required<Settings>[Field] extends readonly (infer Item)[] ? Item : Required<Settings>[Field],
  ) => string;
};

const cell = (code: string): string => (code === '' ? 'A blank' : `“${code}”`);

const LAYOUT_WORDS: Words<LayoutSettings> = {
  encoding: (encoding) => `Encoding: ${ENCODINGS[encoding] ?? encoding}`,
  delimiter: (delimiter) => `Delimiter: ${DELIMITERS[delimiter] ?? delimiter}`,
  headerRow: (row) => (row === 0 ? 'No row holds the names' : `The names are in row ${row}`),
  firstRow: (row) => `The data start at row ${row}`,
  lastRow: (row) => `The data end at row ${row}`,
  keepEmptyRows: (keep) => `Empty rows are ${keep ? 'patients' : 'left out'}`,
  padShortRows: (pad) => `Short lines ${pad ? 'lack their last cells' : 'are queried'}`,
  keepRepeatedNames: (keep) => `Rows that repeat the names are ${keep ? 'data' : 'left out'}`,
};

const COLUMN_WORDS: Words<Omit<ColumnSettings, 'name'>> = {
  type: (type) => `Type: ${type}`,
  missingCodes: (code) => `${cell(code)} is missing`,
  notApplicableCodes: (code) => `${cell(code)} is not applicable`,
  reasons: ({ code, reason }) => `${cell(code)} means: ${reason}`,
  replacements: ({ text, value }) => `${cell(text)} is read as ${value}`,
  decimalMark: (mark) => `Decimal mark: ${DECIMAL_MARKS[mark].toLowerCase()}`,
  dateOrder: (order) => `Dates: ${DATE_ORDERS[order].toLowerCase()}`,
  keepSpellings: (keep) => `Spellings of a level are ${keep ? 'kept apart' : 'merged'}`,
  label: (label) => `Label: ${label}`,
  levelLabels: ({ level, label }) => `${level} is ${label}`,
};

function describe(words: object, field: string, value: unknown): string {
  return (words as Record<string, (value: unknown) => string>)[field](value);
}

/** Every setting but the sheet and the steps of preparation, which have their own controls. */
export function listRules(settings: ReadSettings): RuleGroup[] {
  const names = new Set(settings.columns?.map(({ name }) => name));
  const groups = [...names].map((column) => ({ column, rules: columnRules(ownSettings(settings, column)) }));
  return [{ rules: fileRules(settings) }, ...groups].filter(({ rules }) => rules.length > 0);
}

function fileRules({ layout = {}, dictionary, missingCodes = [] }: ReadSettings): ReadingRule[] {
  const rule = (text: string, rest: (now: ReadSettings) => ReadSettings): ReadingRule => ({
    text,
    remove: (now) => pruned({ ...now, ...rest(now) }),
  });
  return [
    ...Object.entries(pruned(layout)).map(([field, value]) =>
      rule(describe(LAYOUT_WORDS, field, value), (now) => ({ layout: pruned({ ...now.layout, [field]: undefined }) })),
    ),
    ...(dictionary ? [rule(`Dictionary: ${dictionary.fileName}`, () => ({ dictionary: undefined }))] : []),
    ...missingCodes.map((code) =>
      rule(`${cell(code)} is missing`, (now) => ({
        missingCodes: now.missingCodes?.filter((other) => other !== code),
      })),
    ),
  ];
}

function columnRules({ name, ...fields }: ColumnSettings): ReadingRule[] {
  const rule = (text: string, edit: Parameters<typeof editColumn>[2]): ReadingRule => ({
    text,
    remove: (now) => editColumn(now, name, edit),
  });
  return Object.entries(fields).flatMap(([field, value]) => {
    const words = (item: unknown): string => describe(COLUMN_WORDS, field, item);
    if (!Array.isArray(value)) return [rule(words(value), () => ({ [field]: undefined }))];
    if (field === 'levelLabels') return [rule(listOf(value.map(words), 'and', 4), () => ({ [field]: undefined }))];
    return value.map((item) =>
      rule(words(item), (own) => {
        const items = (own[field as keyof ColumnSettings] ?? []) as unknown[];
        return { [field]: items.filter((other) => JSON.stringify(other) !== JSON.stringify(item)) };
      }),
    );
  });
}
