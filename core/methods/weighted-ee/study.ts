import type { Backend } from '../../compute/backend';
import type { Matrix } from '../../compute/matrix';
import { buildDesign, type Design, type Term } from '../../models/design-matrix';
import type { ModelSample } from '../../models/regression/sample';
import { covariateModel, describeCovariate, type Covariate } from '../../models/weighting/augmented/covariate';
import type { AugmentedProblem } from '../../models/weighting/augmented/problem';
import { seenIndicator } from '../../models/weighting/complete-rows';
import { evaluateFeatures, featuresOf, workingModel, type WorkingModel } from '../../models/weighting/working-model';
import { columnLabel, type Column } from '../../table/column';
import type { Options } from './options';
import { glmResponse, type GlmResponse } from './response';

/** The three models of the paper, on all rows. Plain data, so that it can go to other threads. */
export interface Study {
  response: GlmResponse;
  /** Of the outcome model: the intercept, the complete predictors, then z. */
  terms: Term[];
  /** Its design, without z. */
  x: Matrix;
  z: Column;
  /** r. */
  seen: Float64Array;
  covariate: Covariate;
  covariateModel: WorkingModel;
  propensityModel: WorkingModel;
}

/** The complete predictors, then the outcome: all that a working model may use. */
export interface Recorded {
  design: Design;
  /** The source columns that are predictors, and all of them. */
  predictors: number[];
  all: number[];
}

export function recordedColumns(sample: ModelSample): Recorded {
  const complete = sample.predictors.filter(({ missingCount }) => missingCount === 0);
  const columns = [...complete, ...(sample.family === 'cox' ? [logOf(sample.time)] : []), sample.outcome];
  return { design: buildDesign(columns), predictors: [...complete.keys()], all: [...columns.keys()] };
}

function logOf(time: Column): Column {
  return { ...time, label: `Log of ${columnLabel(time)}`, values: time.values.map(Math.log) };
}

/** For a sample with exactly one incomplete predictor. */
export function prepareStudy(
  backend: Backend,
  sample: ModelSample,
  { design, predictors, all }: Recorded,
  options: Pick<Options, 'distribution' | 'predictorTerms' | 'propensityTerms'>,
): Study {
  const [z] = sample.predictors.filter(({ missingCount }) => missingCount > 0);
  const seen = seenIndicator([z], z.values.length);
  const covariate = describeCovariate([z], options.distribution);
  const x = evaluateFeatures(featuresOf(design, predictors), design.x);
  return {
    response: glmResponse(sample),
    terms: [...design.terms.slice(0, x.columns), ...covariate.terms],
    x,
    z,
    seen,
    covariate,
    covariateModel: workingModel(backend, featuresOf(design, predictors, options.predictorTerms), design.x, seen),
    propensityModel: workingModel(backend, featuresOf(design, all, options.propensityTerms), design.x),
  };
}

/** With h = r, this is maximum likelihood (equation 13). */
export function likelihoodProblem(study: Study): AugmentedProblem {
  const { family, y, offset } = study.response;
  const covariate = covariateModel(study.covariate, [study.z], study.covariateModel.x);
  return { family, y, offset, x: study.x, covariate, h: study.seen };
}
