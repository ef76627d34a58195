import { Refusal } from '../../common/refusal';
import { quotedList } from '../../common/words';
import type { Column } from '../../table/column';

/** The paper's "modalities": columns that are recorded together or not at all. Any other column is a block of its own. */

export interface Blocks {
  /** Those of two or more columns, each in name order. */
  blocks: string[][];
  /** Of those that the analyst named, the ones that some row has in part. */
  split: string[][];
}

function haveSameGaps(first: Column, second: Column): boolean {
  if (first.missingCount !== second.missingCount) return false;
  return first.values.every((value, row) => Number.isNaN(value) === Number.isNaN(second.values[row]));
}

/** `named` are the analyst's blocks. With `find`, other incomplete columns that have the same gaps are joined too. */
export function chooseBlocks(
  columns: readonly Column[],
  named: readonly (readonly string[] | null)[],
  find: boolean,
): Blocks {
  const stated = named.map((names) => columns.filter(({ name }) => names?.includes(name)));
  const taken = stated.flat();
  const twice = [...new Set(taken.filter((column, place) => taken.indexOf(column) < place))].map(({ name }) => name);
  if (twice.length > 0)
    throw new Refusal(`A column can be in one block only. Take ${quotedList(twice)} out of the others.`, twice);

  const found: Column[][] = [];
  for (const column of find ? columns : []) {
    if (column.missingCount === 0 || taken.includes(column)) continue;
    const block = found.find(([first]) => haveSameGaps(first, column));
    if (block) block.push(column);
    else found.push([column]);
  }
  const isWhole = ([first, ...others]: Column[]): boolean => others.every((other) => haveSameGaps(first, other));
  const namesOf = (blocks: Column[][]): string[][] =>
    blocks
      .filter((block) => block.length > 1)
      .map((block) => block.map(({ name }) => name).sort())
      .sort(([first], [second]) => (first < second ? -1 : 1));
  return {
    blocks: namesOf([...stated.filter(isWhole), ...found]),
    split: namesOf(stated.filter((block) => !isWhole(block))),
  };
}

/** Every block, the single columns too, as positions in `names`. */
export function positionsOf(names: readonly string[], blocks: readonly (readonly string[])[]): number[][] {
  const byBlock = new Map<unknown, number[]>();
  names.forEach((name, position) => {
    const key = blocks.find((block) => block.includes(name)) ?? position;
    byBlock.set(key, [...(byBlock.get(key) ?? []), position]);
  });
  return [...byBlock.values()];
}
