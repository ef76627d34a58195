import { Refusal } from '../../common/refusal';
import type { Backend } from '../../compute/backend';
import { submatrix, zeros, type Matrix } from '../../compute/matrix';
import { addScaled, dot, range, sum } from '../../compute/vector';
import { FAMILIES } from '../../models/family';
import { solveSignedGlm } from '../../models/glm';
import { evaluateFeatures, type Feature } from '../../models/weighting/working-model';
import { discriminantLogOdds, leastSquares, residualSquares } from './least-squares';
import { designRows, productsOf } from './products';
import { positionsOf, type Pattern, type Subjects } from './subjects';
import { RESAMPLE_TOLERANCE } from './tolerance';

/** How the imputation model uses V: in products with the predictors, beside them, or not at all. */
export type OutcomeUse = 'interactions' | 'main' | 'none';

/** One missing term given those before it: a number's mean, or the log odds of a level against the later ones and the first. */
export interface Link {
  position: number;
  /** Of a level: the position of its factor's first term. */
  factorStart?: number;
  features: Feature[];
  coefficients: Float64Array;
  /** Of a number: its residual SD in each outcome group. */
  deviations?: Float64Array;
}

/** A level with fewer rows to a coefficient has no interactions, and with fewer still a unit normal prior on each slope. */
const ROWS_PER_COEFFICIENT = 3;
const SLIGHT_RIDGE = 0.01;
const NEVER = 40;

/**
 * p(x_mis | x_r, V) as a chain of regressions on the complete rows, the factors first. Returns a function of the rows'
 * weights, which gives each pattern's links. A `discriminant` takes a level's log odds from least squares, as linear
 * discriminant analysis does, so that hundreds of small patterns need no pass over the rows.
 */
export function prepareChains(
  backend: Backend,
  subjects: Subjects,
  use: OutcomeUse,
): (weights: Float64Array) => (pattern: Pattern, discriminant: boolean) => Link[] {
  const { design, width, outcomeTerms, complete, groups, factors } = subjects;
  const outcome = use === 'none' ? [] : outcomeTerms;
  // A term's own feature is at its position in the design.
  const features = [
    ...productsOf(subjects, [...range(width), ...outcome], [0]),
    ...productsOf(subjects, [...range(width).subarray(1)], use === 'interactions' ? outcome : []),
  ];
  const x = evaluateFeatures(features, designRows(subjects, complete));
  const isOn = (row: number, position: number): boolean => x.data[row * x.columns + position] > 0;
  const groupCount = use === 'interactions' ? subjects.groupCount : 1;
  const groupRows = Array.from({ length: groupCount }, (_, group) =>
    range(x.rows).filter((index) => groupCount === 1 || groups[complete[index]] === group),
  );
  const groupDesigns = groupRows.map((rows) => (groupCount === 1 ? x : submatrix(x, rows, range(x.columns))));
  const firstFits = new Map<string, { chosen: number[]; ridge: number; start: Float64Array }>();

  return (weights) => {
    const byGroup = groupRows.map((rows, group) =>
      backend.crossProduct(
        groupDesigns[group],
        Float64Array.from(rows, (index) => weights[index]),
      ),
    );
    const products = zeros(x.columns, x.columns);
    for (const { data } of byGroup) addScaled(products.data, 1, data);
    const [links, levelProducts] = [new Map<string, Link>(), new Map<number, Matrix>()];

    function numberLink(position: number, chosen: number[]): Link {
      const coefficients = leastSquares(products, chosen, position);
      const deviations = Float64Array.from({ length: subjects.groupCount }, (_, group) => {
        const own = byGroup[groupCount > 1 ? group : 0];
        const df = Math.max(own.data[0] - chosen.length / groupCount, 1);
        return Math.sqrt(residualSquares(own, chosen, position, coefficients) / df);
      });
      return { position, features: chosen.map((at) => features[at]), coefficients, deviations };
    }

    function levelLink(position: number, factorStart: number, all: number[], key: string, discriminant: boolean): Link {
      const [open, y] = [weights.slice(), new Float64Array(x.rows)];
      for (let row = 0; row < x.rows; row++) {
        for (let earlier = factorStart; earlier < position; earlier++) if (isOn(row, earlier)) open[row] = 0;
        y[row] = Number(isOn(row, position));
      }
      const [cases, rows] = [dot(open, y), sum(open)];
      const rarer = Math.min(cases, rows - cases);
      const link = (chosen: number[], coefficients: Float64Array): Link => ({
        position,
        factorStart,
        features: chosen.map((at) => features[at]),
        coefficients,
      });
      if (!(rarer > 1e-9 * rows)) return link([0], Float64Array.of(cases > rows / 2 ? NEVER : -NEVER));

      const first = firstFits.get(key);
      const isSparse = (some: number[]): boolean => rarer < ROWS_PER_COEFFICIENT * some.length;
      const chosen = first?.chosen ?? (isSparse(all) ? all.filter((at) => features[at].positions[1] === 0) : all);
      const ridge = first?.ridge ?? (isSparse(chosen) ? 1 : SLIGHT_RIDGE);
      let coefficients: Float64Array | undefined;
      if (discriminant) {
        if (!levelProducts.has(position)) levelProducts.set(position, backend.crossProduct(x, open));
        const { scale } = design.terms[position];
        coefficients = discriminantLogOdds(levelProducts.get(position)!, chosen, position, scale, cases / rows);
      } else {
        const used = range(x.rows).filter((row) => open[row] > 0);
        const [outcomes, counts] = [y, open].map((values) => values.filter((_, row) => open[row] > 0));
        const settings = { ridge, ...(first && { start: first.start, tolerance: RESAMPLE_TOLERANCE }) };
        const sample = { x: submatrix(x, used, chosen), y: outcomes, weights: counts };
        coefficients = solveSignedGlm(backend, FAMILIES.logistic, sample, settings);
      }
      if (!coefficients) throw unfitted(design.terms[position].column!);
      if (!first) firstFits.set(key, { chosen, ridge, start: coefficients });
      return link(chosen, coefficients);
    }

    return ({ observed, missing }, discriminant) => {
      const given = new Set([0, ...positionsOf(subjects, observed)]);
      return missing
        .toSorted((first, second) => Number(factors[second]) - Number(factors[first]))
        .flatMap((source) => {
          const own = design.positions[source];
          const chosen = [...features.keys()].filter((at) => {
            const [term] = features[at].positions;
            return term >= width || given.has(term);
          });
          for (const position of own) given.add(position);
          return own.map((position) => {
            const key = `${position} ${discriminant} ${chosen.join()}`;
            const link =
              links.get(key) ??
              (factors[source] ? levelLink(position, own[0], chosen, key, discriminant) : numberLink(position, chosen));
            links.set(key, link);
            return link;
          });
        });
    };
  };
}

function unfitted(name: string): Refusal {
  return new Refusal(
    `"${name}" could not be modelled from the complete rows. Merge its rare levels, or leave it out.`,
    [name],
  );
}
