// The layouts are those of Stata's `help dta`, `help dta_115` and `help dta_113`.
import { Refusal } from '../../../common/refusal';
import { ByteReader } from '../byte-reader';

export type NumberType = 'byte' | 'int' | 'long' | 'float' | 'double';
/** A number is the width of a fixed text. An alias points into another file, and takes no room. */
export type StorageType = NumberType | 'strL' | 'alias' | number;

/** The parts of a file, found and measured but not yet decoded. */
export interface Sections {
  file: ByteReader;
  release: number;
  types: StorageType[];
  names: Buffer[];
  formats: Buffer[];
  labelSetNames: Buffer[];
  labels: Buffer[];
  rowCount: number;
  dataStart: number;
  /** By `variable,row`. Binary ones are undefined. */
  longTexts: Map<string, Buffer | undefined>;
  labelSets: { name: Buffer; table: Buffer }[];
}

const NUMBER_TYPES: NumberType[] = ['byte', 'int', 'long', 'float', 'double'];
const WIDTHS = { byte: 1, int: 2, long: 4, float: 4, double: 8, strL: 8, alias: 0 };
const UNREADABLE = 'its list of variables cannot be read';

export function widthOf(type: StorageType): number {
  return typeof type === 'number' ? type : WIDTHS[type];
}

export function rowLength(types: StorageType[]): number {
  return types.reduce<number>((sum, type) => sum + widthOf(type), 0);
}

export function readSections(bytes: Buffer): Sections {
  return bytes.toString('latin1', 0, 1) === '<' ? readTagged(bytes) : readPlain(bytes);
}

function requireRelease(release: number, first: number, last: number): void {
  if (release >= first && release <= last) return;
  throw new Refusal(
    `This Stata file is in format ${release}, and Lacuna reads 113 to 121. Save it with "saveold, version(14)".`,
  );
}

/** Stata 8 to 12. */
function readPlain(bytes: Buffer): Sections {
  const [release, order] = bytes;
  requireRelease(release, 113, 115);
  const file = new ByteReader(bytes, 'Stata', order === 2);
  const [count, rowCount] = [file.unsigned(2, 4), file.unsigned(4)];
  const fields = (width: number): Buffer[] => file.list(count, () => file.bytes(width));
  file.skip(81 + 18);
  const types = file.list(count, () => {
    const code = file.unsigned(1);
    file.require(code > 0 && (code <= 244 || code >= 251), UNREADABLE);
    return code <= 244 ? code : NUMBER_TYPES[code - 251];
  });
  const names = fields(33);
  file.skip(2 * (count + 1));
  const [formats, labelSetNames, labels] = [fields(release === 113 ? 12 : 49), fields(33), fields(81)];
  while (file.unsigned(1) !== 0) file.skip(file.int32());
  file.require(file.int32() === 0, UNREADABLE);
  const dataStart = file.skip(rowCount * rowLength(types));
  const labelSets: Sections['labelSets'] = [];
  while (file.remaining > 0) labelSets.push(readLabelSet(file, 33));
  const longTexts = new Map();
  return { file, release, types, names, formats, labelSetNames, labels, rowCount, dataStart, longTexts, labelSets };
}

/** Stata 13 onwards. Every closing tag must lie exactly where the counts put it. */
function readTagged(bytes: Buffer): Sections {
  const file = new ByteReader(bytes, 'Stata', bytes.toString('latin1', 52, 55) === 'LSF');
  const expect = (tag: string): void => file.require(file.ascii(tag.length) === tag, 'its parts are out of place');
  const isNext = (tag: string): boolean => bytes.toString('latin1', file.position, file.position + tag.length) === tag;
  const within = <Content>(tag: string, read: () => Content): Content => {
    expect(`<${tag}>`);
    const content = read();
    expect(`</${tag}>`);
    return content;
  };
  const repeated = <Item>(opening: string, read: () => Item): Item[] => {
    const items: Item[] = [];
    while (isNext(opening)) items.push(read());
    return items;
  };

  expect('<stata_dta><header>');
  const release = Number(within('release', () => file.ascii(3)));
  file.require(Number.isInteger(release), 'its header cannot be read');
  requireRelease(release, 117, 121);
  const isUnicode = release > 117;
  const [countSize, rowSize, nameWidth] = [isWide(release) ? 4 : 2, isUnicode ? 8 : 4, isUnicode ? 129 : 33];
  within('byteorder', () => expect(file.littleEndian ? 'LSF' : 'MSF'));
  const count = within('K', () => file.unsigned(countSize));
  const rowCount = within('N', () => file.unsigned(rowSize));
  within('label', () => file.skip(file.unsigned(isUnicode ? 2 : 1)));
  within('timestamp', () => file.skip(file.unsigned(1)));
  expect('</header>');
  within('map', () => file.skip(14 * 8));

  const fields = (tag: string, width: number): Buffer[] => within(tag, () => file.list(count, () => file.bytes(width)));
  const types = within('variable_types', () => file.list(count, () => readType(file)));
  const names = fields('varnames', nameWidth);
  within('sortlist', () => file.skip(countSize * (count + 1)));
  const formats = fields('formats', isUnicode ? 57 : 49);
  const labelSetNames = fields('value_label_names', nameWidth);
  const labels = fields('variable_labels', isUnicode ? 321 : 81);
  within('characteristics', () => repeated('<ch>', () => within('ch', () => file.skip(file.unsigned(4)))));
  const dataStart = within('data', () => file.skip(rowCount * rowLength(types)));
  const longTexts = new Map(within('strls', () => repeated('GSO', () => readLongText(file, rowSize))));
  const labelSets = within('value_labels', () =>
    repeated('<lbl>', () => within('lbl', () => readLabelSet(file, nameWidth))),
  );
  expect('</stata_dta>');
  return { file, release, types, names, formats, labelSetNames, labels, rowCount, dataStart, longTexts, labelSets };
}

/** The formats for more than 32,767 variables. */
export function isWide(release: number): boolean {
  return release === 119 || release === 121;
}

function readType(file: ByteReader): StorageType {
  const code = file.unsigned(2);
  if (code === 32_768) return 'strL';
  if (code === 65_525) return 'alias';
  if (code >= 65_526 && code <= 65_530) return NUMBER_TYPES[65_530 - code];
  file.require(code >= 1 && code <= 2045, UNREADABLE);
  return code;
}

function readLongText(file: ByteReader, rowSize: number): [string, Buffer | undefined] {
  file.skip('GSO'.length);
  const key = `${file.unsigned(4)},${file.unsigned(rowSize)}`;
  const isBinary = file.unsigned(1) === 129;
  const content = file.bytes(file.unsigned(4));
  return [key, isBinary && content.subarray(0, -1).includes(0) ? undefined : content];
}

function readLabelSet(file: ByteReader, nameWidth: number): Sections['labelSets'][number] {
  const length = file.int32();
  const name = file.bytes(nameWidth);
  file.skip(3);
  return { name, table: file.bytes(length) };
}
