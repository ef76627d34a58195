import type { Backend } from '../compute/backend';
import { sigmoid } from '../compute/distributions';
import type { EffectMeasure } from './findings';

export type FamilyName = 'linear' | 'logistic' | 'poisson';

/** A generalised linear model with its canonical link, so that a row's gradient is (mean - y) x. */
export interface Family {
  name: FamilyName;
  title: string;
  effect: EffectMeasure;
  mean(linearPredictor: number): number;
  means(backend: Backend, linearPredictors: Float64Array): Float64Array;
  /** The derivative of the mean in the linear predictor, as a function of the mean. */
  variance(mean: number): number;
  link(mean: number): number;
}

/** Keeps a wild trial step from overflowing. */
export const LARGEST_LOG_RATE = 30;

export const FAMILIES: Record<FamilyName, Family> = {
  linear: {
    name: 'linear',
    title: 'Linear regression',
    effect: 'difference',
    mean: (linearPredictor) => linearPredictor,
    means: (_backend, linearPredictors) => linearPredictors,
    variance: () => 1,
    link: (mean) => mean,
  },
  logistic: {
    name: 'logistic',
    title: 'Logistic regression',
    effect: 'odds ratio',
    mean: sigmoid,
    means: (backend, linearPredictors) => backend.map('sigmoid', linearPredictors),
    variance: (mean) => mean * (1 - mean),
    link: (mean) => Math.log(mean / (1 - mean)),
  },
  poisson: {
    name: 'poisson',
    title: 'Poisson regression',
    effect: 'rate ratio',
    mean: (linearPredictor) => Math.exp(Math.min(linearPredictor, LARGEST_LOG_RATE)),
    means: (backend, linearPredictors) =>
      backend.map(
        'exp',
        linearPredictors.map((value) => Math.min(value, LARGEST_LOG_RATE)),
      ),
    variance: (mean) => mean,
    link: Math.log,
  },
};
