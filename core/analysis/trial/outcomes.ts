import type { Random } from '../../compute/random';
import { sum } from '../../compute/vector';
import { FAMILIES } from '../../models/family';
import type { Estimate } from '../../models/findings';
import { buildDesign, INTERCEPT } from '../../models/design-matrix';
import type { ModelSample } from '../../models/regression/sample';
import { baselineHazard } from '../../models/survival/risk-sets';
import type { Column } from '../../table/column';

/** New outcomes for real patients, from known coefficients: a plasmode simulation (Franklin et al. 2014). */

export interface DrawnResponse {
  outcome: Column;
  time?: Column;
}

/** Above this a count is drawn as a rounded normal with the same mean and variance. */
const LARGE_RATE = 200;

/** `sample` has no gaps. The function returned draws a response for each of the given rows of it. */
export function outcomeDrawer(
  sample: ModelSample,
  truth: readonly Estimate[],
): (rows: Int32Array, random: Random) => DrawnResponse {
  const predictors = linearPredictors(sample.predictors, truth);
  if (sample.family === 'cox') return survivalDrawer(sample.time, sample.outcome, predictors);

  const { family, outcome } = sample;
  const means = predictors.map(FAMILIES[family].mean);
  // The table's own residuals, since normal ones would favour the methods that assume them.
  const residuals = outcome.values.map((value, row) => value - means[row]);
  const draw = {
    linear: (mean: number, random: Random) => mean + residuals[random.integer(residuals.length)],
    logistic: (mean: number, random: Random) => Number(random.uniform() < mean),
    poisson: drawCount,
  }[family];
  const type = ({ linear: 'continuous', logistic: 'binary', poisson: 'count' } as const)[family];
  return (rows, random) => ({
    outcome: drawnColumn(
      outcome,
      type,
      Float64Array.from(rows, (row) => draw(means[row], random)),
    ),
  });
}

/** Without an intercept, they average zero. */
function linearPredictors(columns: Column[], truth: readonly Estimate[]): Float64Array {
  const { x, terms } = buildDesign(columns);
  const known = new Map(truth.map(({ term, estimate }) => [term, estimate]));
  const slopes = terms.map(({ name, scale }) => (name === INTERCEPT ? 0 : known.get(name)! * scale));
  const atMeans = known.has(INTERCEPT)
    ? known.get(INTERCEPT)! + sum(terms.map(({ name, centre }) => known.get(name)! * centre))
    : 0;
  return Float64Array.from({ length: x.rows }, (_, row) =>
    slopes.reduce((total, slope, k) => total + slope * x.data[row * x.columns + k], atMeans),
  );
}

function drawCount(rate: number, random: Random): number {
  if (rate > LARGE_RATE) return Math.round(rate + Math.sqrt(rate) * random.normal());
  let count = 0;
  for (let wait = -Math.log(random.uniform()); wait < rate; wait -= Math.log(random.uniform())) count++;
  return count;
}

/** T = H0^-1(E / risk) for an exponential E (Bender, Augustin and Blettner 2005). Censoring ignores the predictors. */
function survivalDrawer(time: Column, event: Column, predictors: Float64Array): ReturnType<typeof outcomeDrawer> {
  const risks = predictors.map(Math.exp);
  const eventTime = inverseHazard(time.values, event.values, risks);
  const censoringTime = inverseHazard(
    time.values,
    event.values.map((value) => 1 - value),
    risks.map(() => 1),
  );
  const end = time.values.reduce((latest, value) => Math.max(latest, value));
  return (rows, random) => {
    const [times, events] = [new Float64Array(rows.length), new Float64Array(rows.length)];
    rows.forEach((row, index) => {
      const occurs = eventTime(-Math.log(random.uniform()) / risks[row]);
      const leaves = Math.min(censoringTime(-Math.log(random.uniform())), end);
      times[index] = Math.min(occurs, leaves);
      events[index] = Number(occurs <= leaves);
    });
    return { outcome: drawnColumn(event, 'binary', events), time: drawnColumn(time, 'continuous', times) };
  };
}

/** The time at which Breslow's cumulative hazard, joined by straight lines, reaches a level; infinite if it never does. */
function inverseHazard(times: Float64Array, events: Float64Array, risks: Float64Array): (level: number) => number {
  const baseline = baselineHazard({ times, events }, risks);
  const knots = [{ time: 0, hazard: 0 }, ...baseline.times.map((time, k) => ({ time, hazard: baseline.hazards[k] }))];

  return (level) => {
    let [low, high] = [0, knots.length - 1];
    if (level >= knots[high].hazard) return Infinity;
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (knots[middle].hazard <= level) low = middle;
      else high = middle;
    }
    const share = (level - knots[low].hazard) / (knots[high].hazard - knots[low].hazard);
    return knots[low].time + share * (knots[high].time - knots[low].time);
  };
}

function drawnColumn({ name, label }: Column, type: Column['type'], values: Float64Array): Column {
  return { name, label, type, values, levels: type === 'binary' ? ['0', '1'] : [], missingCount: 0 };
}
