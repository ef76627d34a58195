import type { Kernel } from './kernel-tilt';

/** Keys of boxes that lie this far apart collide, which costs time and changes no answer. */
const BOXES_ACROSS = 2 ** 15;
const AROUND = [0, -1, 1].flatMap((across) => [0, -1, 1].map((down) => across + down * BOXES_ACROSS));

/** How many non-responders have no responder within `reach` bandwidths. Only neighbouring boxes of that size are searched. */
export function countRemoteRows(seen: Float64Array, { axes, groups, bandwidth }: Kernel, reach: number): number {
  if (axes.length === 0) return 0;
  const radius = reach * bandwidth;
  const boxOf = (row: number): number =>
    Math.floor(axes[0][row] / radius) + (axes.length > 1 ? Math.floor(axes[1][row] / radius) * BOXES_ACROSS : 0);
  /** The responders of a box form a chain. */
  const next = new Int32Array(seen.length);
  function hasNeighbour(row: number, head = -1): boolean {
    for (let other = head; other >= 0; other = next[other]) {
      let squares = 0;
      for (const axis of axes) squares += (axis[other] - axis[row]) ** 2;
      if (squares <= radius ** 2) return true;
    }
    return false;
  }

  let count = 0;
  for (const rows of groups) {
    const heads = new Map<number, number>();
    for (const row of rows) {
      if (!seen[row]) continue;
      const box = boxOf(row);
      next[row] = heads.get(box) ?? -1;
      heads.set(box, row);
    }
    for (const row of rows) {
      if (!seen[row] && !AROUND.some((step) => hasNeighbour(row, heads.get(boxOf(row) + step)))) count++;
    }
  }
  return count;
}
