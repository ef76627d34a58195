import { formatCount, formatPercent, formatSignificant } from '../../common/words';
import { observedMoments } from '../../compute/vector';
import type { PlotExhibit, TableExhibit } from '../../models/exhibit';
import type { Findings } from '../../models/findings';
import { COX_NOTE } from '../../models/regression/prepare-model';
import { columnLabel } from '../../table/column';
import { nullValue } from '../../models/conclusion';
import { tippingError } from './search';
import type { Curve, ShiftedFit } from './sensitivity';
import type { ShiftSetup } from './setup';
import { accountOf, headlineOf, meaningOfDelta, nameDelta, unshifted } from './words';

/** A mean shift that misses delta by more than this share of it is pointed out. */
const LARGE_DEPARTURE = 0.25;

const NOTES = [
  'The data cannot tell which shift is true. Whether the shift at the tipping point is plausible is a clinical judgement.',
  'The tipping point rests on random imputations. Another seed moves it by about its Monte Carlo error, which ' +
    'four times as many imputations halve.',
];

export function describeSensitivity(setup: ShiftSetup, curve: Curve): Omit<Findings, 'exclusions' | 'adjustments'> {
  const { model, column, rows, odds, standardDeviation, settings } = setup;
  const rowsUsed = column.values.length;
  const [nearest] = curve.tippings;
  const observed = observedMoments(
    odds
      ? column.values.filter((value) => !Number.isNaN(value)).map((value) => Number(value === odds.level))
      : column.values,
  );
  return {
    rowsUsed,
    model,
    headline: headlineOf(setup, curve),
    account: accountOf(setup, curve),
    estimates: [],
    comparisons: curve.fits.map(({ delta, estimates }) => ({
      label: `Shift: ${nameDelta(setup, delta)}`,
      delta,
      rowsUsed,
      estimates,
    })),
    statistics: {
      imputations: settings.m,
      shiftedValues: rows.length,
      ...(!odds && { observedSd: standardDeviation }),
      ...(nearest && { tippingPoint: nearest.delta, tippingPointError: tippingError(nearest, settings.m) }),
      ...Object.fromEntries(
        curve.tippings.map(({ delta }) => [delta < 0 ? 'tippingPointBelow' : 'tippingPointAbove', delta]),
      ),
    },
    exhibits: [curvePlot(setup, curve), curveTable(setup, curve)],
    details: [
      { label: 'Term followed', value: unshifted(curve).estimate.label },
      {
        label: 'Values shifted',
        value: `${formatCount(rows.length)} of the ${formatCount(column.missingCount)} gaps in ${columnLabel(column)}`,
      },
      {
        label: 'Observed values',
        value: odds
          ? `${formatPercent(observed.mean, 1)} are “${odds.of}”`
          : `Mean ${formatSignificant(observed.mean)}, SD ${formatSignificant(standardDeviation)}`,
      },
      { label: 'Imputations', value: `${settings.m} at each shift` },
      ...curve.tippings.map((tipping) => ({
        label: `Tipping point ${tipping.delta < 0 ? 'below' : 'above'} MAR`,
        value:
          `${nameDelta(setup, tipping.delta)}, with a Monte Carlo error of about ` +
          `${formatSignificant(tippingError(tipping, settings.m), 2)}${odds ? ' in log odds' : ''}`,
      })),
    ],
    warnings: [
      ...curve.failures.map(
        ({ delta, reason }) =>
          `At a shift of ${nameDelta(setup, delta)} the model could not be fitted, so nothing is known from there on. ${reason}`,
      ),
      ...checkRealisedShift(setup, curve),
      ...(column.part === 'outcome' && !setup.where
        ? [
            'Every missing outcome was shifted alike, which moves a difference between groups only as far as ' +
              'their shares of gaps differ. In a trial, shift one arm.',
          ]
        : []),
    ],
    notes: [...NOTES, ...(setup.sample.family === 'cox' ? [COX_NOTE] : [])],
    rowOutputs: [],
  };
}

/** Columns that go missing together feed a shift back to each other (Tompsett and others 2018). */
function checkRealisedShift(setup: ShiftSetup, curve: Curve): string[] {
  const target = curve.tippings.at(0)?.delta ?? Infinity;
  const shifted = curve.fits.filter(({ delta }) => delta !== 0);
  const fit = shifted.findLast(({ delta }) => delta <= target) ?? shifted.at(0);
  if (setup.odds || !fit) return [];
  const realised = fit.imputedMean - unshifted(curve).imputedMean;
  if (Math.abs(realised / fit.delta - 1) <= LARGE_DEPARTURE) return [];
  const cause =
    Math.abs(realised) > Math.abs(fit.delta) ? ', because other imputed columns follow the shift and feed it back' : '';
  return [
    `A shift of ${nameDelta(setup, fit.delta)} moved the imputed values by ${nameDelta(setup, realised)} on average${cause}. ` +
      'Judge what is plausible by the imputed means in the table.',
  ];
}

/** The estimate and its limits, as the reader sees them. */
function shown({ model }: ShiftSetup, { estimate: { estimate, lower = NaN, upper = NaN } }: ShiftedFit): number[] {
  return [estimate, lower, upper].map((link) => (model.effect === 'difference' ? link : Math.exp(link)));
}

function effectName({ model: { effect } }: ShiftSetup): string {
  return effect[0].toUpperCase() + effect.slice(1);
}

function curvePlot(setup: ShiftSetup, curve: Curve): PlotExhibit {
  const { model, odds, column, where } = setup;
  const { label, standardDeviation } = unshifted(curve).estimate;
  const place = (delta: number): number => (odds ? Math.exp(delta) : delta);
  const pointOf = (fit: ShiftedFit): { x: number; y: number; lower: number; upper: number } => {
    const [y, lower, upper] = shown(setup, fit);
    return { x: place(fit.delta), y, lower, upper };
  };
  const { x, y } = pointOf(unshifted(curve));
  return {
    kind: 'plot',
    title: `${effectName(setup)} for ${label}${standardDeviation === undefined ? '' : ', per unit,'} against the shift`,
    caption: meaningOfDelta(setup),
    leading: true,
    x: odds
      ? {
          title: `Multiple of the odds among missing values of ${columnLabel(column)}${where ? `, where ${where}` : ''}`,
          format: 'ratio',
        }
      : { title: `Shift of the missing ${columnLabel(column)}${where ? `, where ${where}` : ''}` },
    y: { title: effectName(setup), format: model.effect === 'difference' ? 'number' : 'ratio' },
    series: [
      { name: 'Estimate and 95% interval', mark: 'line', points: curve.fits.map(pointOf) },
      { name: 'No shift (MAR)', mark: 'points', points: [{ x, y }] },
    ],
    rules: [
      { axis: 'y', value: nullValue(model.effect) },
      ...curve.tippings.map(({ delta }) => ({
        axis: 'x' as const,
        value: place(delta),
        label: `Tips at ${nameDelta(setup, delta)}`,
      })),
    ],
  };
}

function curveTable(setup: ShiftSetup, curve: Curve): TableExhibit {
  const { odds, standardDeviation, model } = setup;
  const numbers = (...headings: string[]): TableExhibit['columns'] =>
    headings.map((heading) => ({ heading, format: 'number' }));
  const [value, lower] = shown(setup, unshifted(curve));
  // The same decimals down the table, enough for three digits of the interval's half-width.
  const decimals = Math.min(12, Math.max(0, 2 - Math.floor(Math.log10(value - lower))));
  const write = (figure: number): string => figure.toFixed(decimals).replace('-', '−');
  return {
    kind: 'table',
    title: 'The estimate at each shift',
    diagnostic: true,
    caption:
      `${model.name} of “${model.outcome}”: ${unshifted(curve).estimate.label}. The imputed ` +
      `${odds ? 'share' : 'mean'} is that of the shifted gaps.${describeImpossible(setup, curve)}`,
    columns: [
      ...(odds ? numbers('Odds ×', 'Delta') : numbers('Shift', 'In SDs')),
      odds ? { heading: 'Imputed share', format: 'percent' } : { heading: 'Imputed mean', format: 'number' },
      ...numbers(effectName(setup), 'Lower 95%', 'Upper 95%'),
      { heading: 'p', format: 'pValue' },
    ],
    rows: curve.fits.map((fit) => [
      ...(odds ? [Number(Math.exp(fit.delta).toPrecision(6)), fit.delta] : [fit.delta, fit.delta / standardDeviation]),
      fit.imputedMean,
      ...shown(setup, fit).map(write),
      fit.estimate.pValue ?? null,
    ]),
  };
}

function describeImpossible({ column, odds }: ShiftSetup, { fits }: Curve): string {
  if (odds || column.values.some((value) => value < 0) || fits.every(({ imputedMean }) => imputedMean >= 0)) return '';
  return ' No observed value is negative, so a shift that makes this mean negative is probably impossible.';
}
