import { rowOf, zeros } from '../../compute/matrix';
import type { Random } from '../../compute/random';
import { addScaled, sum } from '../../compute/vector';
import { expectTotals, type Batch } from './batch';
import { addTerm } from './totals';

/** Each row gives this share of its weight to all clusters alike, so that none starts empty or without spread. */
const SOFTENING = 0.1;
/** Scores this steep make a softmax choose the largest. */
const STEEPNESS = 1e4;

/** Each start's totals by cluster. Half give every row to the nearest of k random rows; half are random partitions. */
export function drawStarts(batch: Batch, k: number, count: number, random: Random): Float64Array[][] {
  if (k === 1) return [[batch.grandTotals]];
  const seeds = Array.from({ length: Math.ceil(count / 2) }, () => distinctRows(k, batch.sample.rowCount, random));
  const nearest = expectTotals(
    batch,
    seeds.map((rows) => rows.map((row) => nearnessWeights(batch, row))),
  );
  const partitions = Array.from({ length: count - seeds.length }, () => randomPartition(batch, k, random));
  return [...nearest.map(({ totals }) => totals), ...partitions].map((start) =>
    start.map((own) => own.map((total, at) => (1 - SOFTENING) * total + (SOFTENING / k) * batch.grandTotals[at])),
  );
}

function distinctRows(count: number, rowCount: number, random: Random): number[] {
  const rows = new Set<number>();
  while (rows.size < count) rows.add(random.integer(rowCount));
  return [...rows];
}

/** For standardised, mean-filled rows x and c, x.c - c.c / 2 is largest at the nearest c, and linear in x's statistics. */
function nearnessWeights({ sample, layout }: Batch, row: number): Float64Array {
  const weights = new Float64Array(layout.width);
  sample.features.forEach(({ kind, centre, scale, shares }, j) => {
    const value = sample.values[j][row];
    if (Number.isNaN(value)) return;
    if (kind === 'categorical') {
      const c = shares.map((share, level) => Number(level === value) - share);
      const inGap = -sum(c.map((entry) => entry * entry)) / 2;
      const constant = inGap + c[0] - sum(c.map((entry, level) => entry * shares[level]));
      addTerm(weights, layout, j, { inGap, constant, slopes: c.slice(1).map((entry) => entry - c[0]) });
    } else {
      const [origin, unit] = kind === 'count' ? [centre, scale] : [0, 1];
      const c = (value - origin) / unit;
      const inGap = (-c * c) / 2;
      addTerm(weights, layout, j, { inGap, constant: inGap - (c * origin) / unit, slopes: [c / unit] });
    }
  });
  return weights.map((weight) => STEEPNESS * weight);
}

function randomPartition({ backend, blocks, layout }: Batch, k: number, random: Random): Float64Array[] {
  const totals = zeros(k, layout.width);
  for (const block of blocks) {
    const members = zeros(k, block.rows);
    for (let row = 0; row < block.rows; row++) members.data[random.integer(k) * block.rows + row] = 1;
    addScaled(totals.data, 1, backend.multiply(members, block).data);
  }
  return Array.from({ length: k }, (_, cluster) => rowOf(totals, cluster));
}
