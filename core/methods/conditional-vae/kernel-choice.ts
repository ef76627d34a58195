import { fromRows, type Matrix } from '../../compute/matrix';
import type { Random } from '../../compute/random';
import { range } from '../../compute/vector';
import type { EncodedTable } from '../../models/neural/layout';
import { columnLabel } from '../../table/column';
import { priorMeans } from './covariates';
import { defineKernel, type Kernel, type TermShape } from './kernel';
import type { Tables } from './model';

/** A product of more same-level indicators leaves almost no similar rows. */
export const MOST_IN_PRODUCT = 3;

export function isAdditive({ design, x }: Tables): boolean {
  return design.prior === 'longitudinal' || x.layout.slices.categorical.count > MOST_IN_PRODUCT;
}

/** One product over all covariates; or the sum of time, each covariate, time by each category, and the patient. */
export function chooseKernel(tables: Tables): Kernel {
  const { layout, columns } = tables.x;
  const own = layout.codecs.map(({ kind, width }, column): TermShape => {
    const [label, start] = [columnLabel(columns[column]), layout.offsets[column]];
    return kind === 'normal'
      ? { label, smooth: [start], categories: [] }
      : { label, smooth: [], categories: [{ start, width }] };
  });
  const product = (label: string, factors: TermShape[]): TermShape => ({
    label,
    smooth: factors.flatMap(({ smooth }) => smooth),
    categories: factors.flatMap(({ categories }) => categories),
  });
  if (!isAdditive(tables)) return defineKernel([product('All covariates together', own)]);

  const { time, patients } = tables.design;
  if (!time) return defineKernel(own);
  const ofTime = own[layout.indexOf(time.name)];
  const interactions = own
    .filter(({ categories }) => categories.length > 0)
    .map((term) => product(`${ofTime.label} by ${term.label}`, [ofTime, term]));
  return defineKernel([...own, ...interactions], patients ? [product('The patient’s own course', [ofTime])] : []);
}

const MOST_SAMPLED = 2000;
const LLOYD_PASSES = 10;

/** Centres from k-means (started as in k-means++), with a real level of each factor. Fewer if the rows are that alike. */
export function chooseInducingPoints(
  { layout, x, observed, rowCount }: EncodedTable,
  count: number,
  random: Random,
): Matrix {
  const means = priorMeans(layout);
  const owners = layout.codecs.flatMap(({ width }, column) => new Array<number>(width).fill(column));
  const points = Array.from(random.shuffle(range(rowCount)).subarray(0, MOST_SAMPLED), (row) =>
    means.map((mean, at) => (observed[row * layout.columnCount + owners[at]] ? x[row * layout.width + at] : mean)),
  );
  const distance = (a: number[], b: number[]): number =>
    a.reduce((total, value, at) => total + (value - b[at]) ** 2, 0);

  let centres = [points[0]];
  let gaps = points.map((point) => distance(point, points[0]));
  while (centres.length < count && gaps.some((gap) => gap > 0)) {
    let left = random.uniform() * gaps.reduce((total, gap) => total + gap, 0);
    const next = points.find((_, place) => (left -= gaps[place]) <= 0) ?? points[points.length - 1];
    centres.push(next);
    gaps = gaps.map((gap, place) => Math.min(gap, distance(points[place], next)));
  }
  for (let pass = 0; pass < LLOYD_PASSES; pass++) {
    const members = centres.map((): number[][] => []);
    for (const point of points) {
      const distances = centres.map((centre) => distance(point, centre));
      members[distances.indexOf(Math.min(...distances))].push(point);
    }
    centres = members
      .filter(({ length }) => length > 0)
      .map((own) => means.map((_, at) => own.reduce((total, point) => total + point[at], 0) / own.length));
  }

  layout.codecs.forEach(({ kind, width }, column) => {
    if (kind !== 'categorical') return;
    const start = layout.offsets[column];
    for (const centre of centres) {
      // The class most over-represented in the cluster, so that a rare one gets an inducing point too.
      const excess = Array.from(
        { length: width },
        (_, index) => centre[start + index] / Math.sqrt(means[start + index]),
      );
      centre.fill(0, start, start + width)[start + excess.indexOf(Math.max(...excess))] = 1;
    }
  });
  return fromRows(centres);
}
