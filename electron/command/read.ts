import { Refusal } from '../../core/common/refusal';
import { listOf, quotedList } from '../../core/common/words';
import { buildDataset } from '../../core/table/build-dataset';
import { COLUMN_TYPES } from '../../core/table/column';
import type { ColumnSettings, Dataset, ReadSettings } from '../../core/table/dataset';
import { readSheet, type RawTable } from '../../core/table/read';
import type { Invocation } from './arguments';
import { splitAssignment, splitNames } from './column-names';
import { withProgress } from './terminal';

/** Reads the file as the READ flags say. The flags are understood only once the file's column names are known. */
export async function readInput({ file, flags }: Invocation): Promise<{ raw: RawTable; dataset: Dataset }> {
  const sheets = [...new Set(flags.get('sheet'))];
  if (sheets.length > 1) throw new Refusal(`One sheet is read at a time; got ${quotedList(sheets)}. Keep one.`);
  const [sheet] = sheets;
  const raw = await withProgress((progress) => readSheet(file, { sheet }, progress));
  return { raw, dataset: buildDataset(raw, { sheet, ...readSettings(flags, namesOf(raw)) }) };
}

/** The columns named by a flag that takes a list; undefined if it was not given. */
export function listedColumns({ flags }: Invocation, flag: string, dataset: Dataset): string[] | undefined {
  return flags.get(flag)?.flatMap((list) => splitNames(list, namesOf(dataset)));
}

function namesOf({ columns }: { columns: readonly { name: string }[] }): Set<string> {
  return new Set(columns.map(({ name }) => name));
}

function readSettings(flags: Invocation['flags'], known: ReadonlySet<string>): ReadSettings {
  const missingCodes: string[] = [];
  const columns = (flags.get('type') ?? []).map((text) => typeSetting(text, known));
  for (const text of flags.get('missing') ?? []) {
    const [name, code] = splitAssignment(text, known) ?? ['', ''];
    // "<=0.1" is a code, but "bmii=-99" is a misspelt column, which must be refused.
    if (known.has(name) || /[\p{L}\p{N}]/u.test(name)) columns.push({ name, missingCodes: [code] });
    else missingCodes.push(text);
  }
  return { missingCodes, columns };
}

function typeSetting(text: string, known: ReadonlySet<string>): ColumnSettings {
  const [name, wanted] = splitAssignment(text, known) ?? [];
  const type = COLUMN_TYPES.find((candidate) => candidate === wanted);
  if (name && type) return { name, type };
  throw new Refusal(`--type takes COLUMN=TYPE, where TYPE is ${listOf(COLUMN_TYPES, 'or')}; got "${text}".`);
}
