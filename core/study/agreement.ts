import type { Result } from '../analysis/result';
import type { Estimate } from '../models/findings';

/** Relative; absolute for figures under 0.001. Backends and processors differ in rounding, by far less. */
export const TOLERANCE = 1e-6;

function agree(stored: number, now: number | undefined): boolean {
  if (now === undefined) return false;
  if (!Number.isFinite(stored)) return Object.is(stored, now);
  return Math.abs(stored - now) <= TOLERANCE * Math.max(Math.abs(stored), 1e-3);
}

const FIELDS = {
  estimate: 'estimate',
  se: 'standard error',
  lower: 'lower limit',
  upper: 'upper limit',
  pValue: 'p value',
} as const;

function figuresOfEstimates(estimates: readonly Estimate[], where: string): [string, number | undefined][] {
  return estimates.flatMap((estimate) =>
    (Object.keys(FIELDS) as (keyof typeof FIELDS)[]).map((field): [string, number | undefined] => [
      `The ${FIELDS[field]} of ${estimate.term}${where}`,
      estimate[field],
    ]),
  );
}

/** Wording and charts are left out, since a later release may improve them. */
function figuresOf({ rowsUsed, estimates, comparisons, statistics }: Result): Map<string, number | undefined> {
  return new Map([
    ['The number of rows used', rowsUsed],
    ...figuresOfEstimates(estimates, ''),
    ...comparisons.flatMap(({ estimates }, place) => figuresOfEstimates(estimates, ` in comparison ${place + 1}`)),
    ...Object.entries(statistics).map(([name, value]): [string, number] => [`The statistic ${name}`, value]),
  ]);
}

function columnsOf({ rowOutputs, imputations = [] }: Result): Map<string, Float64Array> {
  return new Map([
    ...rowOutputs.map(({ name, values }) => [`The exported column "${name}"`, values] as const),
    ...imputations.flatMap((set, m) =>
      set.map(({ name, fills }) => [`Imputation ${m + 1} of "${name}"`, fills] as const),
    ),
  ]);
}

/** The first way in which a result differs from the stored one, as a sentence. Undefined where they agree. */
export function firstDifference(stored: Result, now: Result): string | undefined {
  const figures = figuresOf(now);
  const written = (value: number): number => Number(value.toPrecision(8));
  for (const [name, value] of figuresOf(stored)) {
    const other = figures.get(name);
    if (value === undefined || agree(value, other)) continue;
    return `${name} was ${written(value)}, and is now ${other === undefined ? 'absent' : written(other)}.`;
  }
  if (JSON.stringify(stored.selected) !== JSON.stringify(now.selected)) return 'Other columns were selected.';

  const columns = columnsOf(now);
  for (const [name, values] of columnsOf(stored)) {
    const other = columns.get(name);
    const isSame = other?.length === values.length && values.every((value, row) => agree(value, other[row]));
    if (!isSame) return `${name} has other values.`;
  }
  return undefined;
}
