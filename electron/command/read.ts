import type { Dataset, ReadSettings } from '../../core/table/dataset';
import { buildDataset, readSheet, type RawTable } from '../../core/table/read';
import { readDictionaryFile } from '../engine/dictionary-file';
import type { Invocation } from './arguments';
import { splitNames } from './column-names';
import { withAnswers } from './questions';
import { fileSettings, withColumnSettings } from './read-settings';
import { withProgress } from './terminal';

/** What can be known of the settings before the file is read. */
export async function settingsOfFile({ flags }: Invocation): Promise<ReadSettings> {
  const settings = fileSettings(flags);
  const path = flags.get('dictionary')?.[0];
  return path === undefined ? settings : { ...settings, dictionary: await readDictionaryFile(path) };
}

/** Reads the file as the READ flags say. */
export async function readInput(invocation: Invocation): Promise<{ raw: RawTable; dataset: Dataset }> {
  const { file, flags } = invocation;
  const ofFile = await settingsOfFile(invocation);
  const raw = await withProgress((progress) => readSheet(file, ofFile, progress));
  const settings = withColumnSettings(ofFile, flags, namesOf(raw));
  // The table without its steps has the questions, one of which may be why a step is refused.
  const unprepared = buildDataset(raw, { ...settings, steps: undefined });
  return {
    raw,
    dataset: settings.steps ? await withAnswers(unprepared, () => buildDataset(raw, settings)) : unprepared,
  };
}

/** The columns named by a flag that takes a list; undefined if it was not given. */
export function listedColumns({ flags }: Invocation, flag: string, dataset: Dataset): string[] | undefined {
  return flags.get(flag)?.flatMap((list) => splitNames(list, namesOf(dataset)));
}

export function namesOf({ columns }: { columns: readonly { name: string }[] }): Set<string> {
  return new Set(columns.map(({ name }) => name));
}
