import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { read as readWorkbook } from '@e965/xlsx';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { buildDataset, readSheet } from '../../../core/table/read';
import { rowTable } from '../../../core/table/write/row-table';
import { writeRows } from '../../../core/table/write/write';
import { factorColumn, numberColumn } from '../../support/columns';
import { fileWith, folder, refusalOf } from './files';

// Expected text is written out from RFC 4180. Workbooks are read back by SheetJS, which shares no code with the writer.

let count = 0;
async function written(table, format) {
  const path = join(folder, `out${count++}.${format}`);
  await writeRows(table, { path, format });
  return path;
}

async function tableOf(text, additions = {}, settings = {}) {
  const raw = await readSheet(fileWith(text));
  return rowTable(raw, buildDataset(raw, settings), { added: [], filled: [], ...additions });
}

const linesOf = async (table) =>
  readFileSync(await written(table, 'csv'), 'utf8')
    .slice(1)
    .trimEnd()
    .split('\r\n');
const sheetOf = async (table) =>
  readWorkbook(readFileSync(await written(table, 'xlsx')), { dense: true, cellNF: true }).Sheets.Rows['!data'];
const valuesOf = (rows) => rows.map((row) => Array.from(row, (cell) => cell?.v));
const oneColumn = (cells, rowCount = cells.length) => ({
  rowCount,
  columns: [{ name: 'x', cell: (row) => cells[row] }],
});

const REGISTRY = [
  'id,seen,code,weight,note',
  '007,2024-03-31,250.10,70.50,"Zoë, ""left"""',
  '12345678901234567890,2024-04-01 14:30:00,V10,-99,a & <b>',
  '12,1899-01-01,250.1,0.30000000000000004,NA',
];

describe("the file's own cells", () => {
  const table = () => tableOf(REGISTRY.join('\n'), {}, { missingCodes: ['-99'] });

  it('come out in CSV as they went in, after a byte-order mark', async () => {
    expect(readFileSync(await written(await table(), 'csv'), 'utf8')).toBe(`\ufeff${REGISTRY.join('\r\n')}\r\n`);
  });

  it('are numbers, dates and text in a workbook', async () => {
    const rows = await sheetOf(await table());
    // Excel's serial number for 2024-03-31 is 45382.
    expect(valuesOf(rows).slice(1)).toEqual([
      ['007', 45382, '250.10', 70.5, 'Zoë, "left"'],
      ['12345678901234567890', expect.closeTo(45383 + 14.5 / 24, 9), 'V10', -99, 'a & <b>'],
      [12, '1899-01-01', 250.1, 0.1 + 0.2, 'NA'],
    ]);
    expect([rows[1][1].w, rows[2][1].w]).toEqual(['2024-03-31', '2024-04-01 14:30:00']);
  });
});

describe('text that looks like a formula', () => {
  const FILE = '=name,@x\n=1+1,-2.5\n+44123,-.5\n-2+3,-1e-3\n@SUM(A1),4\n-,5\na;=1,6';

  it('gets an apostrophe in CSV, and negative numbers do not', async () => {
    expect(await linesOf(await tableOf(FILE))).toEqual([
      "'=name,'@x",
      "'=1+1,-2.5",
      "'+44123,-.5",
      "'-2+3,-1e-3",
      "'@SUM(A1),4",
      "'-,5",
      '"a;=1",6',
    ]);
    expect(await linesOf(oneColumn(['\t=1', '\r=1']))).toEqual(['x', `"'\t=1"`, `"'\r=1"`]);
  });

  it('is a string cell in a workbook, unchanged', async () => {
    const rows = await sheetOf(await tableOf(FILE));
    expect(rows.flat().filter((cell) => cell.f)).toEqual([]);
    expect(valuesOf(rows).slice(0, 5)).toEqual([
      ['=name', '@x'],
      ['=1+1', -2.5],
      ['+44123', -0.5],
      ['-2+3', -0.001],
      ['@SUM(A1)', 4],
    ]);
  });
});

describe('what a method adds', () => {
  const FILE = 'x,arm,.prediction\n1.50,a,old\n-99,,older\n3,b,';
  const settings = { missingCodes: ['-99'] };
  const fills = (x, arm) => [numberColumn('x', [1.5, x, 3]), factorColumn('arm', [0, arm, 1], ['a', 'b'])];

  it('fills only gaps, and takes another name where the file has its own', async () => {
    const added = [numberColumn('.prediction', [1 / 3, NaN, -2])];
    expect(await linesOf(await tableOf(FILE, { added, filled: fills(2.25, 1) }, settings))).toEqual([
      'x,arm,.prediction,.prediction_2',
      '1.50,a,old,0.3333333333333333',
      '2.25,b,older,',
      '3,b,,-2',
    ]);
  });

  it("stacks imputations as mice's complete(action = 'long', include = TRUE) does", async () => {
    const columns = [{ name: 'x', type: 'continuous' }];
    const inGaps = ({ name, values }) => ({ name, rows: Int32Array.of(1), fills: values.slice(1, 2) });
    const imputations = [fills(7, 0), fills(8, 1)].map((columns) => columns.map(inGaps));
    const lines = await linesOf(await tableOf(FILE, { imputations }, { ...settings, columns }));
    expect(lines).toEqual([
      'x,arm,.prediction,.imp,.id',
      ...['NA,NA', '7,a', '8,b'].flatMap((gaps, imp) => [
        `1.50,a,old,${imp},1`,
        `${gaps},older,${imp},2`,
        `3,b,NA,${imp},3`,
      ]),
    ]);
  });

  it('keeps every bit of a number, across many pieces', async () => {
    const numbers = fc
      .sample(fc.double({ noNaN: true, noDefaultInfinity: true }), { numRuns: 15_000, seed: 1 })
      .map((x) => x + 0);
    expect((await linesOf(oneColumn(numbers))).slice(1).map(Number)).toEqual(numbers);
    expect(
      valuesOf(await sheetOf(oneColumn(numbers)))
        .flat()
        .slice(1),
    ).toEqual(numbers);
  });
});

describe('a workbook', () => {
  it('keeps control characters, and text that looks like their escape', async () => {
    const texts = ['bell\u0007', '_x0041_', 'two\nlines', '😀'];
    expect(
      valuesOf(await sheetOf(oneColumn(texts)))
        .flat()
        .slice(1),
    ).toEqual(texts);
  });

  it('has columns past Z and ZZ', async () => {
    const columns = Array.from({ length: 710 }, (_, position) => ({ name: `c${position}`, cell: () => position }));
    expect(valuesOf(await sheetOf({ rowCount: 1, columns }))[1]).toEqual([...columns.keys()]);
  });

  it.each([
    ['1,048,575 rows', oneColumn([], 1_048_576)],
    ['16,384 columns', { rowCount: 1, columns: Array(16_385).fill({ name: 'x', cell: () => 1 }) }],
    ['32,767 characters, and cell A2', oneColumn(['x'.repeat(32_768)])],
  ])('is refused past %s', async (limit, table) => {
    await expect(written(table, 'xlsx')).rejects.toMatchObject(refusalOf(new RegExp(`${limit}.*Export as CSV`)));
  });
});
