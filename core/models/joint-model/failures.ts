import { Refusal } from '../../common/refusal';
import { quotedList } from '../../common/words';
import { firstDependency } from '../../compute/cholesky';
import type { Matrix } from '../../compute/matrix';
import { largestMagnitude } from '../../compute/vector';
import { separationRefusal } from '../regression/separation';
import { columnsOfParameter, packed, unpack, type Layout } from './layout';

/** The ways in which a joint model has no maximum, each as a refusal that names the columns. */

/** A standardised log odds ratio. */
const LARGE_COEFFICIENT = 15;
const MOST_GROWTHS = 8;
/** Of a standardised variable, given the others. */
const LEAST_VARIANCE = 1e-8;

/** Watches the steps of a fit for coefficients that run away and for variances that vanish. */
export class Runaway {
  private growths = 0;

  constructor(private readonly layout: Layout) {}

  inspect(from: Float64Array, to: Float64Array): void {
    const { layout } = this;
    refuseCollapse(layout, to);
    const [before, after] = [from, to].map((parameters) => this.largestSlope(parameters));
    if (before > LARGE_COEFFICIENT && after > before + 0.05 && ++this.growths >= MOST_GROWTHS) this.refuseIfLarge(from);
  }

  refuseIfLarge(parameters: Float64Array): void {
    const { terms, hasVariance } = this.layout;
    if (hasVariance || this.largestSlope(parameters) <= LARGE_COEFFICIENT) return;
    const coefficients = parameters.slice(0, terms.length);
    throw separationRefusal(terms, { coefficients, lastStep: coefficients, steps: 0 });
  }

  private largestSlope(parameters: Float64Array): number {
    return largestMagnitude(parameters.subarray(1, this.layout.terms.length));
  }
}

function refuseCollapse({ terms, known, numbers, at, hasVariance }: Layout, parameters: Float64Array): void {
  if (hasVariance && !(parameters[at.variance] > LEAST_VARIANCE)) {
    throw new Refusal(
      'The predictors reproduce the outcome exactly wherever they are all observed, so there is no error to estimate. ' +
        'Remove any predictor from which the outcome was calculated, or those with the most gaps.',
    );
  }
  const dependency = firstDependency(unpack(parameters, at.sigma, numbers), LEAST_VARIANCE);
  const collapsed = dependency ? [...dependency.on, dependency.variable] : [];
  for (let j = 0; j < numbers; j++) if (!(parameters[at.sigma + packed(j, j)] > LEAST_VARIANCE)) collapsed.push(j);
  if (collapsed.length === 0) return;
  const names = [...new Set(collapsed.flatMap((j) => terms[known + j].column ?? []))];
  throw new Refusal(
    `The other predictors determine ${quotedList(names, 'or')} exactly in the rows that have them all: they are ` +
      'collinear, or too few rows have them together. Remove one, starting with the one with the most gaps.',
    names,
  );
}

/** Names the columns along the first direction in which the likelihood is flat. */
export function singularRefusal(layout: Layout, information: Matrix, tolerance: number): Refusal {
  const flat = firstDependency(information, tolerance);
  const inOutcomeModel = flat && flat.variable < layout.terms.length;
  // A parameter of the predictors' model names its own two columns; those that it leans on would name them all.
  const alone = flat && !inOutcomeModel && flat.variable < layout.at.variance;
  const parameters = !flat ? [] : alone ? [flat.variable] : [...flat.on, flat.variable];
  const names = [...new Set(parameters.flatMap((index) => columnsOfParameter(layout, index)))];
  const subject = names.length > 0 ? quotedList(names) : 'the predictors';
  const cause =
    inOutcomeModel && !layout.hasVariance
      ? 'They may predict the outcome perfectly in some rows (separation).'
      : 'Too few rows may have them observed together, or at some level.';
  return new Refusal(
    `The data do not determine the model for ${subject}, so there are no standard errors. ${cause} ` +
      'Remove a predictor, or merge rare levels.',
    names,
  );
}
