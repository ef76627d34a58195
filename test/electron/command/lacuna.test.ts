import { spawnSync } from 'node:child_process';
import { existsSync, linkSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { ADDON_PATH, installedNativePackage } from '../../../core/compute/native-module';
import { METHODS } from '../../../core/methods/registry';
import { version } from '../../../package.json';
import { COMMAND, commandInFolder } from '../../support/command';

const { folder, lacuna, json } = commandInFolder();

// A two-by-two table with cells 20, 10, 10, 30, and five rows whose exposure is coded -99.
const cells = [
  ['yes', 1, 20],
  ['yes', 0, 10],
  ['no', 1, 10],
  ['no', 0, 30],
  ['-99', 1, 5],
];
const lines = cells.flatMap(([exposed, died, count]) => Array(count).fill(`${exposed},${died}`));
const TABLE = `patient,"smoker, ever",died\n${lines.map((line, row) => `secret${row},${line}`).join('\n')}\n`;
writeFileSync(join(folder, 'table.csv'), TABLE);
const RUN = [
  ...'run table.csv --method complete-case --outcome died --missing -99 --predictors'.split(' '),
  'smoker, ever',
];

describe('lacuna run', () => {
  it("gives the table's log odds ratio and Woolf's standard error, and no patient", () => {
    const result = json([...RUN, '--seed', '7', '--json']);
    expect(result).toMatchObject({ method: 'complete-case', mechanism: 'mcar', backend: 'cpu', seed: 7, rowsUsed: 70 });
    expect(result.estimates.map(({ term }) => term)).toEqual(['(Intercept)', 'smoker, ever=yes']);
    expect(Object.keys(result.estimates[1])).toEqual(['term', 'estimate', 'se', 'lower', 'upper', 'pValue']);
    expect(result.estimates[1].estimate).toBeCloseTo(Math.log(6), 7);
    expect(result.estimates[1].se).toBeCloseTo(Math.sqrt(1 / 20 + 1 / 10 + 1 / 10 + 1 / 30), 7);
    const logLikelihood = 20 * Math.log(2 / 3) + 10 * Math.log(1 / 3) + 10 * Math.log(1 / 4) + 30 * Math.log(3 / 4);
    expect(result.statistics.logLikelihood).toBeCloseTo(logLikelihood, 7);
    expect(result.warnings).toBeInstanceOf(Array);
    expect(JSON.stringify(result)).not.toContain('secret');
  });

  it('shows the odds ratio as text and in a report', () => {
    const { status, stdout } = lacuna([...RUN, '--report', 'report.html']);
    expect(status).toBe(0);
    for (const text of [stdout, readFileSync(join(folder, 'report.html'), 'utf8')]) {
      expect(text).toContain('6.00');
      expect(text).not.toContain('secret');
    }
  });

  it('keeps the result, and leaves no part of a file, when the report cannot be written', () => {
    mkdirSync(join(folder, 'taken.html'));
    const { status, stdout, stderr } = lacuna([...RUN, '--json', '--report', 'taken.html']);
    expect(status).toBe(2);
    expect(stderr).toContain('taken.html');
    expect(JSON.parse(stdout).rowsUsed).toBe(70);
    expect(readdirSync(folder).filter((name) => name.includes('taken'))).toEqual(['taken.html']);
  });
});

describe('lacuna run --export', () => {
  const rowsIn = (name) =>
    readFileSync(join(folder, name), 'utf8')
      .trim()
      .split('\r\n')
      .map((line) => line.split(','));
  writeFileSync(join(folder, 'new.csv'), 'patient,"smoker, ever"\nA,yes\nB,-99\nC,pipe\n');
  const APPLY = [...RUN, '--apply', 'new.csv', '--export', 'scored.csv'];

  it("writes each patient with their group's share of deaths, and prints none of it", () => {
    const { status, stdout, stderr } = lacuna([...RUN, '--json', '--export', 'rows.csv']);
    expect(status).toBe(0);
    expect(stderr).toContain('holds patient data');
    expect(stdout).not.toMatch(/secret|rowOutputs|fitted|\.prediction/);
    const rows = rowsIn('rows.csv');
    expect(rows).toHaveLength(76);
    expect(rows[1].slice(0, 3)).toEqual(['secret0', 'yes', '1']);
    expect([rows[1][3], rows[31][3]].map(Number)).toEqual([expect.closeTo(2 / 3, 7), expect.closeTo(1 / 4, 7)]);
  });

  it('applies the model to a file with a new level only when told to treat it as missing', () => {
    const refused = lacuna(APPLY);
    expect(refused.status).toBe(2);
    expect(refused.stderr).toMatch(/"pipe" \(data row 3\).*--unknown-as-missing/);
    expect(existsSync(join(folder, 'scored.csv'))).toBe(false);

    expect(lacuna([...APPLY, '--unknown-as-missing']).stderr).toContain('3 rows, 2 with gaps');
    const [, smoker, coded, unknown] = rowsIn('scored.csv');
    expect(Number(smoker[2])).toBeCloseTo(2 / 3, 7);
    expect(unknown).toEqual(['C', 'pipe', coded[2], '1']);
  });

  it.each([
    ['--export ./table.csv', 'is the data file'],
    ['--apply new.csv --export new.csv', 'is the data file'],
    ['--export rows.ods', '.csv or .xlsx'],
    ['--apply new.csv', 'Add --export'],
    ['--apply absent.csv --export out.csv', 'absent.csv'],
    ['--unknown-as-missing', 'goes with --apply'],
  ])('refuses %s before the run', (flags, message) => {
    expect(lacuna([...RUN, ...flags.split(' ')])).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining(message),
    });
  });
});

describe('lacuna profile', () => {
  it('applies codes and types to the columns named', () => {
    const flags = ['--missing', 'smoker, ever=-99', '--type', 'died=count', '--columns', 'smoker, ever,died', '--json'];
    expect(json(['profile', 'table.csv', ...flags])).toMatchObject({
      rows: 75,
      completeRows: 70,
      patternCount: 2,
      columns: [
        { name: 'smoker, ever', type: 'binary', missing: 5 },
        { name: 'died', type: 'count', missing: 0, mean: expect.closeTo(35 / 75, 12) },
      ],
    });
  });

  it.skipIf(process.platform === 'win32')(
    'gives all of a long answer to a slow pipe, and is silent at a closed one',
    () => {
      const names = Array.from({ length: 1500 }, (_, index) => `a_rather_long_column_name_${index}`);
      writeFileSync(
        join(folder, 'wide.csv'),
        [names, ...[1, 2, 3].map((row) => names.map(() => row + 0.5))].join('\n'),
      );
      const piped = (reader) =>
        spawnSync('sh', ['-c', `"$0" "$1" profile wide.csv --json | ${reader}`, process.execPath, COMMAND], {
          cwd: folder,
          encoding: 'utf8',
        });
      const { stdout } = piped('(read -r first; sleep 0.3; echo "$first"; cat)');
      expect(stdout.length).toBeGreaterThan(2 * 65_536);
      expect(JSON.parse(stdout).columns).toHaveLength(1500);
      expect(piped('true').stderr).toBe('');
    },
  );

  it("keeps a name's escape sequences from the terminal", () => {
    writeFileSync(join(folder, 'escape.csv'), `a\u009b2Jb,c\n${'1.5,2.5\n3.5,\n'.repeat(5)}`);
    const { status, stdout } = lacuna('profile escape.csv');
    expect(status).toBe(0);
    expect(stdout).toContain('a 2Jb');
  });
});

describe('a refusal is one message and exit code 2', () => {
  it.each([
    ['profile absent.csv --json', 'absent.csv'],
    ['profile table.csv --missing deid=9', 'Did you mean "died"?'],
    ['profile table.csv --type died=boolean', 'TYPE is continuous'],
    ['profile table.csv --report out.rtf', '.html, .pdf or .docx'],
    ['profile table.csv --report absent/out.html', 'folder does not exist'],
    ['absent.csv', 'no file or command "absent.csv"'],
  ])('%s', (line, message) => {
    const { status, stdout, stderr } = lacuna(line);
    expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
    expect(stderr).toContain(message);
    expect(stderr.trimEnd()).not.toContain('\n');
  });

  it('for a report that is the data file by another name', () => {
    linkSync(join(folder, 'table.csv'), join(folder, 'link.html'));
    const { status, stderr } = lacuna('profile link.html --report ./link.html');
    expect(status).toBe(2);
    expect(stderr).toContain('is the data file');
    expect(readFileSync(join(folder, 'link.html'), 'utf8')).toBe(TABLE);
  });

  it.runIf(process.platform === 'linux')('for a window without a display', () => {
    const { status, stderr } = lacuna('table.csv', { DISPLAY: '', WAYLAND_DISPLAY: '' });
    expect(status).toBe(2);
    expect(stderr).toContain('no display');
  });
});

it('reports a fault in one line with exit code 1', () => {
  const fault = 'JSON.stringify=()=>{throw%20Error(%22broken%22)}';
  const { status, stderr } = lacuna('methods --json', { NODE_OPTIONS: `--import=data:text/javascript,${fault}` });
  expect({ status, stderr }).toEqual({ status: 1, stderr: 'Lacuna stopped on a fault of its own: broken\n' });
});

it('prints its version', () => {
  expect(lacuna('--version').stdout).toBe(`${version}\n`);
});

it('lists every method with its roles and options', () => {
  const listed = json('methods --json');
  expect(listed).toMatchObject(
    METHODS.map(({ id, title, mechanisms, standing }) => ({ id, title, mechanisms, standing })),
  );
  const { roles, options } = listed.find(({ id }) => id === 'complete-case');
  expect(roles).toMatchObject({ outcome: { many: false }, predictors: { many: true, optional: false } });
  expect(options.family).toMatchObject({
    kind: 'choice',
    default: 'auto',
    choices: expect.arrayContaining(['poisson']),
  });
});

describe('lacuna doctor', () => {
  it('finds native TensorFlow after set-up', () => {
    expect(json('doctor --json', { LACUNA_BACKEND: '' })).toMatchObject({ backend: 'tensorflow', version });
  });

  const hasOwnCopy = existsSync(join(installedNativePackage() ?? folder, ADDON_PATH));
  it.skipIf(hasOwnCopy)('says why it falls back when TensorFlow is absent', () => {
    expect(json('doctor --json', { LACUNA_BACKEND: '', LACUNA_CACHE: join(folder, 'empty') })).toMatchObject({
      backend: 'cpu',
      fallbackReason: expect.stringContaining('not installed'),
    });
  });
});
