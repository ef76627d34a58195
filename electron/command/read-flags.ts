import type { ColumnSettings, LayoutSettings, ReadSettings } from '../../core/table/dataset';
import { applyChange } from '../../core/table/settings';
import { stepText } from './step-text';

export const DELIMITER_NAMES = new Map([
  ['comma', ','],
  ['semicolon', ';'],
  ['tab', '\t'],
  ['pipe', '|'],
]);

/**
 * The READ flags that give these settings, one argument to an item and not quoted for a shell. The dictionary is named
 * by its file. Whatever the short flags could not say without doubt goes into `--settings`.
 */
export function readFlags(settings: ReadSettings): string[] {
  const { sheet, layout = {}, dictionary, missingCodes = [], steps = [] } = settings;
  const { columns = [] } = applyChange({}, { columns: settings.columns });
  const { flags: ofLayout, rest: otherLayout } = layoutFlags(layout);
  const otherCodes = missingCodes.filter((code) => code.includes('='));
  const otherColumns = columns.filter((column) => !columnFlags(column));
  const rest = {
    ...(otherLayout && { layout: otherLayout }),
    ...(otherCodes.length > 0 && { missingCodes: otherCodes }),
    ...(otherColumns.length > 0 && { columns: otherColumns }),
  };
  return [
    ...flag('sheet', sheet),
    ...ofLayout,
    ...flag('dictionary', dictionary?.fileName),
    ...missingCodes.flatMap((code) => (otherCodes.includes(code) ? [] : flag('missing', code))),
    ...columns.flatMap((column) => columnFlags(column) ?? []),
    ...(Object.keys(rest).length > 0 ? flag('settings', JSON.stringify(rest)) : []),
    ...steps.flatMap((step) => flag('step', stepText(step))),
  ];
}

/** Arguments as they are typed in a POSIX shell. */
export function shellLine(args: readonly string[]): string {
  return args
    .map((word) => (/^[\p{L}\p{N}_%+=:,./-]+$/u.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`))
    .join(' ');
}

export function flag(name: string, value: string | number | undefined): string[] {
  if (value === undefined) return [];
  return String(value).startsWith('--') ? [`--${name}=${value}`] : [`--${name}`, String(value)];
}

function isSaid(settings: object): boolean {
  return Object.values(settings).some((value) => value !== undefined);
}

function layoutFlags(layout: LayoutSettings): { flags: string[]; rest?: LayoutSettings } {
  const {
    encoding,
    delimiter,
    headerRow,
    firstRow,
    lastRow,
    keepEmptyRows,
    keepRepeatedNames,
    padShortRows,
    ...others
  } = layout;
  const flags = [
    ...flag('encoding', encoding),
    ...flag('delimiter', [...DELIMITER_NAMES].find(([, sign]) => sign === delimiter)?.[0] ?? delimiter),
    ...flag('header-row', headerRow),
    ...flag('first-row', firstRow),
    ...flag('last-row', lastRow),
    ...flag('empty-rows', either(keepEmptyRows, 'keep', 'drop')),
    ...flag('repeated-names', either(keepRepeatedNames, 'keep', 'drop')),
    ...flag('short-rows', either(padShortRows, 'pad', 'ask')),
  ];
  return { flags, rest: isSaid(others) ? others : undefined };
}

function either(choice: boolean | undefined, yes: string, no: string): string | undefined {
  if (choice === undefined) return undefined;
  return choice ? yes : no;
}

/** Undefined where they would not read back: an equals sign in a part could be taken for the one between parts. */
function columnFlags(column: ColumnSettings): string[] | undefined {
  const { name, type, decimalMark, dateOrder, keepSpellings, label, ...lists } = column;
  const {
    missingCodes = [],
    notApplicableCodes = [],
    reasons = [],
    replacements = [],
    levelLabels = [],
    ...others
  } = lists;
  const entries = [
    ['type', type],
    ['decimal', decimalMark],
    ['date-order', dateOrder],
    ['spellings', either(keepSpellings, 'keep', 'merge')],
    ...missingCodes.map((code) => ['missing', code]),
    ...notApplicableCodes.map((code) => ['not-applicable', code]),
    ...reasons.map(({ code, reason }) => ['reason', code, reason]),
    ...replacements.map(({ text, value }) => ['replace', text, value]),
    ['label', label],
    ...levelLabels.map(({ level, label }) => ['level-label', level, label]),
  ].filter((entry): entry is string[] => !entry.includes(undefined));
  const isPlain = name !== '' && name === name.trim() && ![name, ...entries.flat()].some((part) => part.includes('='));
  if (!isPlain || isSaid(others)) return undefined;
  return entries.flatMap(([flagName, ...parts]) => flag(flagName, [name, ...parts].join('=')));
}
