import type { Random } from '../../compute/random';
import { range } from '../../compute/vector';
import { createWorkspace, paddedRows, QUERIES, storedIndex } from './kernels';
import { lossOf, solveDual, trainingSample, type Dual, type Expansion } from './svm-dual';
import { bestLevel, Encoding, isCategory, type Feature, type Filling, type Step } from './table';

export interface RadialSettings {
  c: number;
  /** The kernel is exp(-gamma |x - x'|^2 / predictors). */
  gamma: number;
  /** Whether rows whose target is imputed train its model too, as in the paper. */
  trainOnImputed: boolean;
}

/** Each round carries on from the last one's weights, so no single round needs to finish. */
const EFFORT = { tolerance: 1e-3, mostSweeps: 30 };

/** opt.svm with a radial kernel: each gap takes its own column's prediction. The cost is that of those machines. */
export function radialStep(
  features: readonly Feature[],
  filling: Filling,
  settings: RadialSettings,
  random: Random,
): Step {
  const encoding = new Encoding(features, filling);
  const { rows: rowCount, columns: width, data } = encoding.x;
  const models = features.flatMap((feature, position) => {
    if (feature.gaps.length === 0) return [];
    const rows = trainingSample(settings.trainOnImputed ? range(rowCount) : feature.observed, random);
    const duals = encoding.terms[position].map((): Dual => ({ weights: new Float64Array(rows.length), intercept: 0 }));
    return [{ feature, position, rows, duals }];
  });
  const most = paddedRows(Math.max(1, ...models.map(({ rows }) => rows.length)));
  const { kernels, arrays } = createWorkspace({
    panels: [Float32Array, most * width],
    queries: [Float32Array, QUERIES * width],
    kernel: [Float32Array, most * most],
    fitted: [Float32Array, most],
  });
  const { panels, queries, kernel, fitted } = arrays;
  const [kernelAddress, fittedAddress] = [kernel.byteOffset, fitted.byteOffset];

  function update({ feature, position, rows, duals }: (typeof models)[number]): number {
    const predictors = encoding.predictorsOf(position);
    const [count, padded] = [predictors.length, paddedRows(rows.length)];
    rows.forEach((row, index) => {
      for (let at = 0; at < count; at++) panels[storedIndex(count, index, at)] = data[row * width + predictors[at]];
    });
    /** Writes the kernel of four of `others`, from `first`, against the training rows. */
    const kernelRows = (address: number, others: Int32Array, first: number): void => {
      for (let query = 0; query < QUERIES; query++) {
        const start = others[Math.min(first + query, others.length - 1)] * width;
        for (let at = 0; at < count; at++) queries[at * QUERIES + query] = data[start + predictors[at]];
      }
      kernels.distances(address, queries.byteOffset, panels.byteOffset, padded, count, 0);
      kernels.decay(address, QUERIES * padded, settings.gamma / Math.max(count, 1));
    };
    for (let first = 0; first < rows.length; first += QUERIES)
      kernelRows(kernelAddress + 4 * first * padded, rows, first);

    const expansion: Expansion = {
      at: (index) => fitted[index],
      ownProduct: () => 1,
      add: (index, amount) => kernels.addMultiple(fittedAddress, kernelAddress + 4 * index * padded, padded, amount),
    };
    const classifies = isCategory(feature);
    let cost = 0;
    duals.forEach((dual, level) => {
      const term = encoding.terms[position][level];
      const targets = new Float64Array(rows.length).map((_, index) => data[rows[index] * width + term]);
      fitted.fill(0);
      solveDual({ targets, classifies, c: settings.c, ...EFFORT }, expansion, dual);
      targets.forEach((target, index) => {
        const loss = lossOf(classifies, target, fitted[index] + dual.intercept);
        cost += (dual.weights[index] * fitted[index]) / 2 + settings.c * loss;
      });
    });

    feature.gaps.forEach((row, gap) => {
      if (gap % QUERIES === 0) kernelRows(kernelAddress, feature.gaps, gap);
      const scores = duals.map((dual) => predict(dual, kernel, (gap % QUERIES) * padded));
      const level = scores.length === 1 ? Number(scores[0] > 0) : bestLevel(scores);
      encoding.set(position, row, classifies ? level : scores[0]);
    });
    return cost;
  }

  return () => models.reduce((cost, model) => cost + update(model), 0);
}

function predict({ weights, intercept }: Dual, kernel: Float32Array, offset: number): number {
  let total = intercept;
  for (let index = 0; index < weights.length; index++) total += weights[index] * kernel[offset + index];
  return total;
}
