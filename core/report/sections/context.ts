import type { Result } from '../../analysis/result';
import { completeCaseCost, type CompleteCaseCost } from '../../profile/complete-cases';
import { structureOf } from '../../profile/profile';
import type { Profile } from '../../profile/types';
import { columnLabel, isFactor, levelLabel, type Column } from '../../table/column';
import type { Dataset } from '../../table/dataset';
import { rowsInFit } from '../fits';
import type { ReportInput } from '../outline';
import { DEFAULT_REPORT_SETTINGS, type ReportSettings } from '../settings';
import { Screen } from '../small-counts/screen';
import { Threshold } from '../small-counts/threshold';

export interface Analysis {
  result: Result;
  number: number;
  /** "Result 2", as in the window. */
  name: string;
  /** The method's, or the procedure's. */
  title: string;
  isPrimary: boolean;
  stale?: string;
  command?: string;
  note?: string;
  /** Those of the model, without the auxiliary ones. */
  columns: Column[];
  /** Absent where the result is not of the present data. */
  cost?: CompleteCaseCost;
}

/** What every section is written from. */
export interface Context {
  dataset: Dataset;
  settings: ReportSettings;
  /** The columns that any analysis uses; with no analysis, all that were profiled. */
  columns: Column[];
  /** Of `columns`. Its test of MCAR and the candidates for predictors are the whole file's. */
  profile: Profile;
  /** The primary one first. */
  analyses: Analysis[];
  /** Those that are one run of a method, not a procedure. */
  fits: Analysis[];
  /** The one that the methods paragraph and the diagram describe. */
  lead?: Analysis;
  threshold: Threshold;
  screen: Screen;
}

export function contextOf(input: ReportInput): Context {
  const { dataset, results } = input;
  const settings = { ...DEFAULT_REPORT_SETTINGS, ...input.settings };
  const analyses = results
    .map((_, index) => analysisOf(input, index, settings))
    .sort((first, second) => Number(second.isPrimary) - Number(first.isPrimary));
  const fits = analyses.filter(({ result }) => !result.plan.procedure);
  const current = (some: Analysis[]): Analysis | undefined => some.find(({ isPrimary, stale }) => isPrimary || !stale);

  const used = columnsNamed(
    dataset,
    results.flatMap(({ plan }) => Object.values(plan.roles).flat()),
  );
  const profiled = input.profile.columns.map(({ name }) => name);
  const profile = used.length > 0 ? narrowed(input.profile, used) : input.profile;
  const threshold = new Threshold(settings.hideCountsUnder, totalsOf(dataset, analyses, profile));
  return {
    dataset,
    settings,
    columns: used.length > 0 ? used : columnsNamed(dataset, profiled),
    profile,
    analyses,
    fits,
    lead: current(fits) ?? fits.at(0) ?? analyses.at(0),
    threshold,
    screen: new Screen(threshold, threshold.active ? namesOf(dataset, results) : []),
  };
}

/** The numbers of the analyses that were run but are not in the report. */
export function unreported({ analyses, settings: { leftOut = [] } }: Context): number[] {
  return leftOut.filter((number) => !analyses.some((analysis) => analysis.number === number));
}

/** Whether the summary is printed, so that what it says need not be said again. */
export function hasSummary({ settings }: Context): boolean {
  return settings.sections.includes('summary');
}

export function fullName({ name, title }: Analysis): string {
  return `${name}: ${title}`;
}

export function labelOf({ columns }: Dataset, name: string): string {
  return columnLabel(columns.find((column) => column.name === name) ?? { name });
}

export function isKind({ result }: Analysis, kind: 'compare' | 'sensitivity' | 'trial'): boolean {
  return result.plan.procedure?.kind === kind;
}

function analysisOf({ dataset, results, ...input }: ReportInput, index: number, settings: ReportSettings): Analysis {
  const result = results[index];
  const number = input.numbers?.[index] ?? index + 1;
  const stale = input.stale?.[index];
  const columns = columnsNamed(dataset, Object.values({ ...result.plan.roles, auxiliary: [] }).flat());
  return {
    result,
    number,
    name: `Result ${number}`,
    title: `${titleOf(result, dataset)}${stale ? ' (out of date)' : ''}`,
    isPrimary: number === settings.primary,
    stale,
    command: input.commands?.[index],
    note: input.notes?.[index]?.trim(),
    columns,
    cost: stale || columns.length === 0 ? undefined : completeCaseCost(columns),
  };
}

function titleOf({ plan: { procedure }, method }: Result, dataset: Dataset): string {
  if (!procedure) return method.title;
  if (procedure.kind === 'sensitivity') return `Tipping point for ${labelOf(dataset, procedure.column)}`;
  return procedure.kind === 'compare' ? 'Comparison of methods' : 'Trial of methods on these data';
}

function columnsNamed({ columns }: Dataset, names: readonly string[]): Column[] {
  const wanted = new Set(names);
  return columns.filter(({ name }) => wanted.has(name));
}

function narrowed({ mcarTest, mcarTestAbsent, predictors }: Profile, columns: Column[]): Profile {
  const names = new Set(columns.map(({ name }) => name));
  return {
    ...structureOf(columns),
    mcarTest,
    mcarTestAbsent,
    predictors: predictors && {
      ...predictors,
      columns: predictors.columns.filter(({ column }) => names.has(column.name)),
    },
  };
}

/** The counts from which a reader would subtract, the most needed first. */
function totalsOf({ rowCount, preparation = [] }: Dataset, analyses: Analysis[], profile: Profile): number[] {
  return [
    rowCount,
    ...preparation.map(({ rowsBefore }) => rowsBefore),
    ...analyses.flatMap(({ result, cost }) => [
      result.rowsRead,
      result.rowsUsed,
      rowsInFit(result),
      ...result.comparisons.map(({ rowsUsed }) => rowsUsed),
      cost?.complete ?? 0,
    ]),
    profile.completeRows,
  ];
}

function namesOf({ source, columns }: Dataset, results: readonly Result[]): string[] {
  return [
    source.fileName,
    ...columns.flatMap((column) => {
      const levels = isFactor(column) ? column.levels.map((_, level) => levelLabel(column, level)) : [];
      return [column.name, columnLabel(column), ...levels.map((level) => `${columnLabel(column)}: ${level}`)];
    }),
    ...results.flatMap(({ model, estimates }) => [
      model?.outcome ?? '',
      ...estimates.flatMap(({ label, term }) => [label, term]),
    ]),
  ];
}
