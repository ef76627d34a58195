import { rowOf, submatrix } from '../../compute/matrix';
import type { Random } from '../../compute/random';
import { addScaled, dot, range } from '../../compute/vector';
import { EPSILON, lossOf, solveDual, trainingSample, type Dual } from './svm-dual';
import { bestLevel, Encoding, isCategory, type Feature, type Filling, type Step } from './table';

/** The machine for one term of the encoding. Its slopes span all terms, and are zero on those of its own column. */
interface Machine {
  term: number;
  classifies: boolean;
  slopes: Float64Array;
  intercept: number;
}

const EFFORT = { tolerance: 1e-3, mostSweeps: 100 };

/**
 * opt.svm as derived (section 2.4): a linear machine for every term, complete or not, and each gap set to minimise its
 * row's loss over all of them. The cost is half the squared slopes plus C times all losses.
 */
export function linearStep(features: readonly Feature[], filling: Filling, c: number, random: Random): Step {
  const encoding = new Encoding(features, filling);
  const { x } = encoding;
  const rowViews = Array.from({ length: x.rows }, (_, row) => rowOf(x, row));
  const training = trainingSample(range(x.rows), random);
  const machines = features.flatMap((feature, position) =>
    encoding.terms[position].map((term): Machine => ({
      term,
      classifies: isCategory(feature),
      slopes: new Float64Array(x.columns),
      intercept: 0,
    })),
  );
  const duals = machines.map((): Dual => ({ weights: new Float64Array(training.length), intercept: 0 }));
  const costOf = (machine: Machine): number =>
    dot(machine.slopes, machine.slopes) / 2 + c * rowViews.reduce((total, row) => total + lossAt(machine, row), 0);

  function fit(position: number): void {
    const predictors = encoding.predictorsOf(position);
    const design = submatrix(x, training, predictors);
    const rows = Array.from(training, (_, index) => rowOf(design, index));
    const norms = rows.map((row) => dot(row, row));
    for (const term of encoding.terms[position]) {
      const slopes = new Float64Array(predictors.length);
      const { classifies } = machines[term];
      solveDual(
        { targets: submatrix(x, training, [term]).data, classifies, c, ...EFFORT },
        {
          at: (index) => dot(slopes, rows[index]),
          ownProduct: (index) => norms[index],
          add: (index, amount) => addScaled(slopes, amount, rows[index]),
        },
        duals[term],
      );
      const fresh = { term, classifies, slopes: new Float64Array(x.columns), intercept: duals[term].intercept };
      predictors.forEach((predictor, at) => (fresh.slopes[predictor] = slopes[at]));
      // An unfinished dual, or a sample of the rows, can give a worse machine than the last.
      if (costOf(fresh) < costOf(machines[term])) machines[term] = fresh;
    }
  }

  function bestCategory(position: number, row: number): number {
    const current = filling[position][row];
    const gains = features[position].levels.map((_, level) => {
      encoding.set(position, row, level);
      return -machines.reduce((total, machine) => total + lossAt(machine, rowViews[row]), 0);
    });
    return bestLevel(gains, current);
  }

  return () => {
    features.forEach((_, position) => fit(position));
    features.forEach((feature, position) => {
      const [term] = encoding.terms[position];
      for (const row of feature.gaps) {
        const value = isCategory(feature) ? bestCategory(position, row) : bestNumber(machines, rowViews[row], term);
        encoding.set(position, row, value);
      }
    });
    return machines.reduce((total, machine) => total + costOf(machine), 0);
  };
}

function lossAt({ term, classifies, slopes, intercept }: Machine, row: Float64Array): number {
  return lossOf(classifies, row[term], dot(slopes, row) + intercept);
}

/**
 * The row's loss is a sum of hinges max(0, height + slope t) in the move t of one cell. Its slope rises by |slope| at
 * each breakpoint, and the minimum is where it passes zero. Of several minima this takes the nearest.
 */
export function bestNumber(machines: readonly Machine[], row: Float64Array, term: number): number {
  const breakpoints: { at: number; rise: number }[] = [];
  let slope = 0;
  const hinge = (height: number, rate: number): void => {
    if (rate === 0) return;
    breakpoints.push({ at: -height / rate, rise: Math.abs(rate) });
    slope += Math.min(rate, 0);
  };
  for (const machine of machines) {
    const [target, prediction] = [row[machine.term], dot(machine.slopes, row) + machine.intercept];
    const rate = machine.term === term ? 1 : -machine.slopes[term];
    if (machine.classifies) hinge(1 - target * prediction, target * rate);
    else for (const side of [1, -1]) hinge(side * (target - prediction) - EPSILON, side * rate);
  }
  breakpoints.sort((first, second) => first.at - second.at);
  const flat = 1e-12;
  for (const { at, rise } of breakpoints) {
    const wasFlat = slope > -flat;
    slope += rise;
    if (wasFlat && at >= 0) break;
    if (slope > flat || (slope > -flat && at >= 0)) return row[term] + at;
  }
  return row[term];
}
