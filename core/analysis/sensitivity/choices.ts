import { observedMoments } from '../../compute/vector';
import { observedLevels, termsOf } from '../../models/design-matrix';
import { columnLabel, isFactor, levelLabel, type Column } from '../../table/column';
import type { Dataset } from '../../table/dataset';
import { findColumn } from '../../table/find-column';
import type { Plan, Sensitivity } from '../plan';

/** A column whose imputed values can be shifted. */
export interface ShiftableColumn {
  name: string;
  label: string;
  missingCount: number;
  /** Then delta is in log odds; otherwise it is in the column's own units. */
  binary: boolean;
  /** Of the observed values of a numeric column. */
  standardDeviation?: number;
  /** The default range of delta. */
  from: number;
  to: number;
}

/** What a form needs to set up a tipping point. */
export interface SensitivityChoices {
  /** The outcome first, then by falling number of gaps. The first is the default. */
  columns: ShiftableColumn[];
  terms: { term: string; label: string; column: string }[];
  /** The predictors and auxiliary columns that can serve as `within`. */
  groups: { column: string; label: string; levels: { level: string; label: string }[] }[];
}

const WIDEST_STANDARD_DEVIATIONS = 2;
const WIDEST_ODDS_MULTIPLIER = 10;

export function sensitivityChoices(dataset: Dataset, plan: Plan): SensitivityChoices {
  const [outcomes, predictors, auxiliary] = (['outcome', 'predictors', 'auxiliary'] as const).map((role) =>
    (plan.roles[role] ?? []).map((name) => findColumn(dataset, name)),
  );
  const logistic = plan.options?.family === 'logistic' || (plan.options?.event ?? null) !== null;
  const columns = [
    ...outcomes.map((column) => shiftable(column, logistic || isFactor(column))),
    ...predictors
      .filter((column) => !isFactor(column) || observedLevels(column).length === 2)
      .sort((first, second) => second.missingCount - first.missingCount)
      .map((column) => shiftable(column, isFactor(column))),
  ];
  return {
    columns: columns.filter(({ missingCount }) => missingCount > 0),
    terms: predictors.flatMap((predictor) =>
      termsOf(predictor).map(({ name, label }) => ({ term: name, label, column: predictor.name })),
    ),
    groups: [...predictors, ...auxiliary]
      .filter((column) => isFactor(column) && column.missingCount === 0)
      .map((column) => ({
        column: column.name,
        label: columnLabel(column),
        levels: observedLevels(column).map((level) => ({
          level: column.levels[level],
          label: levelLabel(column, level),
        })),
      })),
  };
}

function shiftable(column: Column, binary: boolean): ShiftableColumn {
  const described = { name: column.name, label: columnLabel(column), missingCount: column.missingCount, binary };
  if (binary) return { ...described, from: -Math.log(WIDEST_ODDS_MULTIPLIER), to: Math.log(WIDEST_ODDS_MULTIPLIER) };
  const { mean, standardDeviation } = observedMoments(column.values);
  const reach = WIDEST_STANDARD_DEVIATIONS * standardDeviation;
  // A concentration or a count cannot be shifted below zero on average.
  const downwards = column.values.some((value) => value < 0) ? reach : Math.min(reach, mean);
  const [from, to] = [-downwards, reach].map((end) => Number(end.toPrecision(2)));
  return { ...described, standardDeviation, from, to };
}

/** The shifted predictor's own coefficient; else that of the arm in which values are shifted; else the first. */
export function defaultTerm({ terms }: SensitivityChoices, { column, within }: Sensitivity): string | undefined {
  const found =
    terms.find((term) => term.column === column) ??
    terms.find(({ term }) => within && term === `${within.column}=${within.level}`) ??
    terms.find((term) => term.column === within?.column) ??
    terms.at(0);
  return found?.term;
}

/** The tipping point that needs no choice from the analyst. Undefined where no column can be shifted. */
export function defaultSensitivity(choices: SensitivityChoices): Sensitivity | undefined {
  if (choices.columns.length === 0) return undefined;
  const [{ name: column, from, to }] = choices.columns;
  const procedure = { kind: 'sensitivity', column, from, to } as const;
  return { ...procedure, term: defaultTerm(choices, procedure) };
}
