import type { Backend } from '../../compute/backend';
import { submatrix, type Matrix } from '../../compute/matrix';
import { range } from '../../compute/vector';
import { buildDesign, type Design } from '../../models/design-matrix';
import type { Scaling } from '../../models/estimates';
import type { FamilyName } from '../../models/family';
import { standardiseResponse } from '../../models/regression/response';
import { describeCovariate, type Covariate } from '../../models/weighting/augmented/covariate';
import type { ChanceModel } from '../../models/weighting/chance-model';
import { featuresOf, workingModel } from '../../models/weighting/working-model';
import { chanceModelOf } from './chances';
import type { Study } from './study';

/** The working model p(x | z) of the augmented test. */
export interface Augmentation {
  covariate: Covariate;
  columns: { values: Float64Array }[];
  x: Matrix;
  /** Where the covariate's terms are in the design. */
  positions: number[];
}

/** A study in standardised numbers. Plain data, so that it can go to other threads. */
export interface Problem {
  family: FamilyName;
  y: Float64Array;
  scaling: Scaling;
  design: Design;
  seen: Float64Array;
  seenRows: Int32Array;
  /** The design at `seenRows`. */
  seenX: Matrix;
  chanceModel: ChanceModel;
  augmentation?: Augmentation;
}

export function buildProblem(backend: Backend, study: Study): Problem {
  const { sample, block, seen, options } = study;
  const design = buildDesign(sample.predictors);
  const seenRows = range(seen.length).filter((row) => seen[row] === 1);
  return {
    family: sample.family,
    ...standardiseResponse(sample.family, sample.outcome.values),
    design,
    seen,
    seenRows,
    seenX: submatrix(design.x, seenRows, range(design.x.columns)),
    chanceModel: chanceModelOf(backend, study),
    augmentation: options.augmented && block.length > 0 ? augmentationOf(backend, study, design) : undefined,
  };
}

function augmentationOf(
  backend: Backend,
  { sample: { predictors }, block, seen }: Study,
  design: Design,
): Augmentation {
  const complete = [...predictors.keys()].filter((source) => !block.includes(predictors[source]));
  // The augmented equation takes x as wholly seen or wholly missing.
  const columns = block.map(({ values }) => ({ values: values.map((value, row) => (seen[row] ? value : NaN)) }));
  return {
    covariate: describeCovariate(block),
    columns,
    x: workingModel(backend, featuresOf(design, complete), design.x, seen).x,
    positions: block.flatMap((column) => design.positions[predictors.indexOf(column)]),
  };
}
