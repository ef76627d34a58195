import { countOf } from '../../../common/words';
import { ByteReader } from '../byte-reader';
import type { StoredTable } from '../stored-table';
import type { TextReader } from '../text-reader';
import { describeColumns } from './columns';
import { unpackRoss, unpackRuns, type Unpack } from './compression';
import { formatWarnings } from './displays';
import { scanPages, SIGNATURES, type Contents, type Geometry } from './pages';

const ENCODINGS = new Map([
  [20, 'utf-8'],
  [39, 'windows-874'],
  [40, 'iso-8859-15'],
  [49, 'ibm866'],
  [51, 'windows-874'],
  [69, 'macintosh'],
  [118, 'big5'],
  [123, 'big5'],
  [125, 'gb18030'],
  [126, 'gbk'],
  [134, 'euc-jp'],
  [136, 'shift_jis'],
  [138, 'shift_jis'],
  [140, 'euc-kr'],
  [141, 'euc-kr'],
  [142, 'euc-kr'],
  [205, 'gb18030'],
  [227, 'iso-8859-14'],
  [242, 'iso-8859-13'],
]);

function encodingOf(code: number): string | undefined {
  if (code >= 29 && code <= 38) return `iso-8859-${code - 28}`;
  return code >= 60 && code <= 68 ? `windows-${1190 + code}` : ENCODINGS.get(code);
}

export function openSasDataset(bytes: Buffer, text: TextReader): StoredTable {
  const file = new ByteReader(bytes, 'SAS', bytes[37] === 1);
  const geometry = readGeometry(file);
  text.declare(encodingOf(file.unsigned(1, 70)));
  const contents = scanPages(file, geometry);
  const variables = describeColumns(file, contents, geometry.word, text);
  const { starts, deletedCount } = contents;
  const warnings = formatWarnings(variables);
  if (deletedCount > 0) warnings.push(`Lacuna left out ${countOf(deletedCount, 'row')} that SAS marks as deleted.`);
  return {
    format: 'SAS data set',
    variables,
    rowCount: starts.length,
    locateRow: rowLocator(file, contents, geometry),
    warnings,
  };
}

function readGeometry(file: ByteReader): Geometry {
  const word = file.unsigned(1, 32) === 0x33 ? 8 : 4;
  const padding = file.unsigned(1, 35) === 0x33 ? 4 : 0;
  const [headerLength, pageLength, pageCount] = [
    file.unsigned(4, 196 + padding),
    file.unsigned(4),
    file.unsigned(word),
  ];
  const release = file.ascii(8, 212 + padding + word);
  file.require(headerLength >= 288 && pageLength >= 512 && pageLength <= 2 ** 30, 'its header cannot be read');
  file.skip(headerLength + pageCount * pageLength, 0);
  return { word, headerLength, pageLength, pageCount, writtenBySas: !/^\d\.0000M0/.test(release) };
}

function rowLocator(file: ByteReader, contents: Contents, { pageLength }: Geometry): StoredTable['locateRow'] {
  const { starts, packedLengths, rowLength } = contents;
  // A page always has room for one row unpacked.
  file.require(rowLength <= pageLength, 'its rows are impossibly long');
  const unpack = unpackerOf(contents);
  const unpacked = file.over(Buffer.alloc(rowLength));
  return (row) => {
    if (packedLengths[row] === 0) return { bytes: file, start: starts[row] };
    file.require(
      unpack(file.bytes(packedLengths[row], starts[row]), unpacked.buffer),
      'a compressed row cannot be unpacked',
    );
    return { bytes: unpacked, start: 0 };
  };
}

/** The method is named ahead of the columns, in the first block of text. */
function unpackerOf({ subheaders }: Contents): Unpack {
  const opening = subheaders.get(SIGNATURES.texts)?.[0].buffer.toString('latin1', 0, 48);
  return opening?.includes('SASYZCR2') ? unpackRoss : unpackRuns;
}
