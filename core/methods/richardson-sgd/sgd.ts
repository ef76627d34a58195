import { Refusal } from '../../common/refusal';
import type { Random } from '../../compute/random';
import { addScaled, dot, largestMagnitude, mean, range } from '../../compute/vector';
import type { GradientProblem } from './problem';
import type { Emit, Thinning } from './thinning';
import { fillVersion } from './versions';

export interface SgdSettings {
  epochs: number;
  batchSize: number;
  step: number | null;
  ridge: number;
}

export interface SgdRun {
  /** The mean of the iterates over the second half of the steps (Polyak and Juditsky 1992). */
  coefficients: Float64Array;
  /** The start, then the iterate after each epoch. */
  trace: Float64Array[];
  step: number;
  halvings: number;
}

const LOGISTIC_STEP = 0.25;
const MOST_HALVINGS = 12;
/** No standardised coefficient of a sound fit comes near this. */
const DIVERGED = 100;

/** The paper's algorithm (section 4), from zero, with fresh thinning at every visit. Halves the step if it diverges. */
export function runSgd(
  problem: GradientProblem,
  thinning: Thinning,
  settings: SgdSettings,
  random: Random,
  onProgress: (fraction: number) => void,
): SgdRun {
  const { family, y } = problem;
  // The loss curves in proportion to the variance function, which is at most 1/4 in a logistic model.
  const curvature = family.name === 'logistic' ? 0.25 : family.variance(mean(y));
  const firstStep = settings.step ?? (LOGISTIC_STEP * 0.25) / curvature;
  for (let halvings = 0; halvings <= MOST_HALVINGS; halvings++) {
    const step = firstStep / 2 ** halvings;
    const run = descend(problem, thinning, { ...settings, step }, random, onProgress);
    if (run) return { ...run, step, halvings };
  }
  throw new Refusal('The SGD diverged at every step size tried. Use the limit form, or a lower order.');
}

function descend(
  problem: GradientProblem,
  thinning: Thinning,
  { epochs, batchSize, step, ridge }: SgdSettings & { step: number },
  random: Random,
  onProgress: (fraction: number) => void,
): Pick<SgdRun, 'coefficients' | 'trace'> | undefined {
  const { rows, columns } = problem.design.x;
  const [w, average, gradient, version] = Array.from({ length: 4 }, () => new Float64Array(columns));
  const batches = Math.ceil(rows / batchSize);
  const averaged = Math.ceil((epochs * batches) / 2);
  const visits = range(rows);
  const trace = [w.slice()];
  let row = 0;
  const addGradient: Emit = (weight, hidden, imputedAs) => {
    fillVersion(problem, row, hidden, imputedAs, version);
    addScaled(gradient, weight * (problem.family.mean(dot(w, version)) - problem.y[row]), version);
  };

  for (let epoch = 0, stepsLeft = epochs * batches; epoch < epochs; epoch++) {
    random.shuffle(visits);
    for (let batch = 0; batch < batches; batch++, stepsLeft--) {
      // Batches of equal size, since a last one of a row or two would take a full step on noise.
      const [start, end] = [Math.floor((batch * rows) / batches), Math.floor(((batch + 1) * rows) / batches)];
      gradient.fill(0);
      for (let visit = start; visit < end; visit++) thinning.thin((row = visits[visit]), random, addGradient);
      for (let k = 0; k < columns; k++) w[k] -= step * (gradient[k] / (end - start) + (k > 0 ? ridge * w[k] : 0));
      if (!(largestMagnitude(w) < DIVERGED)) return undefined;
      if (stepsLeft <= averaged) addScaled(average, 1 / averaged, w);
    }
    trace.push(w.slice());
    onProgress((epoch + 1) / epochs);
  }
  return { coefficients: average, trace };
}
