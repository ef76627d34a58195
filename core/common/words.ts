/** Numbers and lists inside sentences. Never depends on the machine's locale. */

export function formatCount(count: number): string {
  return count.toLocaleString('en-US');
}

/** "1 row", "1,200 rows". */
export function countOf(count: number, singular: string, plural = `${singular}s`): string {
  return `${formatCount(count)} ${count === 1 ? singular : plural}`;
}

/** A fraction as a percentage. Only none reads 0% and only all reads 100%. */
export function formatPercent(fraction: number, decimals = 0): string {
  const smallest = 10 ** -decimals;
  const percent = 100 * fraction;
  if (percent > 0 && percent < smallest / 2) return `<${smallest.toFixed(decimals)}%`;
  if (percent < 100 && percent >= 100 - smallest / 2) return `>${(100 - smallest).toFixed(decimals)}%`;
  return `${percent.toFixed(decimals)}%`;
}

/** A number to so many significant digits, keeping trailing zeros and every digit before the point. */
export function formatSignificant(value: number, digits = 3): string {
  if (value === 0 || !Number.isFinite(value)) return String(value);
  const magnitude = Math.floor(Math.log10(Math.abs(Number(value.toPrecision(digits)))));
  if (magnitude < -6 || magnitude > 11) return value.toExponential(digits - 1);
  const decimals = Math.max(0, digits - 1 - magnitude);
  return value.toLocaleString('en-US', { minimumFractionDigits: decimals, maximumFractionDigits: decimals });
}

/** "a", "a and b", "a, b and c"; past `most` items, "a, b and 7 more". */
export function listOf(items: readonly string[], conjunction = 'and', most = 8): string {
  const shown = items.length > most ? [...items.slice(0, most - 1), `${items.length - most + 1} more`] : items;
  if (shown.length <= 1) return shown.join('');
  return `${shown.slice(0, -1).join(', ')} ${conjunction} ${shown[shown.length - 1]}`;
}

export function quotedList(names: readonly string[], conjunction = 'and'): string {
  return listOf(
    names.map((name) => `"${name}"`),
    conjunction,
  );
}
