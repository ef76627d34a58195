import type { Backend } from '../../compute/backend';
import { multiplyVector } from '../../compute/dense';
import type { Matrix } from '../../compute/matrix';
import { sum, valuesAt } from '../../compute/vector';
import { fitPropensity, type Propensity } from '../../models/weighting/propensity';
import { evaluateFeatures, workingModel, type Feature } from '../../models/weighting/working-model';
import { designRows, productsOf } from './products';
import { positionsOf, type Pattern, type Subjects } from './subjects';

/** From the richest to the plainest. */
const ODDS_FORMS = ['byOutcome', 'main', 'outcome', 'constant'] as const;
export type OddsForm = (typeof ODDS_FORMS)[number];

/** Q_r = P(R = r | x_r, V) / P(complete | x_r, V), equation 7. */
export interface Odds {
  form: OddsForm;
  isPenalised: boolean;
  /** At the complete row with this index among them. */
  of(index: number): number;
  /** At any rows of the design. */
  at(rows: Matrix): Float64Array;
}

const ROWS_PER_TERM = 10;

function oddsFeatures(subjects: Subjects, observed: readonly number[], form: OddsForm): Feature[] {
  const { outcomeTerms, groupTerms } = subjects;
  if (form === 'constant') return productsOf(subjects, [0], [0]);
  const terms = form === 'outcome' ? [] : positionsOf(subjects, observed);
  const main = productsOf(subjects, [0, ...outcomeTerms, ...terms], [0]);
  if (form !== 'byOutcome') return main;
  // With a treatment, A times Y is in V already.
  const time = subjects.times ? outcomeTerms.filter((term) => !groupTerms.includes(term)) : [];
  return [...main, ...productsOf(subjects, [...time, ...terms], groupTerms)];
}

/**
 * Chooses the richest form, up to `richest`, that the pattern's rows can support, and returns its fit to any counts.
 * Every later fit starts from the first.
 */
export function prepareOdds(
  backend: Backend,
  subjects: Subjects,
  { observed, rows: own }: Pick<Pattern, 'observed' | 'rows'>,
  richest: OddsForm,
  sample: Float64Array,
): (counts: Float64Array) => Odds {
  const { complete } = subjects;
  const total = (counts: Float64Array, rows: Int32Array): number => sum(valuesAt(counts, rows));
  const support = Math.min(total(sample, own), total(sample, complete));
  const form = ODDS_FORMS.slice(ODDS_FORMS.indexOf(richest)).find(
    (one) => one === 'constant' || support >= ROWS_PER_TERM * oddsFeatures(subjects, observed, one).length,
  )!;
  const constant = (counts: Float64Array): Odds => {
    const odds = total(counts, own) / total(counts, complete);
    return { form, isPenalised: false, of: () => odds, at: ({ rows }) => new Float64Array(rows).fill(odds) };
  };
  if (form === 'constant') return constant;

  const rows = new Int32Array(complete.length + own.length);
  rows.set(complete);
  rows.set(own, complete.length);
  const hasPattern = new Float64Array(rows.length).fill(1, complete.length);
  const model = workingModel(backend, oddsFeatures(subjects, observed, form), designRows(subjects, rows));
  let first: Propensity | undefined;
  return (counts) => {
    if (total(counts, own) === 0) return constant(counts);
    const fit = fitPropensity(backend, model, hasPattern, { counts: valuesAt(counts, rows), from: first });
    first ??= fit;
    const odds = fit.linearPredictors.subarray(0, complete.length).map(Math.exp);
    return {
      form,
      isPenalised: fit.separatedBy.length > 0,
      of: (index) => odds[index],
      at: (x) => multiplyVector(evaluateFeatures(model.features, x), fit.coefficients).map(Math.exp),
    };
  };
}
