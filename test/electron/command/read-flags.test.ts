import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { COLUMN_TYPES } from '../../../core/table/column';
import { settingsOfColumn } from '../../../core/table/settings';
import { parseArguments } from '../../../electron/command/arguments';
import { queriesJson, readingWarnings } from '../../../electron/command/questions';
import { readInput } from '../../../electron/command/read';
import { readFlags, shellLine } from '../../../electron/command/read-flags';
import { fileSettings, withColumnSettings } from '../../../electron/command/read-settings';
import { fileWith, refusalOf } from '../../core/table/files';

const NAMES = ['a', 'a=b', 'weight, kg', '--help', '__proto__', 'and', 'x "y"', '%'];

function settingsOf(args) {
  const { flags } = parseArguments(['profile', 'file.csv', ...args]);
  return withColumnSettings(fileSettings(flags), flags, new Set(NAMES));
}

/** The same for any two settings that mean the same. */
function meaning(settings) {
  const { sheet, layout = {}, missingCodes = [], columns, steps = [] } = settings;
  const own = NAMES.map((name) => settingsOfColumn({ columns }, name));
  return JSON.parse(JSON.stringify({ sheet, layout, missingCodes: missingCodes.toSorted(), own, steps }));
}

const some = (fields, requiredKeys = []) => fc.record(fields, { requiredKeys });
const list = (item) => fc.array(item, { maxLength: 3 });
const pick = fc.constantFrom;
const name = pick(...NAMES);
const text = fc.oneof(
  pick('-99', '<=0.5', 'b=c', '--', '-h', '', ' x', 'or', 'plus', "it's", 'é\\"\n'),
  fc.string({ maxLength: 4 }),
);
const levelLabels = list(fc.record({ level: text, label: text }));
const rule = fc.record({
  match: pick('all', 'any'),
  conditions: list(
    fc.oneof(
      fc.record({ column: name, is: pick('=', '≠', '<', '≤', '>', '≥'), value: text }),
      fc.record({ column: name, is: pick('one of'), values: list(text) }),
      fc.record({ column: name, is: pick('missing', 'observed') }),
    ),
  ),
});
const step = fc.oneof(
  fc.record({ do: pick('filter'), keep: rule }),
  fc.record({ do: pick('make binary'), name: text, rule }),
  fc.record({ do: pick('take log'), name: text, column: name, base: pick('e', '2', '10'), add: pick(0, -1, 1e-7) }),
  fc.record({ do: pick('merge levels'), column: name, levels: list(text), into: text }),
  fc.record({ do: pick('order levels'), column: name, levels: list(text) }),
  fc.record({ do: pick('set reference', 'set event'), column: name, level: text }),
  some({ do: pick('relabel'), column: name, label: text, levelLabels }, ['do', 'column']),
);
const column = some(
  {
    name,
    type: pick(...COLUMN_TYPES),
    missingCodes: fc.uniqueArray(pick('-99', 'b=c', '--', '')),
    notApplicableCodes: fc.uniqueArray(pick('-88', 'n/a')),
    reasons: fc.array(fc.record({ code: text, reason: text }), { maxLength: 1 }),
    replacements: fc.array(fc.record({ text: pick('<0.5', '<=0.5'), value: text }), { maxLength: 1 }),
    decimalMark: pick('point', 'comma'),
    dateOrder: pick('dmy', 'mdy', 'ymd'),
    keepSpellings: fc.boolean(),
    label: text,
    levelLabels: fc.array(fc.record({ level: text, label: text }), { maxLength: 1 }),
  },
  ['name'],
);
const settings = some({
  sheet: text,
  layout: some({
    encoding: pick('utf-16le', 'windows-1252'),
    delimiter: pick(',', ';', '\t', '|', ' '),
    headerRow: fc.nat(5),
    firstRow: pick(2, 7),
    lastRow: pick(9, 1000),
    keepEmptyRows: fc.boolean(),
    keepRepeatedNames: fc.boolean(),
    padShortRows: fc.boolean(),
  }),
  missingCodes: list(text),
  columns: list(column),
  steps: list(step),
});

describe('settings as flags', () => {
  it('read back the same', () => {
    const holds = (given) => void expect(meaning(settingsOf(readFlags(given)))).toEqual(meaning(given));
    fc.assert(fc.property(settings, holds), { seed: 1, numRuns: 500 });
  });

  it('are short where they can be', () => {
    const line = `--delimiter tab --header-row 3 --missing -99 --replace 'a=<0.5=0.25' --step 'filter "weight, kg" >= 40 or a in 1 2'`;
    const args = execFileSync('sh', ['-c', `printf '%s\\n' ${line}`], { encoding: 'utf8' })
      .trimEnd()
      .split('\n');
    expect(shellLine(readFlags(settingsOf(args)))).toBe(line);
    expect(readFlags({ dictionary: { fileName: 'fields.csv', text: '' } })).toEqual(['--dictionary', 'fields.csv']);
  });

  it.each([
    ['--header-row', 'two', /--header-row takes/],
    ['--last-row', '0', /--last-row takes/],
    ['--delimiter', 'colon', /--delimiter takes/],
    ['--decimal', 'a=dot', /point or comma/],
    ['--replace', 'a=<0.5', /COLUMN=TEXT=VALUE/],
    ['--settings', '{"colums":[]}', /colums/],
    ['--step', 'drop a', /must start with/],
    ['--step', 'filter a > 1 and a < 3 or a = 9', /all by "and" or all by "or"/],
    ['--step', 'filter a = "x', /not understood/],
    ['--step', '{"do":"filter"}', /not the JSON of a step/],
  ])('refuse %s %s', (flag, value, message) => {
    expect(() => settingsOf([flag, value])).toThrow(expect.objectContaining(refusalOf(message)));
  });
});

describe('a question from the reader', () => {
  const rows = Array.from({ length: 20 }, (_, row) => `${row === 3 ? '<0.5' : row + 0.25},0${1 + (row % 9)}/02/2020`);
  const open = async (...args) =>
    (await readInput(parseArguments(['profile', fileWith(['crp,seen', ...rows].join('\n')), ...args]))).dataset;
  const questions = (dataset) => queriesJson(dataset).filter(({ kind }) => kind === 'question');

  it('is in the warnings with flags, each of which settles it', async () => {
    const dataset = await open();
    expect(questions(dataset).map(({ columns }) => columns)).toEqual([['crp'], ['seen']]);
    for (const { columns, answers } of questions(dataset)) {
      expect(answers.length).toBeGreaterThan(1);
      for (const { flags } of answers) {
        expect(readingWarnings(dataset).join()).toContain(shellLine(flags));
        const answered = await open(...flags.map((word) => word.replace('VALUE', '0.1')));
        expect(questions(answered).map((left) => left.columns)).not.toContainEqual(columns);
      }
    }
  });

  it('comes with the refusal that it causes', async () => {
    await expect(open('--step', 'filter seen > 2020-01-01')).rejects.toMatchObject(refusalOf(/--date-order seen=dmy/));
  });
});
