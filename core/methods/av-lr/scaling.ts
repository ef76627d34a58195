import type { Backend } from '../../compute/backend';
import { cholesky, solveUpper } from '../../compute/cholesky';
import { sigmoid } from '../../compute/distributions';
import { rowOf, submatrix, zeros, type Matrix } from '../../compute/matrix';
import { Random } from '../../compute/random';
import { freePositions, precisionFactor, type Equation, type Model } from './model';
import type { Variational } from './risk';
import { sampleRows, scoreInformation } from './sampled';

const ROWS_PER_PARAMETER = 10;

/**
 * A Cholesky factor in whose units the free parameters are about independent, each with a standard error of 1. It
 * comes from the scores of rows simulated from the model, since those of real outliers overstate the curvature manyfold.
 */
export function scalingOf(
  backend: Backend,
  { model, parameters, encoder }: Variational,
  table: Matrix,
  seed: number,
): Matrix {
  const copies = Math.ceil((ROWS_PER_PARAMETER * model.parameterCount) / table.rows);
  const simulated = simulateRows(model, parameters, table, copies, new Random(seed + 1));
  const information = scoreInformation(backend, sampleRows(model, encoder, parameters, simulated, seed), parameters);
  const free = freePositions(model);
  const block = submatrix(information, free, free);
  for (let cell = 0; cell < block.data.length; cell++) block.data[cell] /= copies;
  for (let index = 0; index < free.length; index++) block.data[index * free.length + index] += 1;
  return cholesky(block)!;
}

/** Keeps each row's complete terms, and its gaps in the columns whose recording is not modelled. */
function simulateRows(model: Model, parameters: Float64Array, table: Matrix, copies: number, random: Random): Matrix {
  const { known, numbers, at } = model.layout;
  const [outcome, ...recordings] = model.equations;
  const factor = precisionFactor(model, parameters);
  const simulated = zeros(copies * table.rows, table.columns);
  for (let row = 0; row < simulated.rows; row++) {
    const [real, v] = [rowOf(table, row % table.rows), rowOf(simulated, row)];
    const happens = ({ inputs, at: start }: Equation): boolean =>
      random.uniform() < sigmoid(inputs.reduce((logit, input, k) => logit + parameters[start + k] * v[input], 0));
    v.set(real);
    v.set(
      solveUpper(
        factor,
        new Float64Array(numbers).map(() => random.normal()),
      ),
      known,
    );
    for (let i = 0; i < known; i++) {
      for (let j = 0; j < numbers; j++) v[known + j] += v[i] * parameters[at.lambda + i * numbers + j];
    }
    v[v.length - 1] = Number(happens(outcome));
    const isGap = Array.from(real, Number.isNaN);
    for (const equation of recordings) isGap[equation.recorded!] = !happens(equation);
    for (let k = known; k < v.length; k++) if (isGap[k]) v[k] = NaN;
  }
  return simulated;
}
