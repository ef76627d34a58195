import { formatCount } from '../../common/words';
import { NumberScanner } from '../numbers';

export const LINE_FEED = 10;
export const CARRIAGE_RETURN = 13;
const SPACE = 32;
export const QUOTE = 34;

/** Walks the fields of delimited UTF-8 text (RFC 4180, with any line end), making no strings unless asked. */
export class FieldCursor {
  position = 0;
  /** The last field's bytes, without the quotes around them. */
  start = 0;
  end = 0;
  quoted = false;
  /** Whether the last field was a plain number, which `number` then holds. */
  isNumber = false;
  readonly number: NumberScanner;
  /** The first quotation mark that starts a field and is closed neither on its line nor properly on a later one. */
  openQuote?: number;

  constructor(
    readonly bytes: Buffer,
    readonly delimiter: number,
  ) {
    this.number = new NumberScanner(bytes);
  }

  get finished(): boolean {
    return this.position >= this.bytes.length;
  }

  /** Reads one field, and says whether the record has another. */
  next(): boolean {
    const { bytes, delimiter } = this;
    const size = bytes.length;
    let position = this.skipSpaces(this.position);
    const afterQuotes = position < size && bytes[position] === QUOTE ? this.readQuoted(position) : -1;
    this.quoted = afterQuotes >= 0;
    if (this.quoted) position = afterQuotes;
    else {
      const numberEnd = position < size ? this.number.scan(position) : -1;
      this.start = position;
      if (numberEnd > 0) position = numberEnd;
      for (; position < size; position++) {
        const byte = bytes[position];
        if (byte === delimiter || byte === LINE_FEED || byte === CARRIAGE_RETURN) break;
      }
      this.end = position;
      this.isNumber = numberEnd === position || (numberEnd > 0 && this.skipSpaces(numberEnd) === position);
    }
    const more = position < size && bytes[position] === delimiter;
    this.position = more || position >= size ? position + 1 : afterLineEnd(bytes, position);
    return more;
  }

  text(): string {
    const text = this.bytes.toString('utf8', this.start, this.end);
    return this.quoted ? text.replaceAll('""', '"') : text;
  }

  readRecord(): string[] {
    const fields: string[] = [];
    for (let more = true; more;) {
      more = this.next();
      fields.push(this.text().trim());
    }
    return fields;
  }

  /** Up to `most` records, an empty line counting as one. */
  readRecords(most: number): string[][] {
    const records: string[][] = [];
    while (!this.finished && records.length < most) records.push(this.readRecord());
    return records;
  }

  /** The number of the line that holds a position, as an editor shows it. */
  lineAt(position: number): string {
    return formatCount(1 + countLineEnds(this.bytes.subarray(0, position)));
  }

  private skipSpaces(position: number): number {
    while (position < this.bytes.length && this.bytes[position] === SPACE) position++;
    return position;
  }

  /** The position after a quoted field, or -1 if the quotation mark encloses no field and so is part of the text. */
  private readQuoted(opening: number): number {
    const { bytes } = this;
    const size = bytes.length;
    let closing = opening + 1;
    for (; closing < size; closing++) {
      if (bytes[closing] !== QUOTE) continue;
      if (closing + 1 === size || bytes[closing + 1] !== QUOTE) break;
      closing++;
    }
    const after = this.skipSpaces(closing + 1);
    const byte = after < size ? bytes[after] : LINE_FEED;
    if (closing >= size || (byte !== this.delimiter && byte !== LINE_FEED && byte !== CARRIAGE_RETURN)) {
      if (closing >= size || countLineEnds(bytes.subarray(opening, closing)) > 0) this.openQuote ??= opening;
      return -1;
    }
    this.start = opening + 1;
    this.end = closing;
    this.isNumber = this.number.scan(opening + 1) === closing;
    return after;
  }
}

/** The position after the line end that starts here. Some Windows programs write CR CR LF. */
function afterLineEnd(bytes: Buffer, position: number): number {
  if (bytes[position] === LINE_FEED || position + 1 >= bytes.length) return position + 1;
  if (bytes[position + 1] === LINE_FEED) return position + 2;
  return bytes[position + 1] === CARRIAGE_RETURN && bytes[position + 2] === LINE_FEED ? position + 3 : position + 1;
}

export function countLineEnds(bytes: Buffer): number {
  let count = 0;
  for (let at = bytes.indexOf(LINE_FEED); at >= 0; at = bytes.indexOf(LINE_FEED, at + 1)) count++;
  for (let at = bytes.indexOf(CARRIAGE_RETURN); at >= 0; at = bytes.indexOf(CARRIAGE_RETURN, at + 1)) {
    if (afterLineEnd(bytes, at) === at + 1) count++;
  }
  return count;
}
