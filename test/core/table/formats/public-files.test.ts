// Files written by SPSS, Stata and SAS themselves, against what haven reads from them.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { formatDate } from '../../../../core/table/dates';
import { readDataset } from '../../../../core/table/read';
import { hasShared, sharedPath } from '../../../support/shared';

const FILES = [
  'user-missing.sav',
  'umlaut-labels.sav',
  'tagged-missing.dta',
  'labels-dates.dta',
  'survey.sas7bdat',
  'transport.xpt',
];

function cellOf({ type, values, levels }, row) {
  if (Number.isNaN(values[row])) return null;
  if (type === 'date') return formatDate(values[row]).replace(' ', 'T');
  return levels.length > 0 ? levels[values[row]] : String(values[row]);
}

describe.skipIf(!hasShared)('public files', () => {
  test.each(FILES)('%s', async (file) => {
    const { files } = JSON.parse(readFileSync(sharedPath('data/files/expected.json'), 'utf8'));
    const [expected] = files.find((entry) => entry.file === file).tables;
    const { rowCount, columns } = await readDataset(sharedPath(`data/files/${file}`));
    expect(rowCount).toBe(expected.rows);
    expect(columns.map(({ name }) => name)).toEqual(expected.column_names);
    expect(columns.map(({ missingCount }) => missingCount)).toEqual(expected.missing_per_column);
    expect(expected.first_rows.map((_, row) => columns.map((column) => cellOf(column, row)))).toEqual(
      expected.first_rows.map((row) => row.map((cell) => (cell === null ? null : String(cell)))),
    );

    for (const [name, { label, value_labels = [], missing_tags = [] }] of Object.entries(
      expected.column_metadata ?? {},
    )) {
      const { levels, levelLabels, gaps, ...column } = columns.find((candidate) => candidate.name === name);
      expect(column.label).toBe(label);
      for (const entry of value_labels) {
        const code = String(entry.value);
        const shown = levelLabels?.[levels.indexOf(code)] ?? gaps.kinds.find((kind) => kind.code === code).reason;
        expect(shown).toBe(entry.label);
      }
      for (const { row, tag } of missing_tags) expect(gaps.kinds[gaps.kindOfRow[row - 1]].code).toBe(tag);
    }
  });
});
