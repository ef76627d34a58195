import { isAscii, isUtf8 } from 'node:buffer';
import { Refusal } from '../../common/refusal';
import { formatCount } from '../../common/words';
import { OPEN_A_TABLE, refuseOtherKinds } from '../file-kind';
import type { Remarks } from '../layout/find-table';
import { MOST_BYTES } from '../limits';
import { decodeAll, rankCodePages } from './code-pages';
import { countLineEnds } from './field-cursor';

export interface DecodedText extends Remarks {
  /** UTF-8, without a byte-order mark. */
  bytes: Buffer;
  encoding: string;
}

const BLOCK = 2 ** 20;
const LONGEST_PADDING = 255;
const END_OF_FILE_MARK = 0x1a;
/** A code page that scores within this of the best is offered too. */
const CLOSE_SCORE = 0.5;
const UTF8_SEQUENCES = /(?:[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3})+/g;

/** A text file in the chosen or the detected encoding. Refuses whatever cannot be delimited text. */
export function decodeText(file: Buffer, chosen?: string): DecodedText {
  refuseOtherKinds(file);
  const stated = chosen === undefined ? wideEncoding(file) : standardLabel(chosen);
  if (/^(?:fffe0000|0000feff)/.test(file.toString('hex', 0, 4))) {
    throw new Refusal('This file is in UTF-32, which Lacuna cannot open. Save it again as "CSV UTF-8".');
  }
  if (!stated?.startsWith('utf-16')) refuseBinary(file);
  const text = stated ? { bytes: convert(file, stated), encoding: stated, warnings: [], queries: [] } : detect(file);
  let { bytes } = text;
  while (bytes.toString('hex', 0, 3) === 'efbbbf') bytes = bytes.subarray(3);
  if (bytes.at(-1) === END_OF_FILE_MARK) bytes = bytes.subarray(0, -1);
  refuseOtherKinds(bytes);
  if (stated?.startsWith('utf-16')) refuseBinary(bytes);
  if (!bytes.includes(0)) return { ...text, bytes };
  const warnings = [...text.warnings, 'Some cells are padded with NUL characters, which were read as spaces.'];
  return { ...text, bytes: withoutPadding(bytes), warnings };
}

/** Fixed-width fields can end in NULs. Anywhere else, or in long runs, they are what a failed copy leaves. */
function withoutPadding(text: Buffer): Buffer {
  const bytes = Buffer.from(text);
  for (let start = bytes.indexOf(0); start >= 0; start = bytes.indexOf(0, start)) {
    let end = start;
    while (bytes[end] === 0 && end - start < LONGEST_PADDING) end++;
    if (!/[,;\t|"\r\n]/.test(bytes.toString('latin1', end, end + 1))) {
      throw new Refusal(
        `Line ${formatCount(1 + countLineEnds(bytes.subarray(0, start)))} has NUL characters, so this file is damaged ` +
          'or is not a table of text. Copy or export it again.',
      );
    }
    bytes.fill(' ', start, end);
  }
  return bytes;
}

function refuseBinary(bytes: Buffer): void {
  const opening = bytes.subarray(0, 4096);
  if (opening.some((byte) => byte > 0 && byte < 9) || opening[0] === 0) {
    throw new Refusal(`This file is not a table of text, or is damaged. ${OPEN_A_TABLE}`);
  }
}

function standardLabel(label: string): string {
  try {
    return new TextDecoder(label).encoding;
  } catch {
    throw new Refusal(`"${label}" is not an encoding that Lacuna knows. Try utf-8, utf-16le or windows-1252.`);
  }
}

/** Without a mark, UTF-16 shows in the zero byte of each digit, delimiter and line end. */
function wideEncoding(file: Buffer): string | undefined {
  const mark = file.toString('hex', 0, 2);
  if (mark === 'fffe' || mark === 'feff') return mark === 'fffe' ? 'utf-16le' : 'utf-16be';
  const opening = file.subarray(0, 4096);
  const [even, odd] = [0, 1].map((side) => opening.filter((byte, at) => byte === 0 && at % 2 === side).length);
  if (Math.max(even, odd) < Math.max(3, opening.length / 20) || Math.min(even, odd) > Math.max(even, odd) / 4)
    return undefined;
  return odd > even ? 'utf-16le' : 'utf-16be';
}

function convert(file: Buffer, encoding: string): Buffer {
  if (encoding === 'utf-8' && isUtf8(file)) return file;
  const decoder = new TextDecoder(encoding, { fatal: true });
  try {
    const bytes = inBlocks(file, (block) => decoder.decode(block, { stream: true }));
    decoder.decode();
    return bytes;
  } catch (error) {
    if (!(error instanceof TypeError)) throw error;
    throw new Refusal(
      `This file is not valid ${encoding}, or was cut short. Choose another encoding, or export it again.`,
    );
  }
}

/** A string cannot hold a large file. Blocks end at a line end where there is one. */
function inBlocks(file: Buffer, decode: (block: Buffer) => string): Buffer {
  const parts: Buffer[] = [];
  let size = 0;
  for (let start = 0; start < file.length;) {
    const lineEnd = file.subarray(start + BLOCK, start + 2 * BLOCK).findIndex((byte) => byte === 10 || byte === 13);
    const end = start + BLOCK + lineEnd + 1;
    parts.push(Buffer.from(decode(file.subarray(start, end))));
    size += parts[parts.length - 1].length;
    if (size > MOST_BYTES) throw new Refusal('This file holds more than 2 GB of text. Export fewer rows or columns.');
    start = end;
  }
  return Buffer.concat(parts);
}

function detect(file: Buffer): DecodedText {
  if (isUtf8(file)) return { bytes: file, encoding: 'utf-8', warnings: [], queries: [] };
  const sample = sampleBeyondAscii(file);
  const rest = sample.replace(UTF8_SEQUENCES, '');
  const beyondAscii = (text: string): number => text.replace(/[\0-\x7f]+/g, '').length;
  // In a Latin code page, a well-formed sequence beside an ASCII letter is all but impossible by chance.
  const hasUtf8Words = /^\xef\xbb\xbf|[A-Za-z]\xc3[\x80-\xbf][a-z]/.test(sample);
  if (hasUtf8Words || beyondAscii(rest) < beyondAscii(sample) / 5) return readMixture(file);

  const [best, ...others] = rankCodePages(sample);
  const { label, name } = best.page;
  const fact = `This file is not in UTF-8 and does not say what it is in. It was read as ${name} (${label}).`;
  const rivals = others.flatMap(({ page, words, score }) => {
    const differs = words.findIndex((word, at) => word !== best.words[at]);
    return differs >= 0 && score >= best.score - CLOSE_SCORE ? [{ page, differs, word: words[differs] }] : [];
  });
  const text: DecodedText = { bytes: convert(file, label), encoding: label, warnings: [fact], queries: [] };
  if (rivals.length === 0) return text;
  text.queries.push({
    kind: 'suggestion',
    message: `${fact} If "${best.words[rivals[0].differs]}" looks wrong, choose another encoding.`,
    columns: [],
    answers: rivals.slice(0, 4).map(({ page, word }) => ({
      label: `${page.name}: "${word}"`,
      change: { layout: { encoding: page.label } },
    })),
  });
  return text;
}

/** The first stretches of the file that are not plain ASCII, with one character for each byte. */
function sampleBeyondAscii(file: Buffer): string {
  const stretch = 2 ** 14;
  let sample = '';
  for (let start = 0; start < file.length && sample.length < 16 * stretch;) {
    let end = Math.min(file.length, start + stretch);
    while (end < file.length && end < start + 2 * stretch && file[end - 1] >= 0x40) end++;
    if (!isAscii(file.subarray(start, end))) sample += file.toString('latin1', start, end);
    start = end;
  }
  return sample;
}

/** UTF-8 to which another program has added rows in its own code page. */
function readMixture(file: Buffer): DecodedText {
  const decodeRun = (run: string): string => {
    const bytes = Buffer.from(run, 'latin1');
    return isUtf8(bytes) ? bytes.toString() : decodeAll('windows-1252', bytes);
  };
  const bytes = inBlocks(file, (block) => block.toString('latin1').replace(/^\xef\xbb\xbf|[\x80-\xff]+/g, decodeRun));
  const fact =
    'This file mixes UTF-8 with another encoding, which was read as Western European (windows-1252). ' +
    'Check its accented letters.';
  return { bytes, encoding: 'utf-8', warnings: [fact], queries: [] };
}
