import { refusal, warning, type Problem } from '../../common/refusal';
import { countOf, formatCount, quotedList } from '../../common/words';
import { range, sum } from '../../compute/vector';
import { groupRows } from '../../models/groups';
import { checkRegression } from '../../models/regression/checks';
import { distinctValues } from '../../models/regression/response';
import { sampleAt } from '../../models/regression/sample';
import { checkLevelsAreSeen } from '../../models/weighting/complete-rows';
import { isFactor, type Column } from '../../table/column';
import { needsKernel, usesKernel } from './options';
import { readContacts, type Inputs } from './study';

const FEW_RECONTACTED = 10;
/** Past two axes the kernel sums cannot be binned, and cost the rows squared. */
const MOST_UNBINNED_ROWS = 3000;
const USE_LOGISTIC = 'choose the logistic model (option "missingnessModel")';

export function checkInputs(inputs: Inputs): Problem[] {
  const { outcome, predictors, recontacted: flag } = inputs.columns;
  const early = [...checkColumns(outcome, predictors), ...checkAssumption(inputs)];
  if (early.length > 0) return early;

  const { seen, recontacted } = readContacts(inputs);
  const responders = range(seen.length).filter((row) => seen[row] === 1);
  const levels = checkLevelsAreSeen(predictors, seen, `"${outcome.name}" recorded${flag ? ' at first contact' : ''}`);
  if (levels.length > 0) return levels;
  const sample = sampleAt({ family: 'linear', outcome, predictors }, responders);
  return [
    ...checkRegression(sample, 'row with an outcome'),
    ...checkModel(inputs, seen),
    ...(flag ? checkRecontacted(flag, sum(recontacted)) : []),
  ];
}

function checkColumns(outcome: Column, predictors: Column[]): Problem[] {
  const incomplete = predictors.filter(({ missingCount }) => missingCount > 0).map(({ name }) => name);
  if (incomplete.length > 0) {
    const message =
      `This method allows gaps in the outcome only, but ${quotedList(incomplete)} ` +
      `${incomplete.length > 1 ? 'have' : 'has'} some. Use Multiple imputation (MICE) and its sensitivity analysis.`;
    return [refusal(message, ...incomplete)];
  }
  if (distinctValues(outcome.values, 3).length === 3) return [];
  const message =
    `The outcome "${outcome.name}" has under three different values, but this method needs a measured outcome. ` +
    'Use Multiple imputation (MICE) and its sensitivity analysis.';
  return [refusal(message, outcome.name)];
}

function checkAssumption({ columns: { recontacted }, options, mechanism }: Inputs): Problem[] {
  const { oddsRatio, logOddsRatioSe } = options;
  if (recontacted && (oddsRatio !== null || logOddsRatioSe > 0)) {
    const message =
      `The odds ratio is estimated from the rows that "${recontacted.name}" marks. ` +
      'Leave out that column, or clear the odds ratio and its standard error.';
    return [refusal(message, recontacted.name)];
  }
  if (logOddsRatioSe > 0 && oddsRatio === null) {
    return [refusal('A standard error needs its odds ratio. State that too (option "oddsRatio").')];
  }
  if (mechanism === 'mnar') return [];
  if (recontacted) {
    const message = `"${recontacted.name}" serves to estimate a departure from MAR. Choose MNAR, or leave the column out.`;
    return [refusal(message, recontacted.name)];
  }
  if ((oddsRatio ?? 1) === 1 && logOddsRatioSe === 0) return [];
  return [refusal('Under MCAR or MAR the odds ratio is exactly 1. Choose MNAR, or clear it (option "oddsRatio").')];
}

function checkModel({ columns: { predictors }, options }: Inputs, seen: Float64Array): Problem[] {
  const factors = predictors.filter(isFactor);
  const numbers = predictors.length - factors.length;
  if (!usesKernel(options, numbers)) {
    const message =
      'The logistic model has no bandwidth and only the weighted ' +
      'estimator. Clear these options, or choose kernel smoothing (option "missingnessModel").';
    return needsKernel(options) ? [refusal(message)] : [];
  }

  const empty = groupRows(factors, seen.length).filter((rows) => !rows.some((row) => seen[row] === 1));
  if (empty.length > 0) {
    const names = factors.map(({ name }) => name);
    const message =
      `In ${countOf(empty.length, 'combination')} of ${quotedList(names)} no row has an outcome, so nobody can stand ` +
      `for those patients. Merge levels, or ${USE_LOGISTIC}.`;
    return [refusal(message, ...names)];
  }
  if (numbers <= 2) return [];
  const smoothing = `Smoothing over ${numbers} numeric predictors`;
  return seen.length > MOST_UNBINNED_ROWS
    ? [refusal(`${smoothing} takes at most ${formatCount(MOST_UNBINNED_ROWS)} rows. Use two, or ${USE_LOGISTIC}.`)]
    : [warning(`${smoothing} can leave half the bias of complete cases. Use two, or ${USE_LOGISTIC}.`)];
}

function checkRecontacted({ name }: Column, count: number): Problem[] {
  if (count >= FEW_RECONTACTED) return [];
  const message =
    `The odds ratio rests on only ${countOf(count, 'recontacted patient')}. With under ${FEW_RECONTACTED} it is ` +
    'unstable, and the intervals may be too narrow. Judge the result over the whole range of odds ratios.';
  return [warning(message, name)];
}
