import { Refusal } from '../common/refusal';
import { formatCount } from '../common/words';
import { NumberScanner } from './numbers';

export const LINE_FEED = 10;
export const CARRIAGE_RETURN = 13;
const SPACE = 32;
const QUOTE = 34;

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

  constructor(
    readonly bytes: Buffer,
    private readonly delimiter: number,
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
    this.quoted = position < size && bytes[position] === QUOTE;
    if (this.quoted) position = this.readQuoted(position);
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
    this.position = position + 1;
    if (position >= size) return false;
    if (bytes[position] === delimiter) return true;
    if (bytes[position] === CARRIAGE_RETURN && bytes[position + 1] === LINE_FEED) this.position++;
    return false;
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

  /** Moves past lines that hold nothing but spaces. */
  skipEmptyLines(): void {
    while (!this.finished) {
      const position = this.skipSpaces(this.position);
      const byte = position < this.bytes.length ? this.bytes[position] : LINE_FEED;
      if (byte !== LINE_FEED && byte !== CARRIAGE_RETURN) return;
      this.position = position + 1;
    }
  }

  /** The number of the line that holds a position, as an editor shows it. */
  lineAt(position: number): string {
    return formatCount(1 + countLineEnds(this.bytes.subarray(0, position)));
  }

  private skipSpaces(position: number): number {
    while (position < this.bytes.length && this.bytes[position] === SPACE) position++;
    return position;
  }

  private readQuoted(opening: number): number {
    const { bytes } = this;
    let closing = opening + 1;
    for (; closing < bytes.length; closing++) {
      if (bytes[closing] !== QUOTE) continue;
      if (bytes[closing + 1] !== QUOTE) break;
      closing++;
    }
    if (closing >= bytes.length) {
      throw new Refusal(
        `A quotation mark on line ${this.lineAt(opening)} is never closed, so the file may have been cut short. ` +
          'Export it again, or remove the stray mark.',
      );
    }
    const after = this.skipSpaces(closing + 1);
    const byte = after < bytes.length ? bytes[after] : LINE_FEED;
    if (byte !== this.delimiter && byte !== LINE_FEED && byte !== CARRIAGE_RETURN) {
      throw new Refusal(
        `A cell on line ${this.lineAt(opening)} starts with a quotation mark but does not end with one, so it is ` +
          'unclear where the cell ends. Remove the stray mark, or export the file again.',
      );
    }
    this.start = opening + 1;
    this.end = closing;
    this.isNumber = this.number.scan(opening + 1) === closing;
    return after;
  }
}

export function countLineEnds(bytes: Buffer): number {
  let count = 0;
  for (let at = bytes.indexOf(LINE_FEED); at >= 0; at = bytes.indexOf(LINE_FEED, at + 1)) count++;
  for (let at = bytes.indexOf(CARRIAGE_RETURN); at >= 0; at = bytes.indexOf(CARRIAGE_RETURN, at + 1)) {
    if (bytes[at + 1] !== LINE_FEED) count++;
  }
  return count;
}
