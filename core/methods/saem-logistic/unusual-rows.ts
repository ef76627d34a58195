import { formatSignificant } from '../../common/words';
import { cholesky, logDeterminant, solveLower } from '../../compute/cholesky';
import { submatrix } from '../../compute/matrix';
import { range } from '../../compute/vector';
import type { Exhibit } from '../../models/exhibit';
import type { JointFit } from '../../models/joint-model/fit';
import type { Study } from '../../models/joint-model/study';
import { columnLabel, isFactor } from '../../table/column';

const SHOWN = 8;

/** The rows that the model finds least likely, which is how Jiang (2020, section 2.6.1) found errors of entry. */
export function unusualRows(fit: JointFit, study: Study): Exhibit {
  const logLikelihoods = rowLogLikelihoods(fit, study.rows.length);
  const ceiling = logLikelihoods.toSorted()[Math.min(SHOWN, logLikelihoods.length) - 1];
  const lowest = range(logLikelihoods.length)
    .filter((row) => logLikelihoods[row] <= ceiling)
    .sort((first, second) => logLikelihoods[first] - logLikelihoods[second])
    .slice(0, SHOWN);
  return {
    kind: 'table',
    title: 'The least likely rows',
    caption:
      'The rows that fit the model worst. Check them for errors of entry: being here is no reason to remove one.',
    patientLevel: true,
    columns: [
      { heading: 'Data row', format: 'text' },
      { heading: 'Most extreme value', format: 'text' },
      { heading: 'SDs from the mean', format: 'number' },
      { heading: 'Log-likelihood', format: 'number' },
    ],
    rows: Array.from(lowest, (row) => [
      String(study.rows[row] + 1),
      ...mostExtreme(fit, study, row),
      logLikelihoods[row].toFixed(1),
    ]),
  };
}

/** The fit conditions on complete numbers, but an error may lie in one, so their normal density is added here. */
function rowLogLikelihoods({ model: { layout, copies }, point, predictor }: JointFit, count: number): Float64Array {
  const numbers = range(layout.given).filter((position) => position > 0 && layout.terms[position].level === undefined);
  const lower = cholesky(submatrix(predictor.moments, numbers, numbers));
  if (!lower) throw new Error('the complete columns are collinear');
  const constant = logDeterminant(lower) + numbers.length * Math.log((2 * Math.PI) / count);
  const result = new Float64Array(count);
  const values: number[] = [];
  for (let unit = 0; unit < count; unit++) {
    for (let j = 0; j < numbers.length; j++)
      values[j] = copies.x.data[copies.starts[unit] * copies.x.columns + numbers[j]];
    let distance = 0;
    for (const z of solveLower(lower, values)) distance += count * z * z;
    result[copies.rows[unit]] = point.conditionals.logLikelihoods[unit] - (constant + distance) / 2;
  }
  return result;
}

function mostExtreme({ model }: JointFit, { predictors, inputs, rows }: Study, row: number): (string | null)[] {
  const [extreme] = predictors
    .flatMap((column, index) => {
      const [{ centre, scale }] = model.layout.termsByColumn[index];
      const z = (column.values[row] - centre) / scale;
      return isFactor(column) || Number.isNaN(z) ? [] : [{ z, input: inputs[index] }];
    })
    .sort((first, second) => Math.abs(second.z) - Math.abs(first.z));
  if (!extreme) return [null, null];
  return [`${columnLabel(extreme.input)}: ${formatSignificant(extreme.input.values[rows[row]])}`, extreme.z.toFixed(1)];
}
