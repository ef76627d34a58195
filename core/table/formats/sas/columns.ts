import type { ByteReader } from '../byte-reader';
import type { Variable } from '../stored-table';
import type { TextReader } from '../text-reader';
import { displayOf, type SasFormat } from './displays';
import { SIGNATURES, type Contents } from './pages';

const UNREADABLE = 'its list of variables cannot be read';
const NO_FORMAT = { name: '', width: 0, decimals: 0 };

export function describeColumns(
  file: ByteReader,
  { subheaders, rowLength }: Contents,
  word: number,
  text: TextReader,
): (Variable & { format: SasFormat })[] {
  const all = (kind: keyof typeof SIGNATURES): ByteReader[] => subheaders.get(SIGNATURES[kind]) ?? [];
  /** Names, labels and formats are each a block of text, an offset in it and a length. */
  const textAt = (subheader: ByteReader, at: number): string => {
    const [block, offset, length] = [subheader.unsigned(2, at), subheader.unsigned(2), subheader.unsigned(2)];
    if (length === 0) return '';
    file.require(block < all('texts').length, UNREADABLE);
    return text.read(all('texts')[block].bytes(length, word + offset));
  };
  const entries = <Entry>(
    kind: 'names' | 'attributes',
    size: number,
    read: (subheader: ByteReader, at: number) => Entry,
  ): Entry[] =>
    all(kind).flatMap((subheader) => {
      const length = Math.floor((subheader.buffer.length - 2 * word - 12) / size);
      return Array.from({ length }, (_, index) => read(subheader, word + 8 + index * size));
    });

  const count = all('columnSize')[0]?.unsigned(word, word);
  const names = entries('names', 8, textAt);
  const places = entries('attributes', word + 8, (subheader, at) => ({
    offset: subheader.unsigned(word, at),
    width: subheader.unsigned(4),
    type: subheader.unsigned(1, at + word + 6),
  }));
  const looks = all('format').map((subheader) => ({
    format: {
      name: textAt(subheader, 22 + 3 * word),
      width: subheader.unsigned(2, 8 + 2 * word),
      decimals: subheader.unsigned(2),
    },
    label: textAt(subheader, 28 + 3 * word),
  }));
  file.require(names.length === count && places.length === count && [0, count].includes(looks.length), UNREADABLE);

  let end = 0;
  for (const { offset, width, type } of places.toSorted((a, b) => a.offset - b.offset)) {
    file.require(offset >= end && (type === 1 ? width >= 2 && width <= 8 : type === 2 && width <= 32_767), UNREADABLE);
    end = offset + width;
  }
  file.require(end <= rowLength, UNREADABLE);

  return places.map(({ offset, width, type }, index) => {
    const { label, format } = looks[index] ?? { label: '', format: NO_FORMAT };
    const column = { name: names[index], label, format, isNumeric: type === 1 };
    if (column.isNumeric) return { ...column, display: displayOf(format), read: numberReader(offset, width) };
    return { ...column, read: ({ buffer }, start) => text.read(buffer, start + offset, width) };
  });
}

/** A short number is a double without its least significant bytes. A missing value is a NaN that carries its tag. */
function numberReader(offset: number, width: number): Variable['read'] {
  const double = new DataView(new ArrayBuffer(8));
  return ({ buffer, view, littleEndian }, start) => {
    const at = start + offset;
    if (width === 8) {
      const value = view.getFloat64(at, littleEndian);
      if (!Number.isNaN(value)) return value;
    }
    for (let index = 0; index < width; index++)
      double.setUint8(index, buffer[at + (littleEndian ? width - 1 - index : index)]);
    const value = double.getFloat64(0);
    return Number.isNaN(value) ? tagOf(255 - double.getUint8(2)) : value;
  };
}

/** The tag is its letter on some systems, and on others its place in the order `._`, `.`, `.A` to `.Z`. */
function tagOf(code: number): string {
  const letter = '_.ABCDEFGHIJKLMNOPQRSTUVWXYZ'[code] ?? String.fromCharCode(code);
  return /[A-Z_]/.test(letter) ? `.${letter}` : '';
}
