import { sigmoid } from '../../core/compute/distributions';
import { Random } from '../../core/compute/random';
import { datasetFromColumns } from '../../core/table/dataset';
import { factorColumn, numberColumn } from './columns';

export const PREDICTORS = ['age', 'marker', 'smoker', 'site', 'stage'];
/** Of age, marker, smoker=1, site=b, site=c, stage=2 and stage=3. */
export const SLOPES = [0.4, 0.5, 0.5, 0.3, -0.3, 0.25, 0.5];

function drawOutcome(family, predictor, random) {
  if (family === 'linear') return { y: predictor + random.normal() };
  if (family === 'logistic') return { y: Number(random.uniform() < sigmoid(predictor - 0.6)) };
  if (family === 'cox') {
    const [event, censoring] = [-Math.log(random.uniform()) / Math.exp(predictor - 1), 2 * random.uniform()];
    return { y: Number(event < censoring), time: Math.min(event, censoring) };
  }
  let count = -1;
  for (let waited = 0; waited < Math.exp(predictor - 1); count++) waited -= Math.log(random.uniform());
  return { y: count };
}

/**
 * A number, a binary, an unordered and an ordered factor, each missing in about a fifth of the rows with a chance that
 * depends on age and on the outcome. That is MAR, and biases a complete-case fit.
 */
export function simulateMixed(family, rows, seed) {
  const random = new Random(seed);
  const patients = Array.from({ length: rows }, () => {
    const age = random.normal();
    const marker = 0.4 * age + 0.9 * random.normal();
    const smoker = Number(random.uniform() < sigmoid(0.5 * marker - 0.3));
    const site = random.integer(3);
    const share = random.uniform();
    const latent = 0.5 * age + Math.log(share / (1 - share));
    const stage = Number(latent > -0.7) + Number(latent > 0.7);
    const terms = [age, marker, smoker, site === 1, site === 2, stage === 1, stage === 2];
    const outcome = drawOutcome(
      family,
      terms.reduce((total, term, k) => total + term * SLOPES[k], 0),
      random,
    );
    const hide = (value) => (random.uniform() < sigmoid(-2 + 0.5 * age + 0.9 * Math.min(outcome.y, 1.5)) ? NaN : value);
    return { ...outcome, age, marker: hide(marker), smoker: hide(smoker), site: hide(site), stage: hide(stage) };
  });
  const of = (name) => patients.map((patient) => patient[name]);
  const dataset = datasetFromColumns([
    family === 'logistic' || family === 'cox'
      ? factorColumn('y', of('y'))
      : numberColumn('y', of('y'), family === 'poisson' ? 'count' : 'continuous'),
    ...(family === 'cox' ? [numberColumn('time', of('time'))] : []),
    numberColumn('age', of('age')),
    numberColumn('marker', of('marker')),
    factorColumn('smoker', of('smoker')),
    factorColumn('site', of('site'), ['a', 'b', 'c']),
    { ...factorColumn('stage', of('stage'), ['1', '2', '3']), type: 'ordinal' },
  ]);
  const response = family === 'cox' ? { time: ['time'], event: ['y'] } : { outcome: ['y'] };
  return { dataset, roles: { ...response, predictors: PREDICTORS } };
}
