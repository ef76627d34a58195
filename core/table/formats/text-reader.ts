import { isUtf8 } from 'node:buffer';
import { Refusal } from '../../common/refusal';

const SPACE = 32;

/** Decodes a file's names, labels and cells, and remembers any doubt about them. */
export class TextReader {
  private decoder?: TextDecoder;
  private readonly western = new TextDecoder('windows-1252');
  private guessed = false;
  private lost = false;

  /** `chosen` is the analyst's encoding, which overrides the file's. */
  constructor(private readonly chosen?: string) {
    this.decoder = decoderFor(chosen);
    if (chosen !== undefined && !this.decoder) {
      throw new Refusal(`Lacuna does not know the encoding "${chosen}". Choose another, such as windows-1252.`);
    }
  }

  /** Takes the first of the file's own statements that names a known encoding. */
  declare(...labels: (string | undefined)[]): void {
    if (this.chosen === undefined) this.decoder = labels.map(decoderFor).find(Boolean);
  }

  /** A field that ends at its first zero byte, if any, and is padded with spaces. */
  read(bytes: Buffer, start = 0, length = bytes.length): string {
    let end = start;
    let allBits = 0;
    for (const last = start + length; end < last && bytes[end] !== 0; end++) allBits |= bytes[end];
    while (end > start && bytes[end - 1] === SPACE) end--;
    return (allBits < 128 ? bytes.toString('latin1', start, end) : this.decode(bytes.subarray(start, end))).trim();
  }

  warnings(): string[] {
    const remedy = 'If accented letters look wrong, choose another encoding.';
    if (this.guessed)
      return [`The file does not name an encoding that Lacuna knows, so Western European was assumed. ${remedy}`];
    return this.lost ? [`Some letters are not valid in the file's encoding, and are shown as \ufffd. ${remedy}`] : [];
  }

  private decode(bytes: Buffer): string {
    if (!this.decoder && isUtf8(bytes)) return bytes.toString('utf8');
    const decoder = this.decoder ?? this.western;
    // Unless it streams, Node 20 decodes Windows-1252 as Latin-1.
    const text = decoder.decode(bytes, { stream: true }) + decoder.decode();
    this.guessed ||= !this.decoder;
    this.lost ||= text.includes('\ufffd');
    return text;
  }
}

function decoderFor(label: string | undefined): TextDecoder | undefined {
  try {
    return label === undefined ? undefined : new TextDecoder(label);
  } catch {
    return undefined;
  }
}
