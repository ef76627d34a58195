import { refusal, warning, type Problem } from '../../common/refusal';
import { countOf, formatCount, listOf, quotedList } from '../../common/words';
import type { Backend } from '../../compute/backend';
import { plainBackend } from '../../compute/plain-backend';
import { isSkewed } from '../../models/joint-model/study';
import { checkMeasuredOutcome, checkSample, checkVarying } from '../../models/selection/checks';
import { correlatedGroups, pairwiseCorrelations, type CorrelatedGroup } from '../../models/selection/correlations';
import { tableWithGaps } from '../../models/selection/gaps';
import { prepareSample, type Candidate, type Sample } from '../../models/selection/sample';
import { isFactor, type Column } from '../../table/column';
import type { Options } from './options';

/** Each iteration inverts a matrix of this order. */
const MOST_TERMS = 1000;
export const HIGH_CORRELATION = 0.8;

/** Otherwise the correlations would slow the form, and their warning waits for the run. */
export const checksCorrelations = ({ terms }: Sample): boolean => terms.length <= 40;

export function checkSlope(columns: { outcome: Column; predictors: Column[] }, { variant, folds }: Options): Problem[] {
  if (folds === 1)
    return [refusal('Cross-validation (option "folds") needs at least 2 folds. Choose 0 to leave it out.')];
  const unusable = checkMeasuredOutcome(columns.outcome);
  if (unusable.length > 0) return unusable;
  const sample = prepareSample(columns);
  if (sample.terms.length > MOST_TERMS) {
    const message =
      `This method takes at most ${formatCount(MOST_TERMS)} terms, and there are ${formatCount(sample.terms.length)}. ` +
      'Use fewer predictors, or Robust Lasso-Zero.';
    return [refusal(message)];
  }
  const used = sample.candidates.map(({ column }) => column);
  return [
    ...checkVarying(sample, columns.predictors),
    ...checkSample(sample, columns.predictors),
    ...(variant === 'published' && used.some(({ missingCount }) => missingCount > 0) ? [warning(PUBLISHED)] : []),
    ...(checksCorrelations(sample) ? checkGroups(groupsIn(plainBackend, sample)) : []),
    ...warnOf(
      used.filter((column) => isFactor(column) && (column.levels.length > 2 || column.missingCount > 0)),
      'Each level is selected on its own, and any gaps are filled as if it were a number, in',
    ),
    ...warnOf(
      used.filter(isSkewed),
      'The gaps are filled as if the values were normal, but they are strongly skewed in',
    ),
  ];
}

const PUBLISHED =
  'SLOBE as published treats filled values as data, so it understates the noise and selects noise. In a simulation ' +
  'with 1,000 rows and 30% missing, about a third of its selections were false, against a target of a tenth, and its ' +
  'coefficients were too large. Use the corrected variant for anything you report.';

function warnOf(columns: Column[], lead: string): Problem[] {
  const names = columns.map(({ name }) => name);
  return names.length > 0 ? [warning(`${lead} ${quotedList(names)}.`, ...names)] : [];
}

export function groupsIn(backend: Backend, sample: Sample): CorrelatedGroup<Candidate>[] {
  if (sample.candidates.length < 2) return [];
  return correlatedGroups(sample.candidates, pairwiseCorrelations(backend, tableWithGaps(sample)), HIGH_CORRELATION);
}

export function checkGroups(groups: CorrelatedGroup<Candidate>[]): Problem[] {
  if (groups.length === 0) return [];
  const names = groups.map(({ members }) => members.map(({ column }) => column.name));
  const listed = listOf(
    names.map((group) => `(${quotedList(group)})`),
    'and',
    4,
  );
  const message =
    `Predictors are correlated beyond ${HIGH_CORRELATION} in ${countOf(groups.length, 'group')}: ${listed}. The wrong ` +
    'member may be selected, and the false discovery rate can then be three times its target. Consider keeping one of each.';
  return [warning(message, ...names.flat())];
}
