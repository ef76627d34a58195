import type { TopLevelSpec } from 'vega-lite';
import type { Estimate, ModelDescription } from '../../models/findings';
import { CHART_WIDTH, type ChartBlock } from '../document';
import { counterpart, fitName, isIntercept, perIncrease, roundIncrease, type Fit } from '../fits';
import { formatEstimate, isRatio } from '../numbers';
import type { Palette } from '../palette';
import { capitalise, sentences } from '../phrases';
import { AXIS_HEIGHT, LABEL_WIDTH, POINT, chartBlock, framed, labelMargin, legend, pixels } from './chart';
import { plotWidth, rowLabels, rowStripes, textLayer, type Layer, type LegendEntry } from './chart';
import { shorten, widestOf, wrap } from './text';
import { linearTicks, ratioTicks } from './ticks';

const FIT_GAP = 7;
/** A taller plot is cut into parts, three of which fit a page with their captions. */
const TALLEST = 480;
const PART_HEIGHT = 200;
/** On the log scale. An interval that runs past a ratio of 50 is cut, unless a clear association lies out there. */
const WIDEST_LOG_RATIO = Math.log(50);
const LARGEST_LOG_RATIO = 30;

/** On the link scale, per `roundIncrease` where the predictor is numeric. */
interface Effect {
  estimate: number;
  lower?: number;
  upper?: number;
}

interface Row {
  label: string[];
  /** "per 10", or empty for a level. */
  unit: string;
  /** The main fit's estimate and interval, in figures. */
  figures: string;
  /** One for each fit. */
  effects: (Effect | undefined)[];
}

interface Forest {
  fits: Fit[];
  model: ModelDescription;
  domain: [number, number];
  step: number;
  left: number;
  right: number;
}

/** The coefficients of `fits[0]` beside those of the other fits. */
export function forestPlots(fits: Fit[], model: ModelDescription): ChartBlock[] {
  const rows = fits[0].estimates.filter((estimate) => !isIntercept(estimate)).map((term) => rowOf(term, fits, model));
  if (rows.length === 0) return [];

  const wrapped = rows.some((row) => row.label.length > 1);
  const layout = {
    fits,
    model,
    step: Math.max(wrapped ? 27 : 22, fits.length * FIT_GAP + (rows.length > 12 ? 6 : 12)),
    left: labelMargin(rows.flatMap((row) => row.label)) + 4,
    right: widestOf(rows.map(noteOf)) + 24,
  };
  const fitting = Math.max(1, Math.floor(PART_HEIGHT / layout.step));
  const parts = rows.length * layout.step <= TALLEST ? 1 : Math.ceil(rows.length / fitting);
  const start = (part: number): number => Math.ceil((part * rows.length) / parts);
  return Array.from({ length: parts }, (_, part) => {
    const shown = rows.slice(start(part), start(part + 1));
    const forest: Forest = { ...layout, domain: domainOf(shown, isRatio(model.effect)) };
    const title = `${capitalise(model.effect)}s for ${model.outcome}${parts > 1 ? `, part ${part + 1} of ${parts}` : ''}`;
    const caption = sentences(captionOf(shown, forest), parts > 1 && 'Each part has its own scale.');
    return chartBlock(title, caption, (palette) => draw(shown, forest, palette));
  });
}

function noteOf({ figures, unit }: Row): string {
  return sentences(figures, unit);
}

function rowOf(term: Estimate, fits: Fit[], { effect }: ModelDescription): Row {
  const scale = roundIncrease(term);
  const { value, interval } = formatEstimate(perIncrease(term, scale), effect);
  return {
    figures: interval ? `${value} (${interval})` : value,
    label: wrap(term.label, LABEL_WIDTH),
    unit: term.standardDeviation ? `per ${scale.toLocaleString('en-US', { maximumSignificantDigits: 1 })}` : '',
    effects: fits.map((fit, index) => {
      const found = index === 0 ? term : counterpart(fit, term);
      return found && perIncrease(found, scale);
    }),
  };
}

function figuresOf(effect: Effect | undefined): number[] {
  return effect ? [effect.estimate, effect.lower ?? effect.estimate, effect.upper ?? effect.estimate] : [];
}

/** Holds every interval, except that a wild one may not squeeze the main fit into a corner. */
function domainOf(rows: Row[], ratio: boolean): [number, number] {
  const extent = (values: number[]): number[] => [Math.min(0, ...values), Math.max(0, ...values)];
  let [low, high] = extent(rows.flatMap((row) => row.effects.flatMap(figuresOf)));
  const [ownLow, ownHigh] = extent(rows.flatMap((row) => figuresOf(row.effects[0])));
  const span = ownHigh - ownLow || high - low;
  [low, high] = [Math.max(low, ownLow - span / 2), Math.min(high, ownHigh + span / 2)];
  if (ratio) {
    const clear = rows.map((row) => figuresOf(row.effects[0])).filter(([, lower, upper]) => lower * upper > 0);
    const [least, most] = extent(clear.map(([estimate]) => 1.2 * estimate));
    low = Math.max(low, Math.min(least, -WIDEST_LOG_RATIO), -LARGEST_LOG_RATIO);
    high = Math.min(high, Math.max(most, WIDEST_LOG_RATIO), LARGEST_LOG_RATIO);
  }
  const margin = 0.04 * (high - low) || 1;
  return [low - margin, high + margin];
}

function captionOf(rows: Row[], { model, domain: [low, high] }: Forest): string {
  const effects = rows.flatMap((row) => row.effects);
  const hasIntervals = effects.some((effect) => effect?.lower !== undefined);
  return sentences(
    hasIntervals ? 'Points are estimates and lines are 95% confidence intervals;' : 'Points are estimates;',
    `the line at ${isRatio(model.effect) ? 1 : 0} is no association.`,
    rows.some((row) => row.unit !== '') &&
      'For a numeric predictor, the effect is that of the increase given on the right.',
    effects.flatMap(figuresOf).some((figure) => figure < low || figure > high) && 'Arrows run off the scale.',
  );
}

function styleOf(fit: number, palette: Palette): Omit<LegendEntry, 'text'> {
  if (fit === 0) return { colour: palette.accent, shape: 'square' };
  if (fit === 1) return { colour: palette.neutral, shape: 'circle' };
  const others = palette.series.slice(1);
  return { colour: others[(fit - 2) % others.length], shape: fit % 2 === 0 ? 'diamond' : 'triangle-up' };
}

function draw(rows: Row[], forest: Forest, palette: Palette): TopLevelSpec {
  const { fits, model, step, left, right } = forest;
  const [low, high] = forest.domain;
  const ratio = isRatio(model.effect);
  const position = (link: number): number => {
    const bounded = Math.min(high, Math.max(low, link));
    return ratio ? Math.exp(bounded) : bounded;
  };
  const entries = fits.map((fit, index) => ({ text: fitName(fit), ...styleOf(index, palette) }));
  const key = legend(entries, -left, CHART_WIDTH);
  const frame = { left, right, top: key.height, bottom: AXIS_HEIGHT, height: rows.length * step };
  const width = plotWidth(frame);
  const x = { field: 'x', type: 'quantitative' } as const;

  const fitLayers = fits.flatMap((_, fit): Layer[] => {
    const { colour, shape } = styleOf(fit, palette);
    const marks = rows.flatMap(({ effects }, row) => {
      const y = (row + 0.5) * step + (fit - (fits.length - 1) / 2) * FIT_GAP;
      const [estimate, lower, upper] = figuresOf(effects[fit]);
      return effects[fit] ? [{ y, estimate, lower, upper }] : [];
    });
    const points = (symbol: string, kept: typeof marks, at: 'estimate' | 'lower' | 'upper'): Layer => ({
      data: { values: kept.map((mark) => ({ x: position(mark[at]), y: mark.y })) },
      mark: { type: 'point', shape: symbol, filled: true, color: colour, ...POINT, size: fit === 0 ? 44 : 34 },
      encoding: { x, y: pixels('y') },
    });
    const within = marks.filter(({ estimate }) => estimate >= low && estimate <= high);
    const below = marks.filter(({ lower }) => lower < low);
    const above = marks.filter(({ upper }) => upper > high);
    return [
      {
        data: { values: marks.map(({ y, lower, upper }) => ({ x: position(lower), x2: position(upper), y })) },
        mark: { type: 'rule', color: colour, strokeWidth: fit === 0 ? 1.75 : 1.1 },
        encoding: { x, x2: { field: 'x2' }, y: pixels('y') },
      },
      points(shape, within, 'estimate'),
      points('triangle-left', below, 'lower'),
      points('triangle-right', above, 'upper'),
    ];
  });

  const domain = [position(low), position(high)];
  const axisTitle = ratio ? `${capitalise(model.effect)} (log scale)` : `Difference in ${model.outcome}`;
  const nullLine: Layer = {
    data: { values: [{ x: position(0) }] },
    mark: { type: 'rule', color: palette.quietText },
    encoding: {
      x: {
        ...x,
        scale: ratio ? { type: 'log', domain, nice: false } : { domain, nice: false, zero: false },
        axis: {
          title: shorten(axisTitle, width),
          values: ratio ? ratioTicks(domain[0], domain[1]) : linearTicks(low, high, 7),
          format: ',.9~g',
          labelOverlap: false,
          grid: false,
        },
      },
    },
  };
  const units = rows.map((one, row) => ({ x: width + 18, y: (row + 0.5) * step, text: noteOf(one) }));
  return framed(frame, [
    rowStripes(rows.length, step, frame, palette),
    nullLine,
    ...fitLayers,
    rowLabels(
      rows.map((row) => row.label),
      step,
    ),
    textLayer(units, { align: 'left', color: palette.text }),
    ...key.layers,
  ]);
}
