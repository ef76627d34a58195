import { independentVariables, solveCholesky } from '../../compute/cholesky';
import { crossProduct, multiply, multiplyVector } from '../../compute/dense';
import { asColumn, columnOf, submatrix, zeros, type Matrix } from '../../compute/matrix';
import { midRanks } from '../../compute/order-statistics';
import { addScaled, observedMoments, range, valuesAt } from '../../compute/vector';
import { Refusal } from '../../common/refusal';
import { prepareResponse } from '../../models/regression/response';
import { factorOf, tableWithGaps } from '../../models/selection/gaps';
import { prepareSample, type Candidate, type Sample } from '../../models/selection/sample';
import { isFarFromNormal, standardise } from '../../models/selection/standardise';
import { columnLabel, isFactor, type Column } from '../../table/column';
import type { Options } from './options';

/** The analyst's columns, sorted into those that compete and those that are only adjusted for. */
export interface Contest {
  sample: Sample;
  binary: boolean;
  outcomeName: string;
  ranked: boolean;
  competitors: Candidate[];
  adjusters: Candidate[];
}

/** What a draw works on. Plain data, for other threads. */
export interface Problem {
  /** The adjusters' terms, then each competitor's standardised residual on them, with NaN in the gaps. */
  table: Matrix;
  adjusterTerms: number;
  /** 0 or 1 if binary; otherwise with mean 0 and variance 1. */
  y: Float64Array;
  binary: boolean;
}

export function isBinary(outcome: Column, { event }: Pick<Options, 'event'>): boolean {
  return isFactor(outcome) || event !== null;
}

export function prepareContest(
  { outcome, predictors }: { outcome: Column; predictors: Column[] },
  options: Options,
): Contest {
  const binary = isBinary(outcome, options);
  const response = binary ? prepareResponse(outcome, { family: 'logistic', event: options.event }) : undefined;
  const sample = prepareSample({ outcome: response?.column ?? outcome, predictors });
  return {
    sample,
    binary,
    outcomeName: response?.model.outcome ?? columnLabel(outcome),
    ranked: !binary && (options.ranks === 'always' || (options.ranks === 'auto' && isFarFromNormal(sample.y))),
    competitors: sample.candidates.filter(({ column }) => !isFactor(column)),
    adjusters: sample.candidates.filter(({ column }) => isFactor(column)),
  };
}

/** By least squares. A column that the earlier ones determine gets 0. */
export function leastSquares(x: Matrix, y: Float64Array): Float64Array {
  const gram = crossProduct(x);
  const kept = independentVariables(gram);
  const cross = multiply(asColumn(y), x, { transposeLeft: true }).data;
  const coefficients = new Float64Array(x.columns);
  solveCholesky(
    factorOf(submatrix(gram, kept, kept)),
    kept.map((j) => cross[j]),
  ).forEach((value, place) => (coefficients[kept[place]] = value));
  return coefficients;
}

export function poseProblem({ sample, binary, ranked, competitors, adjusters }: Contest): Problem {
  const all = tableWithGaps(sample);
  const rows = range(all.rows);
  const offered = adjusters.flatMap(({ positions }) => positions);
  // Nested factors repeat each other's terms.
  const given = independentVariables(crossProduct(submatrix(all, rows, offered))).map((place) => offered[place]);
  const table = submatrix(all, rows, [...given, ...competitors.map(({ positions }) => positions[0])]);
  const design = zeros(all.rows, given.length + 1);
  for (const row of rows)
    design.data.set([1, ...given.map((j) => all.data[row * all.columns + j])], row * design.columns);

  competitors.forEach(({ column: { name } }, index) => {
    const position = given.length + index;
    const values = columnOf(table, position);
    const seen = rows.filter((row) => !Number.isNaN(values[row]));
    const slopes = leastSquares(submatrix(design, seen, range(design.columns)), valuesAt(values, seen));
    addScaled(values, -1, multiplyVector(design, slopes));
    const { standardDeviation } = observedMoments(values);
    if (!(standardDeviation > 1e-6)) {
      const message = `"${name}" can be worked out from the categorical predictors in the rows that have it. Remove it, or them.`;
      throw new Refusal(message, [name]);
    }
    values.forEach((value, row) => (table.data[row * table.columns + position] = value / standardDeviation));
  });
  const y = binary ? sample.outcome.values : ranked ? standardise(midRanks(sample.y)) : sample.y;
  return { table, adjusterTerms: given.length, y, binary };
}
