import { Refusal } from '../../../common/refusal';
import { countOf, formatCount } from '../../../common/words';
import { ByteReader } from '../byte-reader';
import { unstatedRowsWarning, type StoredTable } from '../stored-table';
import type { TextReader } from '../text-reader';
import { countSlots, inflateBlocks, rowExpander } from './compression';
import { readRecords, SLOT, type Records } from './records';
import { describeVariables } from './variables';

const HEADER_LENGTH = 176;
const [UNCOMPRESSED, BYTECODE, ZLIB] = [0, 1, 2];
/** Subtypes of extension records. */
const [MACHINE, ENCODING] = [3, 20];
const CODE_PAGES = new Map([
  [932, 'shift_jis'],
  [936, 'gbk'],
  [949, 'euc-kr'],
  [950, 'big5'],
  [20866, 'koi8-r'],
  [51932, 'euc-jp'],
  [51949, 'euc-kr'],
  [65001, 'utf-8'],
]);

export function openSpss(bytes: Buffer, text: TextReader): StoredTable {
  // The layout code is 2 or 3, which gives away the byte order.
  const file = new ByteReader(bytes, 'SPSS', bytes[64] !== 0);
  const [layout, , compression, weightSlot, statedRows] = file.list(5, (index) => file.int32(64 + 4 * index));
  const bias = file.float64();
  file.require(
    [2, 3].includes(layout) && [UNCOMPRESSED, BYTECODE, ZLIB].includes(compression) && statedRows >= -1,
    'its header cannot be read',
  );
  file.require(compression === UNCOMPRESSED || Number.isInteger(bias), 'its header cannot be read');
  file.skip(HEADER_LENGTH, 0);
  const records = readRecords(file);
  declareEncoding(file, records, text);
  const variables = describeVariables(file, records, text);

  const { slotCount } = records;
  const data = file.over(compression === ZLIB ? inflateBlocks(file) : file.bytes(file.remaining));
  const rowCount = (compression === UNCOMPRESSED ? data.remaining / SLOT : countSlots(data)) / slotCount;
  file.require(Number.isInteger(rowCount), 'it ends in the middle of a row');
  file.require(
    statedRows === -1 || rowCount === statedRows,
    `it should have ${countOf(statedRows, 'row')}, but has ${formatCount(rowCount)}`,
  );

  const warnings: string[] = [];
  if (statedRows === -1) warnings.push(unstatedRowsWarning(rowCount));
  if (weightSlot > 0) warnings.push('SPSS weights the cases of this file. Lacuna does not: each row counts once.');
  return {
    format: 'SPSS data file',
    variables,
    rowCount,
    locateRow:
      compression === UNCOMPRESSED
        ? (row) => ({ bytes: data, start: row * slotCount * SLOT })
        : rowExpander(data, slotCount, bias),
    warnings,
  };
}

function declareEncoding(file: ByteReader, { extensions }: Records, text: TextReader): void {
  const machine = extensions.get(MACHINE);
  if (machine && [2, 3].includes(file.over(machine).int32(16))) {
    throw new Refusal('This SPSS file stores numbers as IBM or VAX computers did. Save it again from SPSS.');
  }
  const name = extensions.get(ENCODING)?.toString('latin1', 0, 40);
  const page = machine ? file.over(machine).int32(28) : 0;
  text.declare(name, CODE_PAGES.get(page), `windows-${page}`, `iso-8859-${page - 28_590}`);
}
