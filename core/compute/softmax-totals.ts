import type { SoftmaxTotals } from './backend';
import { zeros, type Matrix } from './matrix';

/** A class this unlikely adds nothing to a total, and its products could be denormal numbers, which are slow. */
const NEGLIGIBLE = 1e-30;

/** `Backend.softmaxTotals` in plain loops. */
export function softmaxTotals(x: Matrix, weights: Matrix, models: number): SoftmaxTotals {
  const { rows, columns, data } = x;
  const classes = weights.rows / models;
  const totals = zeros(weights.rows, columns);
  const logNormalisers = new Float64Array(models);
  const [w, t] = [weights.data, totals.data];
  const scores = new Float64Array(classes);
  const [places, values] = [new Int32Array(columns), new Float64Array(columns)];

  for (let row = 0; row < rows; row++) {
    // Indicators and gaps make many cells zero.
    let count = 0;
    for (let j = 0; j < columns; j++) {
      places[count] = j;
      values[count] = data[row * columns + j];
      if (values[count] !== 0) count++;
    }
    for (let model = 0; model < models; model++) {
      let largest = 0;
      for (let c = 0; c < classes; c++) {
        const offset = (c * models + model) * columns;
        let score = 0;
        for (let j = 0; j < count; j++) score += w[offset + places[j]] * values[j];
        scores[c] = score;
        if (score > largest) largest = score;
      }
      let total = Math.exp(-largest);
      for (let c = 0; c < classes; c++) total += scores[c] = Math.exp(scores[c] - largest);
      logNormalisers[model] += largest + Math.log(total);
      for (let c = 0; c < classes; c++) {
        const chance = scores[c] / total;
        if (chance < NEGLIGIBLE) continue;
        const offset = (c * models + model) * columns;
        for (let j = 0; j < count; j++) t[offset + places[j]] += chance * values[j];
      }
    }
  }
  return { totals, logNormalisers };
}
