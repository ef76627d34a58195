import type { Backend } from '../../compute/backend';
import { cholesky, solveLower } from '../../compute/cholesky';
import { chiSquaredUpperTail } from '../../compute/distributions';
import { submatrix } from '../../compute/matrix';
import { dot, range, sum } from '../../compute/vector';
import type { Derivatives } from '../../models/estimating-equation';
import { FAMILIES } from '../../models/family';
import { glmDerivatives } from '../../models/glm';
import { augmentedDerivatives } from '../../models/weighting/augmented/equation';
import { layoutOf } from '../../models/weighting/augmented/problem';
import { solveAugmented } from '../../models/weighting/augmented/solve';
import { fitPropensity } from '../../models/weighting/propensity';
import { effectOf, workingModel, type WorkingModel } from '../../models/weighting/working-model';
import { likelihoodProblem, type Recorded, type Study } from './study';

/** Section 6.1: too many terms do less harm here than too few. */
const ENTRY_LEVEL = 0.2;
const FEWEST_ROWS_PER_TERM = 5;

/** A likelihood's derivatives in the parameters of the widest model, at the fit of a narrower one. */
interface Scores extends Derivatives {
  /** The positions of the parameters that are free in a model of these features. */
  parametersOf(features: number[]): number[];
}

/** Undefined where the model of the `chosen` features of the widest has no finite fit. */
type Scorer = (chosen: number[]) => Scores | undefined;

function subset({ features, x }: WorkingModel, chosen: number[]): WorkingModel {
  return { features: chosen.map((position) => features[position]), x: submatrix(x, range(x.rows), chosen) };
}

/** Rao's test of the `added` features. */
function scoreTest(scores: Scores, chosen: number[], added: number[]): number {
  const free = scores.parametersOf([...chosen, ...added]);
  const factor = cholesky(submatrix(scores.hessian, free, free));
  // The statistic grows without bound as the information nears singularity, which a strong interaction can take it past.
  if (!factor) return 0;
  const standardised = solveLower(
    factor,
    free.map((position) => scores.gradient[position]),
  );
  return chiSquaredUpperTail(dot(standardised, standardised), free.length - scores.parametersOf(chosen).length);
}

/** Adds the interaction with the smallest p-value while that is under the entry level. `widest` begins with `base`. */
function stepUp(base: WorkingModel, widest: WorkingModel, rows: number, score: Scorer): WorkingModel {
  let chosen = [...base.features.keys()];
  const later = [...widest.features.keys()].slice(chosen.length);
  const pairOf = (position: number): string => JSON.stringify(widest.features[position].columns);
  let pairs = [...new Set(later.map(pairOf))].map((pair) => later.filter((position) => pairOf(position) === pair));
  let scores = score(chosen);
  while (scores) {
    const [current, room] = [scores, rows / FEWEST_ROWS_PER_TERM - chosen.length];
    const [best, ...others] = pairs
      .filter((added) => added.length <= room)
      .map((added) => ({ added, pValue: scoreTest(current, chosen, added) }))
      .sort((first, second) => first.pValue - second.pValue);
    if (!best || best.pValue >= ENTRY_LEVEL) break;
    pairs = others.map(({ added }) => added);
    const wider = score([...chosen, ...best.added]);
    if (wider) [chosen, scores] = [[...chosen, ...best.added], wider];
  }
  return subset(widest, chosen);
}

function propensityScorer(backend: Backend, widest: WorkingModel, seen: Float64Array): Scorer {
  return (chosen) => {
    const { coefficients, separatedBy } = fitPropensity(backend, subset(widest, chosen), seen);
    if (separatedBy.length > 0) return undefined;
    const padded = new Float64Array(widest.features.length);
    chosen.forEach((position, index) => (padded[position] = coefficients[index]));
    const derivatives = glmDerivatives(backend, FAMILIES.logistic, { x: widest.x, y: seen }, padded);
    return { ...derivatives, parametersOf: (features) => features };
  };
}

/** By the full likelihood, since the rows that have z are a biased sample where gaps depend on the outcome. */
function covariateScorer(backend: Backend, widest: WorkingModel, study: Study): Scorer {
  const problem = likelihoodProblem({ ...study, covariateModel: widest });
  const { predictors, covariateFrom, parameterCount } = layoutOf(problem);
  const parametersOf = (features: number[]): number[] =>
    predictors.flatMap(({ design, first, size }, index) =>
      (design && index >= covariateFrom ? features : [...range(size)]).map((position) => first + position),
    );
  return (chosen) => {
    const fit = solveAugmented(backend, likelihoodProblem({ ...study, covariateModel: subset(widest, chosen) }));
    if (!fit || fit.ridge) return undefined;
    const parameters = new Float64Array(parameterCount);
    parametersOf(chosen).forEach((position, index) => (parameters[position] = fit.parameters[index]));
    return { ...augmentedDerivatives(backend, problem, { parameters, nodes: fit.nodes }, 'full'), parametersOf };
  };
}

/** The study with pairwise interactions added to both of its working models. */
export function withInteractions(backend: Backend, study: Study, { design, predictors, all }: Recorded): Study {
  const { seen, covariateModel, propensityModel } = study;
  const widen = ({ features }: WorkingModel, sources: number[], weights?: Float64Array): WorkingModel => {
    const pairs = sources.flatMap((first, index) => sources.slice(index + 1).map((second) => [first, second]));
    return workingModel(
      backend,
      [...features, ...pairs.flatMap((pair) => effectOf(design, ...pair))],
      design.x,
      weights,
    );
  };
  const [ofCovariate, ofPropensity] = [widen(covariateModel, predictors, seen), widen(propensityModel, all)];
  const seenRows = sum(seen);
  const rarer = Math.min(seenRows, seen.length - seenRows);
  return {
    ...study,
    covariateModel: stepUp(covariateModel, ofCovariate, seenRows, covariateScorer(backend, ofCovariate, study)),
    propensityModel: stepUp(propensityModel, ofPropensity, rarer, propensityScorer(backend, ofPropensity, seen)),
  };
}
