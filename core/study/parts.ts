import { extname } from 'node:path';
import type { z } from 'zod';
import type { Result } from '../analysis/result';
import { Refusal } from '../common/refusal';
import { VERSION } from '../common/version';
import { sha256Of } from './checksum';
import { decodeData, encodeData } from './plain-data';
import { HEADER_SHAPE, MANIFEST_SHAPE, RESULT_SHAPE, type Manifest, type PartEntry } from './shapes';
import type { Run, SourceFile, Study } from './study';

/** A study as named parts, which a zip file or an autosave's folder then holds. docs/studies.md describes them. */

/**
 * Raise it for anything that an earlier release could not read. Add a fixture of the new format, and have
 * `studyOfParts` bring the earlier ones up to it: their fixtures are never changed.
 */
const FORMAT = 1;
export const MANIFEST_NAME = 'study.json';

const NOTICE = 'This file contains patient data. Keep and share it as you would the original data file.';

export interface Part extends PartEntry {
  chunks: Uint8Array[];
}

/** What is wrong with a study, as the end of a sentence. */
export class Damage extends Error {}

/** Sources and results never change, so each is encoded and hashed once. */
const sourceParts = new WeakMap<SourceFile, Part>();
const resultParts = new WeakMap<Result, Omit<Part, 'name'>[]>();

async function measure(chunks: Uint8Array[]): Promise<Omit<Part, 'name'>> {
  return { chunks, bytes: chunks.reduce((sum, { length }) => sum + length, 0), sha256: await sha256Of(chunks) };
}

/** The same name means the same bytes, so an autosave need not write a part twice. */
function named(content: Omit<Part, 'name'>, stem: string, extension: string): Part {
  return { ...content, name: `${stem}-${content.sha256.slice(0, 12)}${extension}` };
}

export async function partOfSource(source: SourceFile): Promise<Part> {
  if (!sourceParts.has(source)) {
    const content = await measure([source.bytes]);
    const extension = /^\.[a-z0-9]+$/.exec(extname(source.fileName).toLowerCase())?.[0] ?? '';
    sourceParts.set(source, named(content, 'data', extension));
  }
  return sourceParts.get(source)!;
}

async function partsOfRun({ id, result }: Run): Promise<Part[]> {
  if (!resultParts.has(result)) {
    assertReadable(RESULT_SHAPE, result, `result ${id}`);
    const { json, arrays } = encodeData(result);
    resultParts.set(result, [await measure([Buffer.from(json)]), await measure(arrays)]);
  }
  const [text, arrays] = resultParts.get(result)!;
  return [named(text, `result-${id}`, '.json'), named(arrays, `result-${id}`, '.bin')];
}

/** A save that could not be opened again must fail now, while the work is still there. */
function assertReadable(shape: z.ZodType, value: unknown, what: string): void {
  const { error } = shape.safeParse(value);
  if (error) throw new Error(`${what} does not fit the study format at ${error.issues[0].path.join('.')}`);
}

/** The manifest, and the parts that it lists. */
export async function partsOfStudy({ source, runs, ...choices }: Study): Promise<{ manifest: Buffer; parts: Part[] }> {
  const entry = ({ name, bytes, sha256 }: Part): PartEntry => ({ name, bytes, sha256 });
  const parts = [await partOfSource(source)];
  const manifest: Manifest = {
    kind: 'Lacuna study',
    format: FORMAT,
    writtenBy: VERSION,
    notice: NOTICE,
    savedAt: new Date().toISOString(),
    source: { fileName: source.fileName, credit: source.credit, part: entry(parts[0]) },
    ...choices,
    runs: [],
  };
  for (const run of runs) {
    const [result, arrays] = await partsOfRun(run);
    parts.push(result, arrays);
    manifest.runs.push({ ...run, result: entry(result), arrays: entry(arrays) });
  }
  const json = JSON.stringify(manifest, undefined, 1);
  assertReadable(MANIFEST_SHAPE, JSON.parse(json), 'the study');
  return { manifest: Buffer.from(json), parts };
}

function attempt<Value>(work: () => Value, what: string): Value {
  try {
    return work();
  } catch {
    throw new Damage(`${what} is missing or cannot be read`);
  }
}

function conform(shape: z.ZodType, value: unknown, what: string): void {
  const { error } = shape.safeParse(value);
  if (error) throw new Damage(`${what} is not as expected, at "${error.issues[0].path.join('.')}"`);
}

function readManifest(bytes: Buffer, studyName: string): Manifest {
  const found: unknown = attempt(() => JSON.parse(bytes.toString()), 'its list of contents');
  conform(HEADER_SHAPE, found, 'its list of contents');
  const { format, writtenBy } = found as Manifest;
  if (format > FORMAT) {
    throw new Refusal(
      `${studyName} was saved by a newer Lacuna (${writtenBy}, format ${format}), and this one (${VERSION}) reads up ` +
        `to format ${FORMAT}. Update Lacuna to open it. The file has not been changed.`,
    );
  }
  conform(MANIFEST_SHAPE, found, 'its list of contents');
  return found as Manifest;
}

/** `unpack` may throw anything. Throws a `Damage`, or a `Refusal` for a newer format. */
export async function studyOfParts(unpack: (name: string) => Buffer, studyName: string): Promise<Study> {
  const listed = attempt(() => unpack(MANIFEST_NAME), 'its list of contents');
  const { source, settings, lastRun, report, draft, runs: entries } = readManifest(listed, studyName);
  const taken = new Set<string>();

  async function take({ name, bytes, sha256 }: PartEntry, what: string): Promise<Buffer> {
    // A part that was listed over and over would unpack without bound.
    if (taken.has(name)) throw new Damage(`${what} is listed twice`);
    taken.add(name);
    const content = attempt(() => unpack(name), what);
    if (content.length !== bytes || (await sha256Of([content])) !== sha256) {
      throw new Damage(`${what} does not match its checksum`);
    }
    return content;
  }

  // A view would carry the whole file with it to another process.
  const bytes = new Uint8Array(await take(source.part, 'the data file in it'));
  const runs: Run[] = [];
  for (const { result: text, arrays, ...run } of entries) {
    const what = `result ${run.id}`;
    const [json, block] = [await take(text, what), await take(arrays, what)];
    const result = attempt(() => decodeData(json.toString(), block), what);
    conform(RESULT_SHAPE, result, what);
    runs.push({ ...run, result: result as Result });
  }
  const { fileName, credit } = source;
  return { source: { fileName, credit, bytes }, settings, runs, lastRun, report, draft };
}

/** Turns damage into words for the analyst. */
export function explainDamage(error: unknown, studyName: string, remedy: string): never {
  if (!(error instanceof Damage)) throw error;
  throw new Refusal(`${studyName} is damaged: ${error.message}. ${remedy}`);
}
