import { Refusal } from '../common/refusal';
import { quotedList } from '../common/words';

/** The column with exactly this name. Otherwise refuses, offering the names that come nearest. */
export function findColumn<Named extends { name: string; label?: string }>(
  table: { readonly columns: readonly Named[] },
  name: string,
): Named {
  const found = table.columns.find((column) => column.name === name);
  if (found) return found;

  const near = table.columns
    .map((column) => ({ name: column.name, distance: distanceTo(column, name) }))
    .filter(({ distance }) => distance <= Math.max(1, name.length / 3))
    .sort((first, second) => first.distance - second.distance)
    .slice(0, 3)
    .map((column) => column.name);
  const remedy =
    near.length > 0
      ? `Did you mean ${quotedList(near, 'or')}?`
      : `The columns are ${quotedList(table.columns.map((column) => column.name))}.`;
  throw new Refusal(`There is no column named "${name}". ${remedy}`, [name]);
}

function distanceTo(column: { name: string; label?: string }, wanted: string): number {
  const [name, typed] = [column.name.toLowerCase(), wanted.trim().toLowerCase()];
  const isPart = typed.length >= 3 && (name.includes(typed) || column.label?.toLowerCase().includes(typed));
  return Math.min(editDistance(name, typed), isPart ? 1 : Infinity);
}

/** Insertions, deletions, substitutions and swaps of neighbours (Damerau 1964). */
function editDistance(from: string, to: string): number {
  const table = [Array.from({ length: to.length + 1 }, (_, index) => index)];
  for (let i = 1; i <= from.length; i++) {
    const row = [i];
    for (let j = 1; j <= to.length; j++) {
      row[j] = Math.min(table[i - 1][j] + 1, row[j - 1] + 1, table[i - 1][j - 1] + (from[i - 1] === to[j - 1] ? 0 : 1));
      const swapped = i > 1 && j > 1 && from[i - 1] === to[j - 2] && from[i - 2] === to[j - 1];
      if (swapped) row[j] = Math.min(row[j], table[i - 2][j - 2] + 1);
    }
    table.push(row);
  }
  return table[from.length][to.length];
}
