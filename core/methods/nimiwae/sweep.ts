import { partOf } from '../../common/progress';
import { Refusal } from '../../common/refusal';
import { Random } from '../../compute/random';
import { sum } from '../../compute/vector';
import type { Exhibit, PlotExhibit, Series } from '../../models/exhibit';
import { panelName } from '../../models/imputation/exhibits';
import type { NeuralContext, NeuralRun } from '../../models/neural/analysis';
import { imputeNetwork, withConstants } from '../../models/neural/impute';
import { REFIT_STEPS } from '../../models/neural/multiple';
import { refitNetwork, type Fit } from '../../models/neural/network';
import { fitPooled } from '../../models/pooling/pooled-fit';
import type { Column } from '../../table/column';
import type { Imputation } from '../../table/filled-gaps';
import { nonIgnorableDesign, selfMasked } from './designs';
import type { Architecture } from './imiwae';
import type { Nimiwae } from './nimiwae';
import type { Settings } from './options';

/** Outwards from zero, so that each fit starts from its neighbour's weights. */
const SLOPES = [0, 1, 2, -1, -2];
/** Enough to show a trend. */
const QUICK = { draws: 50, m: 5 };
const MOST_PANELS = 24;

export interface SweepPoint {
  slope: number;
  single: Imputation;
  multiple: Imputation[];
}

/** The mean of a column with its gaps filled. */
export function completedMean({ name, values }: Column, imputations: readonly Imputation[]): number {
  const filled = imputations.map((imputation) => sum(imputation.find((gaps) => gaps.name === name)?.fills ?? []));
  return (values.reduce((total, value) => total + (value || 0), 0) + sum(filled) / filled.length) / values.length;
}

/** The imputations with the own-value slope of every self-masked number fixed at each of -2 to 2. */
export function sweepSlopes(
  fit: Fit<Nimiwae>,
  architecture: Architecture,
  settings: Settings,
  { random, progress }: Pick<NeuralContext, 'random' | 'progress'>,
): SweepPoint[] {
  const fits = new Map<number, Fit<Nimiwae>>();
  // The same random numbers at every slope, so that the differences are the slope's doing.
  const seed = random.nextSeed();
  const points = SLOPES.map((slope, index) => {
    const part = (from: number, to: number): Pick<NeuralContext, 'random' | 'progress'> => ({
      random: new Random(seed),
      progress: partOf(progress, (index + from) / SLOPES.length, (index + to) / SLOPES.length),
    });
    const steps = Math.min(settings.steps, REFIT_STEPS);
    const training = { steps, rate: settings.rate, heldOut: 0, stage: `Refitting with a slope of ${slope}` };
    const start = fits.get(slope - Math.sign(slope)) ?? fit;
    const refit = refitNetwork(start, nonIgnorableDesign(architecture, { ...settings, slope }), training, part(0, 0.7));
    fits.set(slope, refit);
    const { single, multiple } = imputeNetwork(refit, QUICK, part(0.7, 1));
    return { slope, single, multiple };
  });
  return points.sort((a, b) => a.slope - b.slope);
}

export function sweepExhibits(
  { fit, problem }: NeuralRun<Nimiwae>,
  points: SweepPoint[],
  settings: Settings,
  { backend }: NeuralContext,
): Exhibit[] {
  const columns = selfMasked(fit.table, settings).map((column) => fit.table.columns[column]);
  const means = columns.slice(0, MOST_PANELS).flatMap((column) =>
    points.map(({ slope, single }) => ({
      x: slope,
      y: completedMean(column, [single]),
      panel: panelName(column, columns),
    })),
  );
  const exhibits = [plot('Column means as the slope is varied', 'mean of each completed column', 'Mean', means)];
  if (!problem.analysis) return exhibits;

  const { sample, model } = problem.analysis;
  const coefficients = points.flatMap(({ slope, multiple }) => {
    try {
      const { estimates } = fitPooled(
        backend,
        sample,
        multiple.map((each) => withConstants(problem.columns, each)),
      );
      const shown = estimates.filter(({ column }) => column !== undefined).slice(0, MOST_PANELS);
      return shown.map(({ label, estimate, lower, upper }) => ({ x: slope, y: estimate, lower, upper, panel: label }));
    } catch (error) {
      // An extreme slope can separate the outcome, and then has no point.
      if (error instanceof Refusal) return [];
      throw error;
    }
  });
  const scale = model.effect === 'difference' ? 'Coefficient' : `Log ${model.effect}`;
  const what = `coefficients and rough 95% intervals, each from ${QUICK.m} imputations`;
  return coefficients.length > 0
    ? [plot('Coefficients as the slope is varied', what, scale, coefficients), ...exhibits]
    : exhibits;
}

function plot(title: string, what: string, axis: string, points: Series['points']): PlotExhibit {
  return {
    kind: 'plot',
    title,
    caption:
      `The ${what}, with one slope fixed for all numbers recorded according to their own value. At 0 the value plays ` +
      'no part; below 0, high values go missing more often.',
    countFree: true,
    x: { title: 'Log odds of being recorded, per SD' },
    y: { title: axis },
    series: [{ name: 'Fixed slope', mark: 'line and points', points }],
  };
}
