import type { Exhibit, PlotExhibit, Series, TableExhibit } from '../../models/exhibit';
import type { Alternatives } from './alternatives';
import type { Limits } from './solution';
import { figure, nameRatio, type Told } from './words';

const BINS = 24;
/** In SDs from the mean. A value beyond joins the outermost bin. */
const WIDEST = 4;

export function distributionPlot({ study, fit, outcome }: Told): PlotExhibit {
  const { y, seen } = study.rows;
  const { centre, scale } = study.scaling;
  let [low, high] = [0, 0];
  for (let row = 0; row < y.length; row++) {
    low = Math.max(-WIDEST, Math.min(low, seen[row] * y[row]));
    high = Math.min(WIDEST, Math.max(high, seen[row] * y[row]));
  }
  const width = (high - low) / BINS;
  function outline(name: string, weightOf: (row: number) => number): Series {
    const totals = new Array<number>(BINS).fill(0);
    for (let row = 0; row < y.length; row++) {
      if (seen[row]) totals[Math.max(0, Math.min(BINS - 1, Math.floor((y[row] - low) / width)))] += weightOf(row);
    }
    const all = totals.reduce((total, part) => total + part) || 1;
    const points = totals.map((total, bin) => ({ x: centre + scale * (low + (bin + 0.5) * width), y: total / all }));
    return { name, mark: 'line and points', points };
  }
  const implied = (gamma: number): string => `Missing, at an odds ratio of ${nameRatio(gamma)}`;
  return {
    kind: 'plot',
    title: 'Recorded and implied outcomes',
    caption:
      `The recorded values of “${outcome}”, and the missing ones as the weights imply them. These can never lie ` +
      'outside the range that was recorded. Values beyond four SDs join the outermost point.',
    x: { title: outcome },
    y: { title: 'Share of the group', format: 'percent' },
    series: [
      outline('Recorded', () => 1),
      ...fit.shownWeights.map(({ gamma, weights }) => outline(implied(gamma), (row) => weights[row] - 1)),
    ],
  };
}

export function alternativeExhibits(told: Told, alternatives: Alternatives): Exhibit[] {
  return [
    estimatorTable(told, alternatives),
    ...(alternatives.bandwidths.length > 0 ? [bandwidthTable(told, alternatives)] : []),
  ];
}

/** Writes a term's figures with the same decimals, enough for three digits of its standard error. */
function writerFor(se = 1): (...figures: (number | undefined)[]) => string {
  const decimals = Math.min(12, Math.max(0, 2 - Math.floor(Math.log10(se))));
  return (...figures) => figures.map((value = NaN) => value.toFixed(decimals).replace('-', '−')).join(' to ');
}

function estimatorTable({ fit, order }: Told, { estimators, joint }: Alternatives): TableExhibit {
  const headings = ['Estimate', 'Wald 95%', ...(joint ? ['Likelihood 95%', 'Joint 95%'] : [])];
  return {
    kind: 'table',
    title: `Each estimator at ${fit.doubt === 'recontacted' ? 'the estimated odds ratio' : `an odds ratio of ${nameRatio(fit.gamma)}`}`,
    caption:
      'Weighting lets responders stand for non-responders; imputing gives each non-responder a mean. Complete cases ' +
      'ignore the odds ratio, and have robust intervals here.' +
      (joint ? ' The joint limits are those of the likelihood region, and hold for all terms at once.' : ''),
    columns: [
      { heading: 'Term', format: 'text' },
      { heading: 'Estimator', format: 'text' },
      ...headings.map((heading) => ({ heading, format: 'number' as const })),
    ],
    rows: order.flatMap((term) => {
      const write = writerFor(estimators[0].estimates?.[term].se);
      const limitsOf = (limits?: (Limits | undefined)[]): string | null =>
        limits?.[term] ? write(...limits[term]) : null;
      return estimators.map(({ label, estimates, likelihood }, index) => [
        index === 0 ? fit.estimates[term].label : '',
        label,
        estimates ? write(estimates[term].estimate) : 'Not fitted',
        estimates ? write(estimates[term].lower, estimates[term].upper) : null,
        ...(joint ? [limitsOf(likelihood), index === 0 ? limitsOf(joint) : ''] : []),
      ]);
    }),
  };
}

function bandwidthTable({ fit, order }: Told, { bandwidths }: Alternatives): TableExhibit {
  const names = ['Half', 'As used', 'Twice'];
  return {
    kind: 'table',
    title: 'Other bandwidths',
    caption:
      'Estimates, with their sandwich standard errors, when the smoother compares closer or more distant patients. ' +
      'Bandwidths are in SDs of a predictor.',
    columns: [
      { heading: 'Term', format: 'text' },
      ...bandwidths.map(({ bandwidth }, index) => ({
        heading: `${names[index]} (${figure(bandwidth, 2)})`,
        format: 'number' as const,
      })),
    ],
    rows: order.map((term) => {
      const write = writerFor(bandwidths[1].estimates?.[term].se);
      return [
        fit.estimates[term].label,
        ...bandwidths.map(({ estimates }) =>
          estimates ? `${write(estimates[term].estimate)} (${write(estimates[term].se)})` : null,
        ),
      ];
    }),
  };
}
