import { isUtf8 } from 'node:buffer';
import { Refusal } from '../../common/refusal';
import { CODE_PAGES, rankCodePages, type CodePage } from '../text/code-pages';

const SPACE = 32;
const WESTERN = CODE_PAGES[0];
const TEXTS_SAMPLED = 1000;

/** Decodes a file's names, labels and cells, and remembers any doubt about them. */
export class TextReader {
  private decoder?: TextDecoder;
  private readonly fallback: TextDecoder;
  /** Texts that are not UTF-8, from a file with no known encoding; a character for each byte. */
  private readonly doubtful = new Set<string>();
  private mislabelled = false;
  private lost = false;

  /** `chosen` is the analyst's encoding, which overrides the file's. `assumed` serves where there is neither. */
  constructor(
    private readonly chosen?: string,
    private readonly assumed: CodePage = WESTERN,
  ) {
    this.fallback = new TextDecoder(assumed.label);
    this.decoder = decoderFor(chosen);
    if (chosen !== undefined && !this.decoder) {
      throw new Refusal(`The encoding "${chosen}" cannot apply to this file. Choose another, such as windows-1252.`);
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

  /** A reader for a second try, if what was read looks more like another code page than the assumed one. */
  better(): TextReader | undefined {
    if (this.doubtful.size === 0) return undefined;
    const [{ page }] = rankCodePages([...this.doubtful].join('\n'));
    return page === this.assumed ? undefined : new TextReader(undefined, page);
  }

  warnings(): string[] {
    const doubts: [boolean, string][] = [
      [this.doubtful.size > 0, `The file names no encoding that Lacuna knows, so it was read as ${this.assumed.name}.`],
      [this.mislabelled, 'The file calls its text Western European, but some is UTF-8 and was read as that.'],
      [this.lost, "Some letters are not valid in the file's encoding, and are shown as \ufffd."],
    ];
    return doubts.flatMap(([holds, doubt]) =>
      holds ? [`${doubt} If letters look wrong, choose another encoding.`] : [],
    );
  }

  private decode(bytes: Buffer): string {
    // Western European text is hardly ever valid UTF-8 by chance.
    const saysWestern = this.chosen === undefined && this.decoder?.encoding === WESTERN.label;
    if ((!this.decoder || saysWestern) && isUtf8(bytes)) {
      this.mislabelled ||= saysWestern;
      return bytes.toString('utf8');
    }
    if (!this.decoder && this.doubtful.size < TEXTS_SAMPLED) this.doubtful.add(bytes.toString('latin1', 0, 500));
    const decoder = this.decoder ?? this.fallback;
    // Unless it streams, Node 20 decodes Windows-1252 as Latin-1.
    const text = decoder.decode(bytes, { stream: true }) + decoder.decode();
    this.lost ||= text.includes('\ufffd');
    return text;
  }
}

/** UTF-16 is none, since these formats end a text at a zero byte. */
function decoderFor(label: string | undefined): TextDecoder | undefined {
  if (label === undefined) return undefined;
  try {
    const decoder = new TextDecoder(label);
    return decoder.encoding.startsWith('utf-16') ? undefined : decoder;
  } catch {
    return undefined;
  }
}
