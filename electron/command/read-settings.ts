import { Refusal } from '../../core/common/refusal';
import { listOf, quotedList } from '../../core/common/words';
import { COLUMN_TYPES } from '../../core/table/column';
import type { ColumnSettings, LayoutSettings, ReadSettings } from '../../core/table/dataset';
import { applyChange } from '../../core/table/settings';
import { READ_SETTINGS_SHAPE } from '../../core/table/settings-shape';
import { flagReader, splitAtEquals, type Invocation } from './arguments';
import { splitAssignment } from './column-names';
import { DELIMITER_NAMES } from './read-flags';
import { parseStep } from './step-text';

type Flags = Invocation['flags'];

/** What the READ flags say that does not depend on the file's column names. */
export function fileSettings(flags: Flags): ReadSettings {
  const given = jsonSettings(flags.get('settings')?.[0]);
  const sheets = [...new Set(flags.get('sheet'))];
  if (sheets.length > 1) throw new Refusal(`One sheet is read at a time; got ${quotedList(sheets)}. Keep one.`);
  const layout = { ...given.layout, ...layoutSettings(flags) };
  const steps = [...(given.steps ?? []), ...(flags.get('step') ?? []).map(parseStep)];
  return {
    ...given,
    ...(sheets.length > 0 && { sheet: sheets[0] }),
    ...(Object.keys(layout).length > 0 && { layout }),
    ...(steps.length > 0 && { steps }),
  };
}

function jsonSettings(text = '{}'): ReadSettings {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    throw new Refusal(`--settings takes JSON, such as {"missingCodes":["-99"]}; got ${text}`);
  }
  const { data, error } = READ_SETTINGS_SHAPE.safeParse(value);
  if (data) return data;
  const [{ path, message }] = error.issues;
  throw new Refusal(`--settings is not right${path.length > 0 ? ` at ${path.join('.')}` : ''}. ${message}.`);
}

function layoutSettings(flags: Flags): LayoutSettings {
  const read = flagReader(flags);
  const keeps = (text: string, flag: string): boolean => choose(flag, text, ['keep', 'drop']) === 'keep';
  const layout: LayoutSettings = {
    encoding: read('encoding', String),
    delimiter: read('delimiter', parseDelimiter),
    headerRow: read('header-row', parseRow),
    firstRow: read('first-row', parseRow),
    lastRow: read('last-row', parseRow),
    keepEmptyRows: read('empty-rows', keeps),
    keepRepeatedNames: read('repeated-names', keeps),
    padShortRows: read('short-rows', (text, flag) => choose(flag, text, ['pad', 'ask']) === 'pad'),
  };
  return Object.fromEntries(Object.entries(layout).filter(([, value]) => value !== undefined));
}

function parseDelimiter(text: string): string {
  const delimiter = text === '\\t' ? '\t' : (DELIMITER_NAMES.get(text) ?? text);
  if (delimiter.length <= 1) return delimiter;
  throw new Refusal(`--delimiter takes ${[...DELIMITER_NAMES.keys()].join(', ')} or one character; got "${text}".`);
}

function parseRow(text: string, flag: string): number {
  const mayBeNone = flag === 'header-row';
  if (/^\d{1,15}$/.test(text) && (mayBeNone || Number(text) > 0)) return Number(text);
  throw new Refusal(`--${flag} takes a row's number, from 1${mayBeNone ? ', or 0 for none' : ''}; got "${text}".`);
}

export function choose<Choice extends string>(flag: string, text: string, choices: readonly Choice[]): Choice {
  const choice = choices.find((candidate) => candidate === text);
  if (choice) return choice;
  throw new Refusal(`--${flag} takes ${listOf(choices, 'or')}; got "${text}".`);
}

interface ColumnFlag {
  /** What follows `COLUMN=`. */
  form: string;
  /** Undefined if the text does not have that form. */
  read(text: string): Omit<ColumnSettings, 'name'> | undefined;
}

function oneOf<Choice extends string>(
  word: string,
  choices: readonly Choice[],
  read: (choice: Choice) => ReturnType<ColumnFlag['read']>,
): ColumnFlag {
  return {
    form: `${word}, where ${word} is ${listOf(choices, 'or')}`,
    read: (text) => choices.filter((choice) => choice === text).map(read)[0],
  };
}

function pair(
  form: string,
  read: (key: string, value: string) => ReturnType<ColumnFlag['read']>,
  split = splitAtEquals,
): ColumnFlag {
  return {
    form,
    read(text) {
      const parts = split(text);
      return parts && read(...parts);
    },
  };
}

/** A stray cell may hold an equals sign, as `<=0.5` does; the number that replaces it does not. */
function splitAtLastEquals(text: string): [string, string] | undefined {
  const position = text.lastIndexOf('=');
  return position < 0 ? undefined : [text.slice(0, position), text.slice(position + 1)];
}

const COLUMN_FLAGS: Record<string, ColumnFlag> = {
  type: oneOf('TYPE', COLUMN_TYPES, (type) => ({ type })),
  decimal: oneOf('MARK', ['point', 'comma'], (decimalMark) => ({ decimalMark })),
  'date-order': oneOf('ORDER', ['dmy', 'mdy', 'ymd'], (dateOrder) => ({ dateOrder })),
  spellings: oneOf('CHOICE', ['keep', 'merge'], (choice) => ({ keepSpellings: choice === 'keep' })),
  'not-applicable': { form: 'CODE', read: (code) => ({ notApplicableCodes: [code] }) },
  reason: pair('CODE=REASON', (code, reason) => ({ reasons: [{ code, reason }] })),
  replace: pair('TEXT=VALUE', (text, value) => ({ replacements: [{ text, value }] }), splitAtLastEquals),
  label: { form: 'LABEL', read: (label) => ({ label }) },
  'level-label': pair('LEVEL=LABEL', (level, label) => ({ levelLabels: [{ level, label }] })),
};

/** Adds what the flags say about columns, which can be understood only once the file's names are `known`. */
export function withColumnSettings(settings: ReadSettings, flags: Flags, known: ReadonlySet<string>): ReadSettings {
  const missingCodes = [...(settings.missingCodes ?? [])];
  const columns: ColumnSettings[] = [];
  for (const text of flags.get('missing') ?? []) {
    const [name, code] = splitAssignment(text, known) ?? ['', ''];
    // "<=0.1" is a code, but "bmii=-99" is a misspelt column, which must be refused.
    if (known.has(name) || /[\p{L}\p{N}]/u.test(name)) columns.push({ name, missingCodes: [code] });
    else missingCodes.push(text);
  }
  for (const [flag, { form, read }] of Object.entries(COLUMN_FLAGS)) {
    for (const text of flags.get(flag) ?? []) {
      const [name, rest = ''] = splitAssignment(text, known) ?? [];
      const said = read(rest);
      if (!name || !said) throw new Refusal(`--${flag} takes COLUMN=${form}; got "${text}".`);
      columns.push({ name, ...said });
    }
  }
  return applyChange({ ...settings, ...(missingCodes.length > 0 && { missingCodes }) }, { columns });
}
