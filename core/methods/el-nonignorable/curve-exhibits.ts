import { conclusionOf } from '../../models/conclusion';
import type { Exhibit, PlotExhibit, Series, TableExhibit } from '../../models/exhibit';
import { tippingPoints, type Point } from './curve';
import { figure, nameRange, nameRatio, type Told } from './words';

export function curveExhibits(told: Told): Exhibit[] {
  return told.fit.curve.length > 0 ? [curvePlot(told), tippingTable(told), meaningTable(told)] : [];
}

function curvePlot({ study: { source }, fit, outcome, order }: Told): PlotExhibit {
  const terms = [...order.slice(1), order[0]];
  const panelOf = (term: number): string => {
    const { label, standardDeviation } = fit.estimates[term];
    return standardDeviation === undefined ? label : `${label}, per unit`;
  };
  const pointsOf = (points: Pick<Point, 'gamma' | 'estimates'>[], withLimits: boolean): Series['points'] =>
    terms.flatMap((term) =>
      points.map(
        ({
          gamma,
          estimates: {
            [term]: { estimate, lower, upper },
          },
        }) => ({
          x: Math.exp(gamma),
          y: estimate,
          ...(withLimits && { lower, upper }),
          panel: panelOf(term),
        }),
      ),
    );
  const tippings = order.slice(1).flatMap((term) =>
    Object.values(tippingPoints(fit.curve, term, fit.gamma))
      .filter((gamma) => gamma !== undefined)
      .map((gamma) => ({ x: Math.exp(gamma), y: 0, panel: panelOf(term) })),
  );
  const isStated = source !== 'range' && source !== 'mar';
  const series: Series[] = [
    { name: 'Estimate and 95% interval', mark: 'line', points: pointsOf(fit.curve, true) },
    {
      name: 'Odds ratio 1 (MAR)',
      mark: 'points',
      points: pointsOf(
        fit.curve.filter(({ gamma }) => gamma === 0),
        false,
      ),
    },
    {
      name: source === 'recontacted' ? 'As estimated' : 'As assumed',
      mark: 'points',
      points: isStated ? pointsOf([fit], true) : [],
    },
    { name: 'Tipping point', mark: 'points', points: tippings },
  ];
  return {
    kind: 'plot',
    title: 'Each difference against the assumed odds ratio',
    sensitivity: true,
    caption:
      `Right of 1, high values of “${outcome}” go missing more often; left of it, low ones. The band takes each odds ` +
      `ratio as known.${source === 'recontacted' ? '' : ' The data cannot show which is true.'}`,
    leading: true,
    countFree: true,
    x: { title: `Odds ratio of being missing, per SD of ${outcome}`, format: 'ratio' },
    y: { title: 'Difference' },
    series: series.filter(({ points }) => points.length > 0),
    rules: [{ axis: 'y', value: 0 }],
  };
}

function tippingTable({ fit, order }: Told): TableExhibit {
  const { curve, gamma: from } = fit;
  const shown = [curve[0], ...curve.slice(1, -1).filter(({ gamma }) => gamma === from), curve[curve.length - 1]];
  const start = curve[curve.findIndex(({ gamma }) => gamma === from)];
  return {
    kind: 'table',
    title: 'Tipping points',
    caption:
      `The estimate at odds ratios ${nameRange(fit)}, and the nearest odds ratios on either side of ${nameRatio(from)} ` +
      'at which a limit of the 95% interval crosses 0.',
    columns: [
      { heading: 'Term', format: 'text' },
      ...shown.map(({ gamma }) => ({ heading: `At ${nameRatio(gamma)}`, format: 'number' as const })),
      ...[`Interval at ${nameRatio(from)}`, 'Tips below', 'Tips above'].map((heading) => ({
        heading,
        format: 'text' as const,
      })),
    ],
    rows: order.slice(1).map((term) => {
      const { below, above } = tippingPoints(curve, term, from);
      return [
        start.estimates[term].label,
        ...shown.map(({ estimates }) => estimates[term].estimate),
        ['Below 0', 'Includes 0', 'Above 0'][(conclusionOf(start.estimates[term]) ?? 0) + 1],
        ...[below, above].map((gamma) => (gamma === undefined ? 'Not in range' : nameRatio(gamma, 2))),
      ];
    }),
  };
}

/** An odds ratio is easier to judge as the mean that it gives to the missing values. */
function meaningTable({ study: { scaling }, fit: { curve, gamma: own }, outcome }: Told): TableExhibit {
  const middle = curve.findIndex(({ gamma }) => gamma === 0);
  const shown = curve.filter(
    ({ gamma }, index) =>
      gamma === own || index % (curve.length - 1) === 0 || [0, 2, 4].includes(Math.abs(index - middle)),
  );
  return {
    kind: 'table',
    title: 'What each odds ratio implies',
    caption:
      `Judge an odds ratio by the mean that it gives to the missing values of “${outcome}”. The responders have a ` +
      `mean of ${figure(scaling.centre)} and an SD of ${figure(scaling.scale)}.`,
    columns: [
      { heading: 'Odds ratio per SD', format: 'text' },
      ...['Mean of the missing values', 'Shift from MAR', 'Effective sample size'].map((heading) => ({
        heading,
        format: 'number' as const,
      })),
    ],
    rows: shown.map(({ gamma, missingMean, effectiveSampleSize }) => [
      gamma === 0 ? '1 (MAR)' : nameRatio(gamma),
      missingMean,
      missingMean - curve[middle].missingMean,
      effectiveSampleSize,
    ]),
  };
}
