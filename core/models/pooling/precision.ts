import { formatPercent, quotedList } from '../../common/words';
import type { TableExhibit } from '../exhibit';
import type { PooledEstimate } from './pooled-fit';

/** What the gaps, and a finite number of imputations, cost each pooled estimate. */

/** White, Royston and Wood (2011) ask for a tenth of the standard error; the ratio is itself noisy, hence the margin. */
const WANTED_ERROR = 0.1;
const TOLERATED_ERROR = 0.125;
const LARGE_FMI = 0.5;

export function precisionTable(estimates: readonly PooledEstimate[]): TableExhibit {
  return {
    kind: 'table',
    title: 'Missing information and Monte Carlo error',
    caption:
      'The fraction of missing information (FMI) is the share of precision lost to the gaps. The Monte Carlo error is ' +
      'how far a coefficient would move with another seed; up to about 10% of its standard error (SE) is enough.',
    columns: [
      { heading: 'Term', format: 'text' },
      { heading: 'FMI', format: 'percent' },
      { heading: 'Degrees of freedom', format: 'count' },
      { heading: 'Monte Carlo error', format: 'number' },
      { heading: 'As share of SE', format: 'percent' },
    ],
    rows: estimates.map(({ label, fmi, df, monteCarloError, se }) => [
      label,
      fmi,
      Math.round(df),
      monteCarloError,
      monteCarloError / se,
    ]),
  };
}

export function precisionWarnings(estimates: readonly PooledEstimate[], m: number): string[] {
  const slopes = estimates.filter(({ column }) => column !== undefined);
  const worst = Math.max(...slopes.map(({ monteCarloError, se }) => monteCarloError / se));
  const starved = slopes.filter(({ fmi }) => fmi > LARGE_FMI).map(({ label }) => label);
  const warnings: string[] = [];
  if (worst > TOLERATED_ERROR) {
    warnings.push(
      `With ${m} imputations, the Monte Carlo error reaches ${formatPercent(worst)} of a standard error, so another ` +
        `seed would give noticeably different figures. Use about ${10 * Math.ceil((m * (worst / WANTED_ERROR) ** 2) / 10)} (option "m").`,
    );
  }
  if (starved.length > 0) {
    warnings.push(
      `Over half of the information on ${quotedList(starved)} is missing, so the imputation model and its assumption ` +
        'matter a great deal there.',
    );
  }
  return warnings;
}
