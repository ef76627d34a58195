import type { Backend } from '../../compute/backend';
import { submatrix } from '../../compute/matrix';
import { range } from '../../compute/vector';
import { buildDesign } from '../../models/design-matrix';
import type { Scaling } from '../../models/estimates';
import { FAMILIES } from '../../models/family';
import type { Estimate, Findings } from '../../models/findings';
import type { ModelSample } from '../../models/regression/sample';
import { scoreRows, scoringFindings, type Scorer } from '../../models/regression/scoring';
import { covariateModel, type Covariate } from '../../models/weighting/augmented/covariate';
import { Posterior } from '../../models/weighting/augmented/posterior';
import { evaluateFeatures, type Feature } from '../../models/weighting/working-model';
import { takeRows, type Column } from '../../table/column';
import type { Analysis } from './analyse';

/** p(z | x) and the outcome model, as they were solved. */
interface JointModel {
  /** Of z among the predictors. */
  position: number;
  covariate: Covariate;
  features: Feature[];
  parameters: Float64Array;
  scaling: Scaling;
  /** A rate has no finite mean under a long tail, so a skewed z is then averaged up to its largest recorded term. */
  ceiling?: number;
}

interface Predictor extends Scorer {
  joint?: JointModel;
}

const NODES = 30;

/** The outcome's mean, or for survival the hazard. A row that lacks only z gets the average of that over p(z | x). */
export function predictRows(predictor: Predictor, columns: Column[]): Column[] {
  const outputs = scoreRows(predictor, columns);
  if (predictor.joint) averageOverGaps(predictor, predictor.joint, columns, outputs);
  return outputs;
}

function averageOverGaps(scorer: Scorer, joint: JointModel, columns: Column[], [predictions, filled]: Column[]): void {
  const { family, termsByColumn } = scorer;
  const { position, scaling, parameters, ceiling = Infinity } = joint;
  const rows = range(filled.values.length).filter(
    (row) => filled.values[row] === 1 && Number.isNaN(columns[position].values[row]),
  );
  const order = [...[...columns.keys()].filter((index) => index !== position), position];
  const taken = order.map((index) => takeRows(columns[index], rows));
  const design = buildDesign(
    taken,
    order.map((index) => termsByColumn[index]),
  ).x;
  const x = submatrix(design, range(rows.length), range(design.columns - joint.covariate.terms.length));
  const covariate = covariateModel(joint.covariate, taken.slice(-1), evaluateFeatures(joint.features, x));
  const none = new Float64Array(rows.length);
  const posterior = new Posterior({ family, x, covariate, y: none, h: none }, { parameters, nodes: NODES });
  const { slopes } = posterior.likelihood;

  rows.forEach((row, index) => {
    const { count, terms, weights } = posterior.priorOf(index);
    let average = 0;
    for (let k = 0; k < count; k++) {
      let eta = posterior.likelihood.base;
      for (let j = 0; j < slopes.length; j++) eta += slopes[j] * Math.min(terms[k * slopes.length + j], ceiling);
      average += weights[k] * FAMILIES[family].mean(scaling.centre + scaling.scale * eta);
    }
    predictions.values[row] = average;
  });
}

function jointModel({ study, main }: Analysis, predictors: Column[]): JointModel {
  const { z, covariate, response } = study;
  const [{ centre, scale }] = covariate.terms;
  const largest = z.values.reduce((most, value) => (value > most ? value : most), -Infinity);
  const hasLongTail = covariate.distribution === 'logNormal' || covariate.distribution === 'exponential';
  return {
    position: predictors.indexOf(z),
    covariate,
    features: study.covariateModel.features,
    parameters: main.root.parameters,
    scaling: response.scaling,
    ...(hasLongTail && response.family === 'poisson' && { ceiling: (largest - centre) / scale }),
  };
}

/** Without `analysis`, nothing was missing. */
export function predictionFindings(
  backend: Backend,
  { family, outcome, predictors }: ModelSample,
  estimates: Estimate[],
  analysis?: Analysis,
): Pick<Findings, 'fitted' | 'rowOutputs'> {
  const sample = { family: family === 'cox' ? 'poisson' : family, outcome, predictors } as const;
  const { fitted, rowOutputs } = scoringFindings(backend, sample, estimates, predictors);
  if (!analysis || !fitted) return { fitted, rowOutputs };
  const [scorer, joint] = [fitted.parameters as Scorer, jointModel(analysis, predictors)];
  averageOverGaps(scorer, joint, predictors, rowOutputs);
  return { fitted: { ...fitted, parameters: { ...scorer, joint } }, rowOutputs };
}
