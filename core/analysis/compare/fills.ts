import { formatSignificant } from '../../common/words';
import { observedMoments } from '../../compute/vector';
import { columnLabel, isFactor, levelCounts, levelLabel, type Column } from '../../table/column';
import { imputationOf } from '../../table/filled-gaps';
import { onlyOne, type Contrast, type Fit } from './fit';

/** What each fit puts in the gaps, beside what was observed. A factor is followed by the share of its commonest level. */
export function contrastFills(fits: Fit[], columns: readonly Column[]): Contrast {
  const compared = columns
    .filter(({ missingCount }) => missingCount > 0)
    .map((column) => {
      const counts = isFactor(column) ? levelCounts(column) : undefined;
      const level = counts?.indexOf(Math.max(...counts));
      const code = (value: number): number =>
        level === undefined || Number.isNaN(value) ? value : Number(value === level);
      const observed = observedMoments(column.values.map(code));
      const means = fits.map((fit) => observedMoments(filledValues(fit, column).map(code)).mean);
      const known = means.filter(Number.isFinite);
      return {
        label: level === undefined ? columnLabel(column) : `${columnLabel(column)}: share ${levelLabel(column, level)}`,
        observed: observed.mean,
        means,
        spread: known.length > 0 ? (Math.max(...known) - Math.min(...known)) / (observed.standardDeviation || 1) : 0,
      };
    });
  if (compared.length === 0) return { headline: 'These columns have no gaps to fill.', exhibits: [] };

  const widest = compared.reduce((most, one) => (one.spread > most.spread ? one : most));
  const headline =
    `The ${fits.length} fits differ most on “${widest.label}”, where the means of their filled values lie ` +
    `${formatSignificant(widest.spread, 2)} standard deviations apart. That does not say which is right.`;
  return {
    headline: fits.length === 1 ? onlyOne(fits[0]) : headline,
    statistics: { widestSpread: widest.spread },
    exhibits: [
      {
        kind: 'table',
        title: 'Filled values by method',
        caption:
          'The mean of the filled values over all imputations. It need not match the observed mean unless the gaps are MCAR.',
        leading: true,
        columns: [
          { heading: 'Column', format: 'text' },
          { heading: 'Fit', format: 'text' },
          { heading: 'Observed', format: 'number' },
          { heading: 'Filled', format: 'number' },
        ],
        rows: compared.flatMap(({ label, observed, means }) =>
          fits.map((fit, index) => [label, fit.label, observed, Number.isFinite(means[index]) ? means[index] : null]),
        ),
      },
    ],
  };
}

function filledValues({ result }: Fit, column: Column): number[] {
  const imputations = result.imputations ?? [imputationOf([column], result.rowOutputs)];
  return imputations.flat().flatMap(({ name, fills }) => (name === column.name ? [...fills] : []));
}
