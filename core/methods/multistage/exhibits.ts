import { countOf, formatPercent, formatSignificant, listOf } from '../../common/words';
import { columnLabel } from '../../table/column';
import type { Exhibit } from '../../models/exhibit';
import type { Comparison } from '../../models/findings';
import { histogram } from '../../models/histogram';
import type { StageOne } from './stage-one';
import type { Study } from './study';
import type { Subjects } from './subjects';
import { IMPUTATION_LABELS, ODDS_LABELS } from './words';

const MOST_PATTERNS = 10;
const LEAST_CHANCE = 0.05;

export function patternTable({ sample }: Study, { patterns, complete }: Subjects, { odds, forms }: StageOne): Exhibit {
  const shown = patterns.length > MOST_PATTERNS + 1 ? MOST_PATTERNS : patterns.length;
  const rest = patterns.slice(shown);
  const kinds = (labels: string[]): string => [...new Set(labels)].join('; ');
  const line = (name: string, from: number, to: number): (string | number)[] => [
    name,
    patterns.slice(from, to).reduce((total, { rows }) => total + rows.length, 0),
    kinds(odds.slice(from, to).map(({ form }) => ODDS_LABELS[form])),
    kinds(forms.slice(from, to).map((form) => IMPUTATION_LABELS[form])),
  ];
  return {
    kind: 'table',
    title: 'Patterns of gaps and their models',
    caption:
      'The odds of a pattern weight the complete rows. The model of its missing values is fitted to those rows alone.',
    columns: [
      { heading: 'Missing', format: 'text' },
      { heading: 'Rows', format: 'count' },
      { heading: 'Odds of the pattern', format: 'text' },
      { heading: 'Missing values', format: 'text' },
    ],
    rows: [
      ['No predictor', complete.length, null, null],
      ...patterns.slice(0, shown).map(({ missing }, index) => {
        const labels = missing.map((source) => columnLabel(sample.predictors[source]));
        return line(listOf(labels, 'and', 5), index, index + 1);
      }),
      ...(rest.length > 0 ? [line('The smaller patterns together', shown, patterns.length)] : []),
    ],
  };
}

/** A mean or an effect by each estimator, the main one first. */
export function estimatorRanges({ target, model }: Study, fits: readonly Comparison[]): Exhibit {
  const isShare = model.effect === 'odds ratio';
  const quantity =
    target === 'mean' ? (isShare ? 'Share with' : 'Mean of') : `Difference in ${isShare ? 'risk' : 'mean'} of`;
  return {
    kind: 'ranges',
    title: target === 'mean' ? 'The mean, by each estimator' : 'The average effect, by each estimator',
    caption: 'The first is the main estimate. The others treat the gaps differently.',
    leading: true,
    countFree: true,
    x: { title: `${quantity} ${model.outcome}`, ...(isShare && { format: 'percent' }) },
    rows: fits.flatMap(({ label, estimates }, index) =>
      estimates.slice(0, 1).map(({ estimate, lower, upper }) => ({
        label,
        value: estimate,
        ...(lower !== undefined && upper !== undefined && { whiskers: [lower, upper] as [number, number] }),
        muted: index > 0,
      })),
    ),
    rules: target === 'effect' ? [0] : [],
  };
}

/** `chances` holds each subject's P(A = 1 | x), or NaN where the fit has no row for it. */
export function describeOverlap(
  { treatment }: Study,
  arms: Float64Array,
  chances: Float64Array,
): { exhibit: Exhibit; warnings: string[] } {
  const event = treatment ? `being treated (${treatment.treated})` : 'a recorded outcome';
  const names = treatment ? [treatment.control, treatment.treated] : ['Outcome missing', 'Outcome recorded'];
  const extreme = chances.filter((chance) => chance < LEAST_CHANCE || (treatment && chance > 1 - LEAST_CHANCE)).length;
  const limit = formatPercent(LEAST_CHANCE);
  const warning =
    `${countOf(extreme, 'row')} had under a ${limit} chance of ${treatment ? 'one of the treatments' : event}. Few ` +
    'patients can stand for such as these (poor overlap), so the result leans on the models.';
  return {
    exhibit: {
      kind: 'plot',
      title: treatment ? 'Overlap of the treatments' : 'Chance of a recorded outcome',
      caption: `Each row’s chance of ${event}, given its predictors. The two groups should cover the same range.`,
      x: { title: `Chance of ${event}`, format: 'percent', domain: [0, 1] },
      y: { title: 'Rows', format: 'count' },
      series: [1, 0].map((arm) => {
        const own = chances.filter((chance, row) => arms[row] === arm && !Number.isNaN(chance));
        return { ...histogram(names[arm], own, [0, 1]), mark: 'line and points' };
      }),
    },
    warnings: extreme > 0 ? [warning] : [],
  };
}

export function meanHeadline({ model, treatment }: Study, { rowsUsed, estimates }: Comparison): string {
  const [{ estimate, lower, upper }, treated, control] = estimates;
  const isShare = model.effect === 'odds ratio';
  const plain = (value: number): string =>
    (isShare ? (100 * value).toFixed(1) : formatSignificant(value)).replace('-', '−');
  const level = (value: number): string => `${plain(value)}${isShare ? '%' : ''}`;
  const interval = (write: (value: number) => string): string =>
    lower === undefined || upper === undefined ? '' : ` (95% CI ${write(lower)} to ${write(upper)})`;
  const rows = countOf(rowsUsed, 'row');
  if (!treatment) {
    const quantity = isShare ? 'share with' : 'mean of';
    return `Over all ${rows}, the ${quantity} “${model.outcome}” is estimated at ${level(estimate)}${interval(level)}.`;
  }
  return (
    `In ${rows}, adjusted for the predictors, the ${isShare ? 'risk' : 'mean'} of “${model.outcome}” was ` +
    `${level(treated.estimate)} with “${columnLabel(treatment.column)}” at ${treatment.treated} and ` +
    `${level(control.estimate)} at ${treatment.control}: a difference of ${plain(estimate)}` +
    `${isShare ? ' percentage points' : ''}${interval(plain)}.`
  );
}
