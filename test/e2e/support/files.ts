import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { utils, write } from '@e965/xlsx';
import { APP_FOLDER } from '../../../electron/launch';

export const SAMPLE_PATH = join(APP_FOLDER, 'build/sample/pbc.csv');
export const PREDICTORS = ['age', 'sex', 'bili', 'albumin', 'copper', 'platelet', 'protime'];

/** The sample as a registry would keep it in Excel: numbers as numbers, gaps as empty cells, and a second sheet. */
export function writeSampleWorkbook(path) {
  const cell = (text) => (text === 'NA' ? null : Number.isNaN(Number(text)) ? text : Number(text));
  const lines = readFileSync(SAMPLE_PATH, 'utf8').replaceAll('"', '').trim().split(/\r?\n/);
  const workbook = utils.book_new();
  utils.book_append_sheet(workbook, utils.aoa_to_sheet(lines.map((line) => line.split(',').map(cell))), 'Patients');
  utils.book_append_sheet(
    workbook,
    utils.aoa_to_sheet([
      ['site', 'beds'],
      ['North', 120],
      ['South', 80],
    ]),
    'Sites',
  );
  writeFileSync(path, write(workbook, { type: 'buffer', bookType: 'xlsx' }));
  return path;
}

export function writeText(folder, name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

/** What `lacuna run --json` gives for the sample's analysis, from the CSV file. */
export function commandResult() {
  const plan = ['--method', 'richardson-sgd', '--mechanism', 'mar', '--outcome', 'status', '--set', 'event=2'];
  const command = [join(APP_FOLDER, 'dist/lacuna.js'), 'run', SAMPLE_PATH, ...plan, '--predictors', PREDICTORS.join()];
  return JSON.parse(execFileSync(process.execPath, [...command, '--json'], { encoding: 'utf8' }));
}

/** A report's text, with each row of a table on one line. */
export function reportText(path) {
  if (path.endsWith('.pdf')) return execFileSync('pdftotext', ['-layout', path, '-'], { encoding: 'utf8' });
  return readFileSync(path, 'utf8')
    .replace(/<(style|svg)[\s\S]*?<\/\1>/g, '')
    .replaceAll('</tr>', '\n')
    .replace(/<[^>]*>/g, ' ')
    .replaceAll('&lt;', '<');
}
