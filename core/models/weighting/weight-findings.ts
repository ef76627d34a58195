import { countOf, formatCount, formatPercent, formatSignificant, quotedList } from '../../common/words';
import { dot, largestMagnitude, sum } from '../../compute/vector';
import type { Exhibit } from '../exhibit';
import type { Findings } from '../findings';
import { histogram } from '../histogram';

export interface Weighting {
  /** What a seen row has, to follow "rows with": `"chol" recorded`, `every predictor recorded`. */
  recorded: string;
  /** 1 or 0 for each row used. */
  seen: Float64Array;
  /** How many rows each seen row stands for, so that they total about the rows used. 0 for the others. */
  weights: Float64Array;
  /** Each row's chance of being seen, where the method has one. */
  probabilities?: Float64Array;
  /** From `Propensity`. */
  separatedBy?: readonly string[];
  /** A smaller chance draws a warning. `among` says whose chances count, and `remedy` ends the warning. */
  positivity?: { least: number; among: 'seen' | 'all'; remedy?: string };
}

export type WeightFindings = Pick<Findings, 'statistics' | 'details' | 'exhibits' | 'warnings' | 'adjustments'>;

/** Kish (1965): how many equally weighted rows would be as precise. */
export function effectiveSampleSize(weights: Float64Array): number {
  return sum(weights) ** 2 / dot(weights, weights);
}

const LEAST_EFFECTIVE_SHARE = 0.5;
const DEFAULT_REMEDY = 'Compare with multiple imputation, or restrict the analysis to patients who could be measured.';

/** What every weighting method shows of its weights. With nothing missing there are none to show. */
export function describeWeights(weighting: Weighting): WeightFindings {
  const { recorded, seen, probabilities, separatedBy = [] } = weighting;
  const weights = weighting.weights.filter((_, row) => seen[row] === 1);
  const [effective, largest] = [effectiveSampleSize(weights), largestMagnitude(weights)];
  const statistics = { effectiveSampleSize: effective, largestWeight: largest };
  if (weights.length === seen.length) return { statistics, details: [], exhibits: [], warnings: [], adjustments: [] };

  const worth = formatCount(Math.round(effective));
  const rows = `${countOf(weights.length, 'row')} with ${recorded}`;
  const uneven =
    `The weights are very uneven: the ${rows} are worth only ${worth} of equal weight, and one stands for ` +
    `${formatSignificant(largest)} rows. A few patients drive the result, and its intervals may be too narrow.`;
  const separation =
    `${quotedList(separatedBy)} ${separatedBy.length > 1 ? 'tell' : 'tells'} perfectly whether some rows have ` +
    `${recorded} (separation), so the model for that chance was slightly penalised.`;
  return {
    statistics,
    details: [
      { label: 'Effective sample size', value: `${worth}, of ${rows}` },
      { label: 'Largest weight', value: formatSignificant(largest) },
    ],
    exhibits: [
      {
        kind: 'plot',
        title: 'Weights',
        caption: `How many rows each of the ${rows} stands for. Together they are worth ${worth} of equal weight.`,
        x: { title: 'Weight' },
        y: { title: 'Rows', format: 'count' },
        series: [histogram('Rows', weights, [0, 1.001 * largest], 30)],
      },
      ...(probabilities ? [overlapPlot(weighting, probabilities)] : []),
    ],
    warnings: [
      ...(probabilities ? positivityWarning(weighting, probabilities) : []),
      ...(effective < LEAST_EFFECTIVE_SHARE * weights.length ? [uneven] : []),
    ],
    adjustments: separatedBy.length > 0 ? [separation] : [],
  };
}

function overlapPlot({ recorded, seen }: Weighting, probabilities: Float64Array): Exhibit {
  const outline = (name: string, state: number): ReturnType<typeof histogram> => {
    const own = probabilities.filter((_, row) => seen[row] === state);
    return { ...histogram(name, own, [0, 1]), mark: 'line and points' };
  };
  return {
    kind: 'plot',
    title: 'Chance of being recorded',
    caption:
      `Each row’s chance of having ${recorded}. Weighting needs recorded rows wherever there are unrecorded ones, ` +
      'above all at the left.',
    x: { title: 'Chance of being recorded', format: 'percent', domain: [0, 1] },
    y: { title: 'Rows', format: 'count' },
    series: [outline('Recorded', 1), outline('Not recorded', 0)],
  };
}

function positivityWarning({ recorded, seen, positivity }: Weighting, probabilities: Float64Array): string[] {
  const { least = 0.05, among = 'all', remedy = DEFAULT_REMEDY } = positivity ?? {};
  const unlikely = probabilities.filter((chance, row) => chance < least && (among === 'all' || seen[row] === 1));
  if (unlikely.length === 0) return [];
  return [
    `${countOf(unlikely.length, 'row')} had under a ${formatPercent(least)} chance of having ${recorded}. Few ` +
      `recorded rows can stand for patients like these (poor positivity), so the result is fragile. ${remedy}`,
  ];
}
