import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { buildDataset, readSheet } from '../../../core/table/read';
import { READ_SETTINGS_SHAPE } from '../../../core/table/settings-shape';
import { provenanceOf, whyOutdated } from '../../../core/study/provenance';

let raw;
beforeAll(async () => {
  const folder = mkdtempSync(join(tmpdir(), 'lacuna-'));
  const rows = Array.from({ length: 12 }, (_, row) => `${row === 4 ? '' : row + 1.5},${'abc'[row % 3]},${row + 0.25}`);
  writeFileSync(join(folder, 'study.csv'), ['dose,arm,other', ...rows].join('\n'));
  raw = await readSheet(join(folder, 'study.csv'));
  rmSync(folder, { recursive: true });
});

function reason(before, after, predictors = ['arm']) {
  const [then, now] = [before, after].map((settings) => buildDataset(raw, READ_SETTINGS_SHAPE.parse(settings)));
  return whyOutdated(provenanceOf(then, { roles: { outcome: ['dose'], predictors } }), now);
}

const dose = (fields) => ({ columns: [{ name: 'dose', ...fields }] });
const step = (fields) => ({ steps: [fields] });
const keep = (is, value) =>
  step({ do: 'filter', keep: { match: 'all', conditions: [{ column: 'other', is, value }] } });

test.each([
  ['The type of "dose"', dose({ type: 'text' })],
  ['The missing codes of "dose"', dose({ missingCodes: ['2.5'] })],
  ['The missing codes of "dose"', dose({ notApplicableCodes: [''] })],
  ['The values of "dose"', dose({ replacements: [{ text: '2.5', value: '3' }] })],
  ['The labels of "dose"', dose({ label: 'Dose (mg)' })],
  ['The levels of "arm"', step({ do: 'set reference', column: 'arm', level: 'b' })],
  ['The event level of "arm"', step({ do: 'set event', column: 'arm', level: 'b' })],
  ['from 12 to 6', keep('<', '6')],
])('a result is outdated, saying: %s', (cause, settings) => {
  expect(reason({}, settings)).toContain(cause);
});

test('as many rows, but other ones, outdate it', () => {
  expect(reason(keep('<', '6'), keep('>', '6'))).toContain('other rows');
});

test('so does the loss of a column that a step made', () => {
  const log = step({ do: 'take log', name: 'logged', column: 'other', base: 'e', add: 0 });
  expect(reason(log, {}, ['logged'])).toBe('The data no longer have "logged".');
});

test.each([
  ['a change to another column', { columns: [{ name: 'other', missingCodes: ['0.25'] }] }],
  ['a code that no cell has', dose({ missingCodes: ['-99'] })],
  ['a filter that keeps every row', keep('>', '0')],
])('%s leaves it current', (_, settings) => {
  expect(reason({}, settings)).toBeUndefined();
});
