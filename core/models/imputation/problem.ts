import { refusal, Refusal, warning, type Problem } from '../../common/refusal';
import { formatPercent, listOf, quotedList } from '../../common/words';
import { completeRows, isFactor, levelLabel, type Column } from '../../table/column';
import { observedLevels } from '../design-matrix';
import type { ModelDescription } from '../findings';
import { pairOverlaps } from '../pair-overlaps';
import { checkRegression } from '../regression/checks';
import { prepareModel, type ModelColumns, type ModelOptions } from '../regression/prepare-model';
import { sampleAt, type ModelSample } from '../regression/sample';
import { columnsToImpute, imputableSample, type ImputationColumn } from './columns';

/** What any imputer is asked to fill, and the model that is then fitted, if there is one. */
export interface ImputationProblem {
  columns: ImputationColumn[];
  /** Of the input. */
  rowCount: number;
  /** The rows of the input that `columns` span. Absent where they span all. */
  rows?: Int32Array;
  analysis?: {
    sample: ModelSample;
    model: ModelDescription;
    /** The outcome before it was coded for the model. */
    source?: Column;
  };
}

const MOSTLY_MISSING = 0.5;
/** Imputed values over all imputations, at 8 bytes each. */
const MOST_FILLS = 1e8;

/** From features alone, or from the roles of a regression or a Cox model. */
export function prepareImputation(
  { features, auxiliary, ...roles }: ModelColumns & { features: Column[]; auxiliary: Column[] },
  options: ModelOptions,
): ImputationProblem {
  if (features.length === 0) {
    const { sample: all, model } = prepareModel(roles, options);
    const { sample, rows, auxiliary: others } = imputableSample(all, auxiliary);
    if (rows?.length === 0) throw new Refusal('No row has both a time and an event. Choose other columns.');
    const analysis = { sample, model, source: roles.outcome };
    return { columns: columnsToImpute(sample, others), rowCount: all.outcome.values.length, rows, analysis };
  }
  if (roles.outcome || roles.time || roles.event || roles.predictors.length > 0) {
    throw new Refusal('Choose either features to fill, or a model with its predictors, but not both.');
  }
  const columns = [...features, ...auxiliary.map((column) => ({ ...column, part: 'auxiliary' as const }))];
  return { columns, rowCount: features[0].values.length };
}

/** What stops, or weakens, an analysis by `m` imputations, whatever makes them. */
export function checkImputation({ columns, analysis }: ImputationProblem, m: number): Problem[] {
  const incomplete = columns.filter(({ missingCount }) => missingCount > 0);
  if (!analysis && incomplete.length === 0) {
    const names = columns.map(({ name }) => name);
    return [refusal(`There is no gap to fill in ${quotedList(names, 'or')}. Choose columns that have gaps.`)];
  }
  const gaps = incomplete.reduce((total, { missingCount }) => total + missingCount, 0);
  if (gaps * m > MOST_FILLS) {
    const most = Math.floor(MOST_FILLS / gaps);
    return [refusal(`${m} imputations of these gaps would not fit in memory. Ask for at most ${most} (option "m").`)];
  }
  return [...(analysis ? checkModel(analysis.sample) : []), ...checkAmounts(incomplete), ...checkOverlaps(incomplete)];
}

/** Only rows with an outcome say anything about an effect; imputing the others must not seem to add to them. */
function checkModel(all: ModelSample): Problem[] {
  const oneSided =
    all.family === 'logistic' ? all.predictors.flatMap((column) => checkBothSides(all.outcome, column)) : [];
  if (oneSided.length > 0) return oneSided;
  if (all.outcome.missingCount === 0) return checkRegression(all, 'row', 't');
  const sample = sampleAt(all, completeRows([all.outcome]));
  const unseen = all.predictors.flatMap((column, index) => {
    const seen = isFactor(column) ? observedLevels(sample.predictors[index]) : [];
    const lost = isFactor(column) ? observedLevels(column).filter((level) => !seen.includes(level)) : [];
    if (lost.length === 0) return [];
    const message =
      `The outcome is missing wherever "${column.name}" is "${levelLabel(column, lost[0])}", so imputation cannot ` +
      'tell that level from the others. Merge it with another, or filter those rows out.';
    return [refusal(message, column.name)];
  });
  return unseen.length > 0 ? unseen : checkRegression(sample, 'row with an outcome', 't');
}

function checkBothSides(outcome: Column, predictor: Column): Problem[] {
  const isSeenAt = (side: number): boolean =>
    outcome.values.some((value, row) => value === side && !Number.isNaN(predictor.values[row]));
  const [without, withEvent] = [isSeenAt(0), isSeenAt(1)];
  if (without === withEvent) return [];
  const message =
    `"${predictor.name}" is observed only in rows ${withEvent ? 'with' : 'without'} the event, so no imputation can ` +
    'tell how it goes with the outcome. Remove it from the predictors.';
  return [refusal(message, predictor.name)];
}

function checkAmounts(incomplete: readonly Column[]): Problem[] {
  const sparse = incomplete.filter(({ missingCount, values }) => missingCount > MOSTLY_MISSING * values.length);
  if (sparse.length === 0) return [];
  const shares = sparse.map(
    ({ name, missingCount, values }) => `"${name}" (${formatPercent(missingCount / values.length)})`,
  );
  const message = `Most values of ${listOf(shares)} are missing, so the result leans heavily on the assumption about why.`;
  return [warning(message, ...sparse.map(({ name }) => name))];
}

function checkOverlaps(incomplete: Column[]): Problem[] {
  const apart = pairOverlaps(incomplete).filter(({ rows }) => rows === 0);
  if (apart.length === 0) return [];
  const pairs = apart.map(({ names }) => quotedList(names));
  const message =
    `No row has both ${listOf(pairs, 'or', 3)}, so how they go together in the imputations is arbitrary. ` +
    'Consider leaving one out.';
  return [warning(message, ...new Set(apart.flatMap(({ names }) => names)))];
}
