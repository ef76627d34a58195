import { buildDesign, type Design } from '../../models/design-matrix';
import type { Column } from '../../table/column';

/** What is hidden as one: a column with all its dummies, and any other column with exactly the same gaps. */
export interface Unit {
  names: string[];
  /** Of its terms in the design. */
  positions: number[];
  missingCount: number;
}

/** One byte per unit: 1 where it is missing or hidden. */
export type Mask = Uint8Array;

export interface IncompleteDesign extends Design {
  predictors: readonly Column[];
  /** Only the incomplete columns make units. */
  units: Unit[];
  /** The rows' masks, one after another. */
  missing: Uint8Array;
}

export function buildIncompleteDesign(predictors: readonly Column[]): IncompleteDesign {
  const design = buildDesign(predictors);
  const units: Unit[] = [];
  const representatives: Column[] = [];
  predictors.forEach((column, index) => {
    if (column.missingCount === 0) return;
    let unit = representatives.findIndex((other) => haveSameGaps(column, other));
    if (unit < 0) {
      unit = representatives.push(column) - 1;
      units.push({ names: [], positions: [], missingCount: column.missingCount });
    }
    units[unit].names.push(column.name);
    units[unit].positions.push(...design.positions[index]);
  });

  const missing = new Uint8Array(design.x.rows * units.length);
  representatives.forEach(({ values }, unit) => {
    for (let row = 0; row < values.length; row++) if (Number.isNaN(values[row])) missing[row * units.length + unit] = 1;
  });
  return { ...design, predictors, units, missing };
}

function haveSameGaps(first: Column, second: Column): boolean {
  return (
    first.missingCount === second.missingCount &&
    first.values.every((value, row) => Number.isNaN(value) === Number.isNaN(second.values[row]))
  );
}

/** A view: do not write to it. */
export function maskOf({ missing, units }: IncompleteDesign, row: number): Mask {
  return missing.subarray(row * units.length, (row + 1) * units.length);
}

/** Equal for equal masks. A number where the bits fit one, since numbers are much quicker keys. */
export function maskKey(mask: Mask): number | string {
  if (mask.length > 52) return mask.join('');
  let key = 0;
  for (let unit = 0; unit < mask.length; unit++) key = 2 * key + mask[unit];
  return key;
}

/** For each position in the design, its unit, or -1 if it is always observed. */
export function unitByPosition({ x, units }: IncompleteDesign): Int32Array {
  const owners = new Int32Array(x.columns).fill(-1);
  units.forEach(({ positions }, unit) => positions.forEach((position) => (owners[position] = unit)));
  return owners;
}
