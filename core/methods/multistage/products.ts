import { submatrix, type Matrix } from '../../compute/matrix';
import { range } from '../../compute/vector';
import type { Feature } from '../../models/weighting/working-model';
import type { Subjects } from './subjects';

/** The product of each of the design's `terms` with each of `others`. Position 0, the intercept, leaves a term as it is. */
export function productsOf({ design }: Subjects, terms: readonly number[], others: readonly number[]): Feature[] {
  return others.flatMap((other) =>
    terms.map((term) => {
      const factors = [term, other].filter((position) => position > 0).map((position) => design.terms[position]);
      return {
        label: factors.map(({ label }) => label).join(' × '),
        columns: factors.flatMap(({ column }) => column ?? []),
        positions: [term, other],
      };
    }),
  );
}

export function designRows({ design: { x } }: Subjects, rows: Int32Array): Matrix {
  return submatrix(x, rows, range(x.columns));
}
