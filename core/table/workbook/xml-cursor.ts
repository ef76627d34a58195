import { isUtf8 } from 'node:buffer';
import { damaged } from './refusals';

const [SPACE, BANG, QUOTE, APOSTROPHE, SLASH, COLON, LESS, EQUALS, GREATER, QUESTION] = Buffer.from(' !"\'/:<=>?');
const ENTITIES = new Map(Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" }));

/**
 * Walks the elements of an XML part without building a tree, which for a large sheet would not fit in memory.
 * Names are matched without their prefix. A part that ends inside an element is refused.
 */
export class XmlCursor {
  /** How many elements are open. */
  private depth = 0;
  private position = 0;
  private tagStart = 0;
  private nameStart = 0;
  private nameEnd = 0;
  private isOpening = false;
  private closesItself = false;
  /** For each attribute of the tag: where its name starts and ends, and where its value does. */
  private readonly spans: number[] = [];
  private spanCount = 0;
  private readonly bytes: Buffer;

  constructor(part: Buffer) {
    this.bytes = asUtf8(part);
    while (!this.isOpening) this.advance();
  }

  get fractionRead(): number {
    return this.position / this.bytes.length;
  }

  /** Calls `visit` at each element directly inside the current one, skipping what `visit` leaves unread. */
  children(visit: () => void): void {
    const { depth } = this;
    while (this.depth >= depth) {
      this.advance();
      if (this.isOpening && this.depth === depth + 1) visit();
    }
  }

  /** Calls `visit` at each element of this name, at any depth inside the current one. */
  each(name: string, visit: () => void): void {
    const { depth } = this;
    while (this.depth >= depth) {
      this.advance();
      if (this.isOpening && this.is(name)) visit();
    }
  }

  /** The text inside the current element. `inner` reads an element within it, or leaves it out by default. */
  text(inner?: () => string): string {
    const { depth } = this;
    let text = '';
    while (this.depth >= depth) {
      const [start, isDirect] = [this.position, this.depth === depth];
      this.advance();
      if (isDirect && this.tagStart > start) text += characters(this.bytes.toString('utf8', start, this.tagStart));
      if (isDirect && this.isOpening && inner) text += inner();
    }
    return text;
  }

  is(name: string): boolean {
    return this.matches(this.nameStart, this.nameEnd, name);
  }

  /** Give the prefix too where two attributes differ only in it. */
  attribute(name: string): string | undefined {
    const { spans, bytes } = this;
    for (let at = 0; at < this.spanCount; at += 4) {
      const start = spans[at + 1] - name.length;
      if ((start === spans[at] || bytes[start - 1] === COLON) && this.matches(start, spans[at + 1], name)) {
        return unescape(bytes.toString('utf8', spans[at + 2], spans[at + 3]));
      }
    }
    return undefined;
  }

  private matches(start: number, end: number, name: string): boolean {
    if (end - start !== name.length) return false;
    for (let at = 0; at < name.length; at++) if (this.bytes[start + at] !== name.charCodeAt(at)) return false;
    return true;
  }

  /** Moves to the next tag. One that closes itself is met twice, opening and closing. */
  private advance(): void {
    if (this.closesItself) {
      this.closesItself = this.isOpening = false;
      this.tagStart = this.position;
      this.depth--;
      return;
    }
    const { bytes } = this;
    let at = (this.tagStart = this.nextTag());
    this.isOpening = bytes[++at] !== SLASH;
    this.depth += this.isOpening ? 1 : -1;
    if (!this.isOpening) at++;
    for (this.nameStart = at; bytes[at] > SPACE && bytes[at] !== GREATER && bytes[at] !== SLASH; at++) {
      if (bytes[at] === COLON) this.nameStart = at + 1;
    }
    this.nameEnd = at;
    at = this.readAttributes(at);
    this.closesItself = bytes[at - 1] === SLASH;
    this.position = at + 1;
  }

  private nextTag(): number {
    const { bytes } = this;
    for (let at = this.position; at < bytes.length; at++) {
      if (bytes[at] !== LESS) continue;
      if (bytes[at + 1] !== BANG && bytes[at + 1] !== QUESTION) return at;
      const opening = bytes.toString('latin1', at, at + 4);
      at = bytes.indexOf(opening === '<!--' ? '-->' : opening === '<![C' ? ']]>' : '>', at);
      if (at < 0) break;
    }
    throw damaged();
  }

  /** Returns where the tag ends. */
  private readAttributes(from: number): number {
    const { bytes, spans } = this;
    let [count, nameStart, nameEnd] = [0, from, from];
    for (let at = from; at < bytes.length; at++) {
      const byte = bytes[at];
      if (byte === GREATER) {
        this.spanCount = count;
        return at;
      }
      if (byte === QUOTE || byte === APOSTROPHE) {
        spans[count++] = nameStart;
        spans[count++] = nameEnd;
        spans[count++] = ++at;
        while (at < bytes.length && bytes[at] !== byte) at++;
        spans[count++] = at;
      } else if (byte > SPACE && byte !== EQUALS) {
        if (at > nameEnd) nameStart = at;
        nameEnd = at + 1;
      }
    }
    throw damaged();
  }
}

/** The parts of a workbook may only be UTF-8 or UTF-16. */
function asUtf8(part: Buffer): Buffer {
  const mark = part.toString('hex', 0, 2);
  if (mark === 'fffe' || mark === 'feff') {
    return Buffer.from(new TextDecoder(mark === 'fffe' ? 'utf-16le' : 'utf-16be').decode(part));
  }
  if (!isUtf8(part)) throw damaged();
  return part;
}

function characters(source: string): string {
  if (!source.includes('<')) return unescape(source);
  const pieces = source.split(/<!\[CDATA\[(.*?)\]\]>|<!--.*?-->|<\?.*?>/s);
  return pieces.map((piece, index) => (index % 2 === 0 ? unescape(piece) : (piece ?? ''))).join('');
}

function unescape(text: string): string {
  if (!text.includes('&')) return text;
  return text.replace(/&(?:#(x[\da-fA-F]+|\d+)|(\w+));/g, (whole, code: string | undefined, name: string) => {
    if (code === undefined) return ENTITIES.get(name) ?? whole;
    const point = Number(`0${code}`);
    return point <= 0x10ffff ? String.fromCodePoint(point) : whole;
  });
}
