import { formatSignificant, listOf, quotedList } from '../../common/words';
import type { Estimate, Findings } from '../../models/findings';
import type { Study } from './study';

/** The estimates at one tilt. */
export interface Tilted {
  tilt: number;
  estimates: Estimate[];
}

const MOST_PANELS = 6;

/**
 * The tilt nearest 0 at which the interval starts or ceases to exclude no association, by interpolating the limit that
 * crosses. `curve` is in rising order of tilt.
 */
export function tippingPoint(curve: readonly { tilt: number; lower: number; upper: number }[]): number | undefined {
  const crossings = curve.slice(1).flatMap((after, index) => {
    const before = curve[index];
    return (['lower', 'upper'] as const)
      .filter((limit) => before[limit] > 0 !== after[limit] > 0)
      .map((limit) => before.tilt + ((after.tilt - before.tilt) * before[limit]) / (before[limit] - after[limit]));
  });
  return crossings.sort((first, second) => Math.abs(first) - Math.abs(second)).at(0);
}

export function describeSensitivity(
  { target, model }: Study,
  curve: readonly Tilted[],
  columns: readonly string[],
): Pick<Findings, 'exhibits' | 'details'> {
  if (curve.length < 2) return { exhibits: [], details: [] };
  const isRatio = target === 'coefficients' && model.effect !== 'difference';
  const shown = (value: number): number => (isRatio ? Math.exp(value) : value);
  const terms = curve[0].estimates
    .map(({ label, column }, position) => {
      const points = curve.map(({ tilt, estimates }) => ({ tilt, ...estimates[position] }));
      const limits = points.flatMap(({ tilt, lower, upper }) =>
        lower === undefined || upper === undefined ? [] : [{ tilt, lower, upper }],
      );
      const isTested = target !== 'mean' && limits.length === points.length;
      return { label, column, points, isTested, tipping: isTested ? tippingPoint(limits) : undefined };
    })
    .filter(({ column }, position) => (target === 'coefficients' ? column !== undefined : position === 0));
  const interest = ({ tipping, column = '' }: (typeof terms)[number]): number =>
    2 * Number(tipping !== undefined) + Number(columns.includes(column));
  const chosen = terms.toSorted((first, second) => interest(second) - interest(first)).slice(0, MOST_PANELS);

  const none = isRatio ? 1 : 0;
  const signed = (tilt: number): string => formatSignificant(tilt, 2).replace('-', '−');
  const tipped = terms.flatMap(({ label, tipping }) =>
    tipping === undefined ? [] : [`“${label}” at a tilt of about ${signed(tipping)}`],
  );
  const verdict =
    tipped.length > 0
      ? `Whether the interval excludes ${none} changes for ${listOf(tipped)}.`
      : `No tilt from ${signed(curve[0].tilt)} to ${signed(curve[curve.length - 1].tilt)} changes whether an interval excludes ${none}.`;
  const isTested = terms.every((term) => term.isTested);
  return {
    exhibits: [
      {
        kind: 'plot',
        title: 'Sensitivity to the assumption',
        sensitivity: true,
        caption:
          `The estimate if the missing values of ${quotedList(columns)} are lower (left) or higher (right) than those ` +
          `of similar complete patients.${isTested ? ` ${verdict}` : ''}`,
        countFree: true,
        x: { title: 'Tilt (log odds ratio of being missing, per SD or level)' },
        y: isRatio
          ? { title: model.effect[0].toUpperCase() + model.effect.slice(1), format: 'ratio' }
          : { title: 'Estimate', ...(model.effect === 'odds ratio' && { format: 'percent' }) },
        series: [
          {
            name: 'Estimate',
            mark: 'line',
            points: terms
              .filter((term) => chosen.includes(term))
              .flatMap(({ label, points }) =>
                points.map(({ tilt, estimate, lower, upper }) => ({
                  x: tilt,
                  y: shown(estimate),
                  ...(lower !== undefined && upper !== undefined && { lower: shown(lower), upper: shown(upper) }),
                  ...(terms.length > 1 && { panel: label }),
                })),
              ),
          },
        ],
        rules: target === 'mean' ? [] : [{ axis: 'y', value: none }],
      },
    ],
    details: isTested ? [{ label: 'Tipping point', value: verdict }] : [],
  };
}
