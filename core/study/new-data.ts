import { basename, extname } from 'node:path';
import type { FullPlan } from '../analysis/plan';
import { ignoreProgress, type Progress } from '../common/progress';
import { Refusal } from '../common/refusal';
import { countOf, quotedList } from '../common/words';
import { isFactor, type Column } from '../table/column';
import type { Dataset, ReadSettings } from '../table/dataset';
import { buildDataset, readSheet, type RawTable } from '../table/read';
import type { Step } from '../table/steps';
import { columnsOfPlan } from './provenance';

/** Reads a later export in place of a study's data, and says how it differs where the analyses would feel it. */

type Outline = Pick<Column, 'name' | 'type' | 'levels'>;

/** What a study relies on. Plain data, so that another process can read the new file. */
export interface Expectations {
  fileName: string;
  settings: ReadSettings;
  /** The file's columns that a step or an analysis uses. */
  read: Outline[];
  /** The columns that an analysis uses, once prepared. */
  prepared: Outline[];
}

export interface NewData {
  raw: RawTable;
  dataset: Dataset;
  notices: string[];
}

function columnsOfStep(step: Step): string[] {
  if (step.do !== 'filter' && step.do !== 'make binary') return [step.column];
  return (step.do === 'filter' ? step.keep : step.rule).conditions.map(({ column }) => column);
}

export function expectationsOf(dataset: Dataset, plans: readonly FullPlan[]): Expectations {
  const { source, settings, columns, columnsAsRead = columns } = dataset;
  const outlines = (from: readonly Column[], names: string[]): Outline[] =>
    from
      .filter(({ name }) => names.includes(name))
      .map((column) => ({ name: column.name, type: column.type, levels: isFactor(column) ? column.levels : [] }));
  const analysed = plans.flatMap(columnsOfPlan);
  const read = outlines(columnsAsRead, [...analysed, ...(settings.steps ?? []).flatMap(columnsOfStep)]);
  return { fileName: source.fileName, settings, read, prepared: outlines(columns, analysed) };
}

export async function readNewData(
  path: string,
  expected: Expectations,
  progress: Progress = ignoreProgress,
): Promise<NewData> {
  const [fileName, notices] = [basename(path), [] as string[]];
  const { raw, settings } = await readCells(path, expected, notices, progress);

  const present = new Set(raw.columns.map(({ name }) => name));
  const absent = expected.read.map(({ name }) => name).filter((name) => !present.has(name));
  if (absent.length > 0) {
    const them = absent.length > 1 ? 'them' : 'it';
    throw new Refusal(
      `${fileName} has no column ${quotedList(absent, 'or')}, which the study uses. Export ${them} too, under the same name.`,
      absent,
    );
  }
  const unused = (settings.columns ?? []).map(({ name }) => name).filter((name) => !present.has(name));
  if (unused.length > 0) {
    notices.push(`${fileName} has no column ${quotedList([...new Set(unused)], 'or')}, which no analysis uses.`);
    settings.columns = settings.columns?.filter(({ name }) => present.has(name));
  }

  const dataset = prepare(raw, settings);
  const { columns, columnsAsRead = columns } = dataset;
  const changes = [...differences(expected.read, columnsAsRead), ...differences(expected.prepared, columns)];
  return { raw, dataset, notices: [...new Set([...notices, ...changes])] };
}

async function readCells(
  path: string,
  expected: Expectations,
  notices: string[],
  progress: Progress,
): Promise<{ raw: RawTable; settings: ReadSettings }> {
  const isSameKind = extname(path).toLowerCase() === extname(expected.fileName).toLowerCase();
  const { sheet, layout, ...others } = expected.settings;
  // The old file's last row would silently cut off the new patients.
  const { lastRow, ...kept } = layout ?? {};
  if (lastRow !== undefined) {
    notices.push(`The study’s file was read up to row ${lastRow}. The end of the new one was found afresh: check it.`);
  }
  const settings: ReadSettings = { ...others, ...(isSameKind && layout && { layout: kept }) };
  const named = isSameKind && sheet !== undefined ? { ...settings, sheet } : settings;
  try {
    return { raw: await readSheet(path, named, progress), settings: named };
  } catch (error) {
    if (!(error instanceof Refusal) || named === settings) throw error;
    // An export's only sheet is often named after its date.
    const raw = await readSheet(path, settings, progress).catch(() => undefined);
    if (raw?.source.sheets.length !== 1) throw error;
    notices.push(`There is no sheet "${sheet}", so the only one, "${raw.source.sheet}", was read.`);
    return { raw, settings };
  }
}

function prepare(raw: RawTable, settings: ReadSettings): Dataset {
  try {
    return buildDataset(raw, settings);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    throw new Refusal(`The study’s settings do not fit ${raw.source.fileName}. ${error.message}`, error.columns);
  }
}

function differences(before: readonly Outline[], columns: readonly Column[]): string[] {
  return before.flatMap(({ name, type, levels }) => {
    const now = columns.find((column) => column.name === name);
    if (!now) return [];
    const sentences = now.type === type ? [] : [`"${name}" was ${type}, and is now read as ${now.type}.`];
    if (levels.length === 0 || !isFactor(now)) return sentences;

    const added = now.levels.filter((level) => !levels.includes(level));
    const gone = levels.filter((level) => !now.levels.includes(level));
    if (added.length > 0) sentences.push(`"${name}" has ${countOf(added.length, 'new level')}: ${quotedList(added)}.`);
    if (gone.length > 0) sentences.push(`"${name}" no longer has ${quotedList(gone, 'or')}.`);
    if (now.levels.length > 0 && now.levels[0] !== levels[0]) {
      sentences.push(`The reference level of "${name}" is now "${now.levels[0]}", not "${levels[0]}".`);
    }
    return sentences;
  });
}
