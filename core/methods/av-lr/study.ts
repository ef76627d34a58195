import { Refusal } from '../../common/refusal';
import { skewness } from '../../compute/vector';
import { inModelOrder } from '../../models/joint-model/layout';
import type { Study } from '../../models/joint-model/study';
import { completeRows, isFactor, type Column } from '../../table/column';
import type { Mechanism } from '../vocabulary';
import { IGNORABLE, type Recording } from './model';
import type { Options } from './options';

/** With fewer gaps than this, the data say nothing of a column's own-value slope. */
export const FEWEST_GAPS = 10;
/** No selection leaves a normal column more skewed than this, the exponential's. The slope would run off to a cut-off. */
const IMPOSSIBLE_SKEW = 2;

function isTooSkewed({ values }: Column): boolean {
  return Math.abs(skewness(values)) > IMPOSSIBLE_SKEW;
}

/** The rows that have an outcome. A column whose only gaps were in the others is now complete. */
export function withOutcomeOnly(study: Study): Study {
  if (study.outcome.missingCount === 0) return study;
  const { outcome } = study.sample;
  if (outcome.values.length === 0) {
    throw new Refusal(`No row has a value of "${outcome.name}". Choose another outcome.`, [outcome.name]);
  }
  const predictors = inModelOrder(study.sample.predictors);
  return {
    ...study,
    rows: completeRows([study.outcome]).map((row) => study.rows[row]),
    outcome,
    predictors,
    sample: { ...study.sample, predictors },
    inputs: predictors.flatMap(({ name }) => study.inputs.filter((one) => one.name === name)),
  };
}

export function incompleteNumbers({ predictors }: Study): Study['predictors'] {
  return predictors.filter((column) => column.missingCount > 0 && !isFactor(column));
}

export function recordingOf(study: Study, options: Options, mechanism: Mechanism): Recording {
  if (mechanism !== 'mnar') return IGNORABLE;
  const columns = incompleteNumbers(study).filter(
    (column) =>
      options.mnarColumns?.includes(column.name) ??
      (options.slope !== null || (column.missingCount >= FEWEST_GAPS && !isTooSkewed(column))),
  );
  const isAll = options.recording === 'all';
  return {
    columns: columns.map(({ name }) => name),
    drivers: isAll ? study.predictors.map(({ name }) => name) : (options.drivers ?? []),
    byOutcome: isAll || options.recording === 'outcome',
    slope: options.slope,
  };
}

/** The options that state how values go missing, and so imply MNAR. */
export function statesRecording({ mnarColumns, drivers, recording, slope }: Options): boolean {
  return Boolean(mnarColumns?.length || drivers?.length) || recording !== 'own' || slope !== null;
}
