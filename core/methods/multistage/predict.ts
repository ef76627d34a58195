import { formatSignificant } from '../../common/words';
import type { Backend } from '../../compute/backend';
import { multiplyVector } from '../../compute/dense';
import { sortedQuantile, weightedQuantiles } from '../../compute/order-statistics';
import { sum } from '../../compute/vector';
import { columnLabel, type Column } from '../../table/column';
import { INTERCEPT } from '../../models/design-matrix';
import type { Exhibit } from '../../models/exhibit';
import type { Estimate, Findings } from '../../models/findings';
import type { SurvivalSample } from '../../models/regression/sample';
import { scoreRows, scoringFindings, type Scorer } from '../../models/regression/scoring';
import { breslowBaseline, type SurvivalRows } from '../../models/survival/cox';
import type { Baseline } from '../../models/survival/risk-sets';

/** A Cox model's linear predictor is the log cumulative hazard at the horizon. */
type Parameters = Scorer & { isCox?: boolean };

const PERCENTILES = { 'Low risk': 0.1, 'Median risk': 0.5, 'High risk': 0.9 };
const CURVE_POINTS = 60;

function asRisks([prediction, ...others]: Column[]): Column[] {
  return [{ ...prediction, values: prediction.values.map((value) => -Math.expm1(-Math.exp(value))) }, ...others];
}

export function predictRows(parameters: Parameters, columns: Column[]): Column[] {
  const outputs = scoreRows(parameters, columns);
  return parameters.isCox ? asRisks(outputs) : outputs;
}

/** Signed weights can make the estimate fall, which no cumulative hazard does, so this is its greatest value so far. */
function hazardAt({ times, hazards }: Baseline, time: number): number {
  let most = 0;
  for (let index = 0; index < times.length && times[index] <= time; index++) most = Math.max(most, hazards[index]);
  return most;
}

export interface CoxFit {
  rows: SurvivalRows;
  /** Standardised. */
  coefficients: Float64Array;
  estimates: Estimate[];
  /** The linear predictor in the file's units at x = 0 of the standardised design. */
  centre: number;
}

/** Predicted curves, and each patient's risk by `horizon`, from Breslow's baseline. */
export function survivalFindings(
  backend: Backend,
  sample: SurvivalSample,
  { rows, coefficients, estimates, centre }: CoxFit,
  horizon: number | null,
): Pick<Findings, 'fitted' | 'rowOutputs' | 'exhibits' | 'details' | 'warnings'> {
  const baseline = breslowBaseline(backend, rows, coefficients);
  const time = horizon ?? sortedQuantile(sample.time.values.toSorted(), 0.5);
  const logHazard = Math.log(Math.max(hazardAt(baseline, time), Number.MIN_VALUE));
  const intercept = { term: INTERCEPT, label: 'Intercept', estimate: logHazard - centre };
  const { outcome, predictors } = sample;
  const scored = scoringFindings(
    backend,
    { family: 'linear', outcome, predictors },
    [intercept, ...estimates],
    predictors,
  );
  const empty =
    'Late in follow-up the negative weights of the multiply robust fit outweigh the rest. Compare it with regression ' +
    'adjustment, and do not rely on the ends of the predicted curves.';
  return {
    fitted: { inputs: scored.fitted!.inputs, parameters: { ...(scored.fitted!.parameters as Scorer), isCox: true } },
    rowOutputs: asRisks(scored.rowOutputs),
    exhibits: [
      survivalCurves(sample, baseline, weightedPercentiles(multiplyVector(rows.x, coefficients), rows.weights!)),
    ],
    details: [
      {
        label: 'Exported prediction',
        value: `Risk of the event by ${columnLabel(sample.time)} = ${formatSignificant(time)}`,
      },
    ],
    warnings: baseline.emptyRiskSets > 0 ? [empty] : [],
  };
}

function weightedPercentiles(values: Float64Array, weights: Float64Array): number[] {
  const total = sum(weights);
  const levels = Object.values(PERCENTILES).map((share) => share * total);
  return weightedQuantiles(values, weights, levels);
}

function survivalCurves({ time }: SurvivalSample, baseline: Baseline, predictors: number[]): Exhibit {
  const last = baseline.times[baseline.times.length - 1];
  const grid = Array.from({ length: CURVE_POINTS + 1 }, (_, step) => last * (step / CURVE_POINTS));
  const hazards = grid.map((at) => hazardAt(baseline, at));
  return {
    kind: 'plot',
    title: 'Predicted survival',
    caption:
      'The chance of being free of the event, for patients at the 10th, 50th and 90th percentiles of predicted risk.',
    countFree: true,
    x: { title: columnLabel(time) },
    y: { title: 'Free of the event', format: 'percent', domain: [0, 1] },
    series: Object.keys(PERCENTILES).map((name, index) => ({
      name,
      mark: 'line',
      points: grid.map((x, step) => ({ x, y: Math.exp(-hazards[step] * Math.exp(predictors[index])) })),
    })),
  };
}
