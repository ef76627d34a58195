import { plainText } from './fields';
import type { Variable } from './variables';

/** The variable of each column, by field name or else by label, whichever accounts for more of them. */
export function matchColumns(names: readonly string[], variables: readonly Variable[]): (Variable | undefined)[] {
  const byName = new Map(variables.map((variable) => [variable.name, variable]));
  const [named, labelled] = [names.map((name) => byName.get(name)), matchHeadings(names, variables)];
  return labelled.filter(Boolean).length > named.filter(Boolean).length ? labelled : named;
}

/**
 * Labels repeat from form to form, so a repeated one is placed by its neighbours, which an export keeps in the
 * dictionary's order. One that they do not settle stays unmatched.
 */
function matchHeadings(names: readonly string[], variables: readonly Variable[]): (Variable | undefined)[] {
  const positions = new Map<string, number[]>();
  variables.forEach(({ heading }, position) => {
    const key = keyOf(heading);
    positions.set(key, [...(positions.get(key) ?? []), position]);
  });
  const seen = new Set(names);
  const candidates = names.map((name) => {
    // A repeated name has been given a number, and a blank one its position.
    const unnumbered = name.replace(/ \(\d+\)$/, '');
    const heading = /^Column \d+$/.test(name) ? '' : seen.has(unnumbered) ? unnumbered : name;
    return positions.get(keyOf(name)) ?? positions.get(keyOf(heading)) ?? [];
  });

  const matched = new Array<number | undefined>(names.length).fill(undefined);
  const taken = new Set<number>();
  const settle = (column: number, options: number[]): void => {
    if (options.length !== 1 || matched[column] !== undefined || taken.has(options[0])) return;
    matched[column] = options[0];
    taken.add(options[0]);
  };
  const settleByNeighbours = (column: number): void => {
    if (matched[column] !== undefined || candidates[column].length < 2) return;
    const before = matched.findLast((position, at) => at < column && position !== undefined) ?? -1;
    const after = matched.find((position, at) => at > column && position !== undefined) ?? Infinity;
    const between = candidates[column].filter((position) => position > before && position < after);
    settle(column, between);
    const follows = between.filter((position) => matched[column - 1] === position - 1);
    const precedes = between.filter((position) => matched[column + 1] === position + 1);
    settle(column, [...new Set([...follows, ...precedes])]);
  };

  candidates.forEach((options, column) => settle(column, options));
  for (let count = 0; count < taken.size;) {
    count = taken.size;
    for (let column = 0; column < names.length; column++) settleByNeighbours(column);
    for (let column = names.length - 1; column >= 0; column--) settleByNeighbours(column);
  }
  return matched.map((position) => (position === undefined ? undefined : variables[position]));
}

/** REDCap changes the quotation marks and spaces of a label when it exports it. */
export function keyOf(label: string): string {
  return plainText(label)
    .replace(/[\s"'‘’“”]/g, '')
    .toLowerCase();
}
