import { partOf, type Progress } from '../../common/progress';
import type { Imputation } from '../../table/filled-gaps';
import { imputeNetwork } from './impute';
import { refitNetwork, type Fit, type FitContext, type Network, type NetworkDesign } from './network';

export interface RefitSettings {
  m: number;
  refits: number;
  candidates: number;
  steps: number;
  rate: number;
  batchSize?: number;
}

/** Enough, from a fitted start, for the weights to settle on another sample. */
export const REFIT_STEPS = 400;

export const NO_REFITS =
  'All imputations come from one network, which ignores the uncertainty of its weights, so pooled intervals are too ' +
  'narrow. Use five or more bootstrap refits (option "refits").';

/** One bootstrap refit: its name in the progress bar, its stretch of that bar, and how many imputations it gives. */
interface Refit {
  stage: string;
  progress: Progress;
  share: number;
}

/** `m` imputations, shared among networks refitted to bootstrap samples, so that they differ by the weights' uncertainty too. */
export function shareAmongRefits(
  { m, refits }: Pick<RefitSettings, 'm' | 'refits'>,
  progress: Progress,
  impute: (refit: Refit) => Imputation[],
): Imputation[] {
  return Array.from({ length: refits }, (_, index) =>
    impute({
      stage: `Refitting to bootstrap sample ${index + 1} of ${refits}`,
      progress: partOf(progress, index / refits, (index + 1) / refits),
      share: Math.floor(((index + 1) * m) / refits) - Math.floor((index * m) / refits),
    }),
  ).flat();
}

export function imputeWithRefits<N extends Network>(
  fit: Fit<N>,
  design: NetworkDesign<N>,
  { m, refits, candidates, steps, rate, batchSize }: RefitSettings,
  { random, progress }: FitContext,
): Imputation[] {
  const { rowCount } = fit.table;
  return shareAmongRefits({ m, refits }, progress, ({ stage, progress: own, share }) => {
    const part = (from: number, to: number): FitContext => ({ random, progress: partOf(own, from, to) });
    const training = Int32Array.from({ length: rowCount }, () => random.integer(rowCount));
    const settings = {
      steps: Math.min(steps, REFIT_STEPS),
      rate,
      batchSize,
      split: { training, validation: new Int32Array(0) },
      stage,
    };
    // `afterTraining` is given the rows that this sample left out as its held-out rows.
    const drawn = new Set(training);
    const validation = Int32Array.from({ length: rowCount }, (_, row) => row).filter((row) => !drawn.has(row));
    const refit = refitNetwork(
      fit,
      { ...design, build: design.build.bind(design), afterTraining: undefined },
      settings,
      part(0, 0.6),
    );
    refit.training.split = { training, validation: validation.slice(0, 2000) };
    design.afterTraining?.(refit, part(0.6, 0.6));
    return imputeNetwork(refit, { draws: candidates, m: share }, part(0.6, 1)).multiple;
  });
}
