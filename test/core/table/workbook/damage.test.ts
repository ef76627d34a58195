import * as xlsx from '@e965/xlsx';
import fc from 'fast-check';
import { strToU8, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { ignoreProgress } from '../../../../core/common/progress';
import { readWorkbook } from '../../../../core/table/workbook';
import { read, refusalOf } from '../files';
import { formatted, withSheetXml, workbook } from './workbooks';

const ROW_COUNT = 120;
const ROWS = [
  ['id', 'value', 'seen', 'site'],
  ...Array.from({ length: ROW_COUNT }, (_, row) => [row, row / 7, formatted(40_000 + row, 'd/m/yyyy'), `S${row % 9}`]),
];
const DAMAGED = refusalOf(/damaged/);

const outcomeOf = (bytes, bookType) =>
  readWorkbook(bytes, bookType === 'xls' ? 'compound' : 'zip', {}, ignoreProgress).then(
    ({ columns }) => columns,
    (error) => error,
  );

function corruptions(bytes) {
  return fc.sample(fc.tuple(fc.noBias(fc.nat(bytes.length - 1)), fc.integer({ min: 1, max: 255 })), {
    seed: 1,
    numRuns: 250,
  });
}

function corrupted(bytes, [position, mask]) {
  const copy = Buffer.from(bytes);
  copy[position] ^= mask;
  return copy;
}

describe.each(['xlsx', 'xlsb', 'ods', 'xls'])('%s', (bookType) => {
  const bytes = workbook({ Data: ROWS }, bookType);

  test('a cut file is refused, unless it lost nothing of the table', async () => {
    const whole = await outcomeOf(bytes, bookType);
    expect(whole[0].numbers).toHaveLength(ROW_COUNT);
    for (let length = 8; length < bytes.length; length += 61) {
      const outcome = await outcomeOf(bytes.subarray(0, length), bookType);
      if (Array.isArray(outcome) && bookType === 'xls') expect(outcome).toEqual(whole);
      else expect(outcome).toMatchObject(DAMAGED);
    }
  });

  test('a changed byte gives a refusal or the whole table', async () => {
    const whole = await outcomeOf(bytes, bookType);
    let refused = 0;
    for (const corruption of corruptions(bytes)) {
      const outcome = await outcomeOf(corrupted(bytes, corruption), bookType);
      if (!Array.isArray(outcome)) {
        expect(outcome, String(corruption)).toMatchObject(DAMAGED);
        refused++;
      } else if (bookType !== 'xls') expect(outcome, String(corruption)).toEqual(whole);
      // With no checksum a changed value cannot be known, but no row or column may go.
      else expect([outcome.length, outcome[0].numbers.length], String(corruption)).toEqual([4, ROW_COUNT]);
    }
    expect(refused).toBeGreaterThan(25);
  });
});

test('a sheet that was cut before it was packed', async () => {
  const bytes = withSheetXml(workbook({ Data: ROWS }), (xml) => xml.slice(0, xml.indexOf('<row r="50"')));
  await expect(read(bytes)).rejects.toMatchObject(DAMAGED);
});

test('a chain of sectors that loops', async () => {
  const bytes = workbook({ Data: ROWS }, 'xls');
  const [table, directory] = [512 * (1 + bytes.readUInt32LE(76)), bytes.readUInt32LE(48)];
  bytes.writeUInt32LE(directory, table + 4 * directory);
  await expect(read(bytes)).rejects.toMatchObject(DAMAGED);
});

describe('the unpacked size', () => {
  function declaring(size) {
    const filler = [new Uint8Array(1_200_000), { level: 0 }];
    const bytes = Buffer.from(zipSync({ 'content.xml': filler }));
    bytes.writeUInt32LE(size, bytes.lastIndexOf('PK\x01\x02') + 24);
    return bytes;
  }

  // The part is no XML, so unpacking it first would give another message.
  test('is checked before anything is unpacked', async () => {
    await expect(read(declaring(1.1 * 2 ** 30))).rejects.toMatchObject(refusalOf(/unpacks to 1.1 GB.*up to 1 GB/));
  });

  test('cannot be understated', async () => {
    const bytes = Buffer.from(workbook({ Data: ROWS }));
    bytes.writeUInt32LE(1000, bytes.lastIndexOf('xl/worksheets/sheet1.xml') - 46 + 24);
    await expect(read(bytes)).rejects.toMatchObject(DAMAGED);
  });
});

test('a password, and containers that hold no workbook', async () => {
  const compound = (name) => {
    const file = xlsx.CFB.utils.cfb_new();
    xlsx.CFB.utils.cfb_add(file, name, Buffer.alloc(100));
    return xlsx.CFB.write(file, { type: 'buffer' });
  };
  await expect(read(compound('EncryptedPackage'))).rejects.toMatchObject(refusalOf(/password/));
  await expect(read(compound('WordDocument'))).rejects.toMatchObject(refusalOf(/not an Excel workbook/));
  for (const parts of [{ 'word/document.xml': '<a/>' }, { 'content.xml': '<a/>', mimetype: 'opendocument.text' }]) {
    const bytes = zipSync(Object.fromEntries(Object.entries(parts).map(([name, text]) => [name, strToU8(text)])));
    await expect(read(bytes)).rejects.toMatchObject(refusalOf(/not a workbook/));
  }
});
