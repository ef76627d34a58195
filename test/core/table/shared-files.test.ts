import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { pageOfCells } from '../../../core/table/page';
import { previewFile } from '../../../core/table/preview';
import { cellText } from '../../../core/table/raw-table';
import { buildDataset, readDataset, readSheet } from '../../../core/table/read';
import { hasShared, sharedPath } from '../../support/shared';
import { namesOf, refusalOf } from './files';

const pathOf = (file) => sharedPath(`data/files/${file}`);
const files = hasShared ? JSON.parse(readFileSync(pathOf('expected.json'), 'utf8')).files : [];
const tables = files
  .filter(({ file }) => /\.(?:xlsx?|ods|csv)$/.test(file))
  .flatMap(({ file, sheet_names, tables }) => tables.map((table) => ({ file, sheets: sheet_names ?? [], ...table })));

/** The reference reads merged cells literally, and says itself that its empty first row and fourth column are no data. */
function withoutMergedPadding(table) {
  const withoutFourth = (row) => row.toSpliced(3, 1);
  return {
    ...table,
    rows: table.rows - 1,
    column_names: withoutFourth(table.column_names),
    missing_per_column: withoutFourth(table.missing_per_column).map((count) => count - 1),
    first_rows: table.first_rows.slice(1).map(withoutFourth),
  };
}

/** Blank and repeated names, which the reference leaves as they are, as Lacuna tells them apart. */
function distinctNames(names) {
  return names.map((name, at) => {
    const earlier = names.slice(0, at).filter((other) => other === name).length;
    return name === '' ? `Column ${at + 1}` : earlier > 0 ? `${name} (${earlier + 1})` : name;
  });
}

function expectCell(text, isMissing, expected) {
  expect(isMissing).toBe(expected === null);
  if (expected === null) return;
  if (typeof expected === 'number') expect(Number(Number(text).toPrecision(15))).toBe(expected);
  else if (typeof expected === 'boolean') expect(text).toBe(String(expected).toUpperCase());
  else if (typeof expected === 'object') {
    expect([text.slice(0, expected.starts_with.length), text.length]).toEqual([expected.starts_with, expected.length]);
  } else expect(text).toBe(expected.replace(/^(\d{4}-\d\d-\d\d)T/, '$1 ').replace(/(:\d\d\.\d*?)0+$/, '$1'));
}

describe.skipIf(!hasShared)("other projects' workbooks and CSV files, against readxl, pandas and read.csv", () => {
  test('every one is tried', () => {
    expect(new Set(tables.map(({ file }) => file)).size).toBe(12);
  });

  test.each(tables.filter(({ rows }) => rows > 0))('$file $sheet', async (listed) => {
    const table = listed.file === 'merged-headers.xlsx' ? withoutMergedPadding(listed) : listed;
    const settings = {
      // The first sheet is found unaided.
      sheet: table.sheet === table.sheets[0] ? undefined : table.sheet,
      missingCodes: table.missing_codes,
      // Nothing shows that this sheet's first row, "text" and "hello world", is not its names.
      layout: table.sheet === 'smorgasbord' ? { headerRow: 0 } : undefined,
    };
    const raw = await readSheet(pathOf(table.file), settings);
    const dataset = buildDataset(raw, settings);
    expect([dataset.source.sheet, dataset.source.sheets]).toEqual([table.sheet, table.sheets]);
    expect(dataset.rowCount).toBe(table.rows);
    expect(namesOf(dataset)).toEqual(distinctNames(table.column_names ?? Array(table.columns).fill('')));

    // A stray cell is no gap: it stands as typed, with a question.
    const cells = pageOfCells(dataset, 0, dataset.rowCount);
    const isMissing = cells.map((row) => row.map((cell) => typeof cell !== 'string' && !cell.unread));
    expect(dataset.columns.map((_, at) => isMissing.filter((row) => row[at]).length)).toEqual(table.missing_per_column);
    table.first_rows.forEach((expected, row) =>
      raw.columns.forEach((column, at) => expectCell(cellText(column, row), isMissing[row][at], expected[at])),
    );
  });

  test('sheets with no rows are refused, and can still be previewed', async () => {
    const path = pathOf('empty-sheets.xlsx');
    await expect(readDataset(path, { sheet: 'empty' })).rejects.toMatchObject(refusalOf(/"empty" is empty/));
    await expect(readDataset(path)).rejects.toMatchObject(refusalOf(/no rows of data/));
    expect(await previewFile(path, { sheet: 'empty' })).toMatchObject({ sheets: ['empty', 'header_only'], rows: [] });
    expect(await previewFile(path)).toMatchObject({ sheet: 'header_only', rows: [['var1', 'var2']] });
  });

  test('the codes of missing-codes.ods are pointed out before anyone names them', async () => {
    const { queries } = await readDataset(pathOf('missing-codes.ods'));
    expect(queries.map(({ message }) => message).join()).toMatch(/missing"[^]*999|999[^]*missing"/);
  });
});
