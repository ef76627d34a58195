import type { Backend } from '../../compute/backend';
import type { Matrix } from '../../compute/matrix';
import { meanFilled, observedCells } from './gaps';

/** Fewer shared rows give a large correlation by chance. */
const FEWEST_SHARED_ROWS = 15;

/** Each over the rows that have both columns, about their overall means; 0 where those rows are too few. */
export function pairwiseCorrelations(backend: Backend, table: Matrix): Matrix {
  const size = table.columns;
  const [{ x }, observed] = [meanFilled(table), observedCells(table)];
  const overlaps = backend.crossProduct(observed).data;
  const squared = { ...x, data: x.data.map((value) => value * value) };
  const squares = backend.multiply(squared, observed, { transposeLeft: true }).data;
  const data = backend.crossProduct(x).data.map((product, at) => {
    const scale = Math.sqrt(squares[at] * squares[(at % size) * size + Math.floor(at / size)]);
    return overlaps[at] >= FEWEST_SHARED_ROWS && scale > 0 ? product / scale : 0;
  });
  return { rows: size, columns: size, data };
}

export interface CorrelatedGroup<Item> {
  members: Item[];
  largest: number;
}

/** Items that are joined, directly or through others, by a correlation beyond `limit` between any of their terms. */
export function correlatedGroups<Item extends { positions: number[] }>(
  items: readonly Item[],
  { columns: size, data }: Matrix,
  limit: number,
): CorrelatedGroup<Item>[] {
  const between = (first: Item, second: Item): number =>
    Math.max(...first.positions.flatMap((j) => second.positions.map((k) => Math.abs(data[j * size + k]))));
  const waiting = new Set(items);
  const groups: CorrelatedGroup<Item>[] = [];
  for (const first of waiting) {
    const group = { members: [first], largest: 0 };
    for (const member of group.members) {
      waiting.delete(member);
      for (const other of items) {
        const correlation = other === member ? 0 : between(member, other);
        if (correlation <= limit) continue;
        group.largest = Math.max(group.largest, correlation);
        if (waiting.delete(other)) group.members.push(other);
      }
    }
    if (group.members.length > 1) groups.push(group);
  }
  return groups;
}
