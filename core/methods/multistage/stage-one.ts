import type { Backend } from '../../compute/backend';
import { sum, valuesAt } from '../../compute/vector';
import { prepareBorrowing } from './borrowing';
import { cellCompleter, cellFrequencies, compatibleCells, findCells } from './cells';
import { prepareChains, type OutcomeUse } from './chain';
import { chainCompleter } from './chain-completer';
import { fitExponential, transformedRates } from './exponential';
import { prepareOdds, type Odds, type OddsForm } from './odds';
import type { Completer } from './row-table';
import type { Pattern, Subjects } from './subjects';

export interface StageOneSettings {
  odds: OddsForm;
  /** `auto` has interactions where the complete rows support them. */
  imputation: OutcomeUse | 'auto' | 'exponential';
  /** The shares k1 and k2 of Appendix C. */
  borrowing: [number, number];
}

export type ImputationForm = 'frequencies' | 'exponential' | 'chain' | 'discriminant';

/** Both models of every incomplete pattern, fitted to one sample. */
export interface StageOne {
  /** How many times each subject is in it. */
  counts: Float64Array;
  odds: Odds[];
  completers: Completer[];
  forms: ImputationForm[];
  outcomeUse: OutcomeUse;
  /** Of the exponential model. */
  logRateRatios?: Float64Array;
}

const ROWS_PER_TERM = 10;
const GROUP_ROWS_PER_TERM = 5;
/** Smaller patterns than these take the log odds of a missing level from a discriminant. */
const MOST_LOGISTIC_PATTERNS = 12;

function supportsInteractions(
  { width, outcomeTerms, complete, groups, groupCount }: Subjects,
  weights: Float64Array,
): boolean {
  const sizes = new Float64Array(groupCount);
  complete.forEach((row, index) => (sizes[groups[row]] += weights[index]));
  // The largest regression has every term but the one that it predicts.
  const terms = width - 1;
  return (
    sum(sizes) >= ROWS_PER_TERM * terms * (1 + outcomeTerms.length) && Math.min(...sizes) >= GROUP_ROWS_PER_TERM * terms
  );
}

/** Chooses the models from `sample`, the counts of the data themselves, and returns their fit to any counts. */
export function prepareStageOne(
  backend: Backend,
  subjects: Subjects,
  { odds: oddsForm, imputation, borrowing: shares }: StageOneSettings,
  sample: Float64Array,
): (counts: Float64Array) => StageOne {
  const { patterns, complete, groups } = subjects;
  const ownWeights = valuesAt(sample, complete);
  const isChosen = imputation !== 'auto' && imputation !== 'exponential';
  const outcomeUse = isChosen ? imputation : supportsInteractions(subjects, ownWeights) ? 'interactions' : 'main';
  const cells = findCells(subjects);
  const frequenciesOf = (weights: Float64Array): ((subject: number, cell: number) => number) => {
    const { data, columns } = cellFrequencies(subjects, cells!, weights);
    if (outcomeUse !== 'none') return (subject, cell) => data[groups[subject] * columns + cell];
    return (_, cell) => sum(data.filter((_, at) => at % columns === cell));
  };
  const hasFrequencies = (pattern: Pattern): boolean => {
    if (!cells || subjects.groupTerms.length < subjects.outcomeTerms.length) return false;
    const [compatible, frequency] = [compatibleCells(subjects, cells, pattern), frequenciesOf(ownWeights)];
    return pattern.rows.every((row) => sum(compatible(row).map((cell) => frequency(row, cell))) >= ROWS_PER_TERM);
  };
  const forms = patterns.map((pattern, index): ImputationForm => {
    if (imputation === 'exponential') return imputation;
    if (hasFrequencies(pattern)) return 'frequencies';
    const lacksFactor = pattern.missing.some((source) => subjects.factors[source]);
    return lacksFactor && index >= MOST_LOGISTIC_PATTERNS ? 'discriminant' : 'chain';
  });

  const fitOdds = patterns.map((pattern) => prepareOdds(backend, subjects, pattern, oddsForm, sample));
  const needsChains = forms.includes('chain') || forms.includes('discriminant');
  const fitChains = needsChains ? prepareChains(backend, subjects, outcomeUse) : undefined;
  const borrowing = prepareBorrowing(backend, subjects, shares, oddsForm, sample);

  function completersFrom(weights: Float64Array): (index: number) => Completer {
    const linksOf = fitChains?.(weights);
    return (index) =>
      forms[index] === 'frequencies'
        ? cellCompleter(subjects, cells!, patterns[index], frequenciesOf(weights))
        : chainCompleter(subjects, patterns[index], linksOf!(patterns[index], forms[index] === 'discriminant'));
  }

  return (counts) => {
    const odds = fitOdds.map((fit) => fit(counts));
    const fitted = { counts, odds, forms, outcomeUse };
    if (imputation === 'exponential') {
      const { rates, weightOf } = fitExponential(subjects, cells!, odds, counts);
      const completers = patterns.map((pattern) => cellCompleter(subjects, cells!, pattern, weightOf));
      return { ...fitted, completers, logRateRatios: transformedRates(subjects, cells!, rates) };
    }
    const weights = valuesAt(counts, complete);
    const completerOf = completersFrom(weights);
    const completers = patterns.map((_, index) => completerOf(index));
    if (borrowing) {
      const { borrower } = borrowing;
      const [ratios, plain] = [borrowing.ratios(odds, counts), odds[borrower]];
      odds[borrower] = { ...plain, of: (index) => plain.of(index) * ratios[index] };
      completers[borrower] = completersFrom(weights.map((weight, index) => weight * ratios[index]))(borrower);
    }
    return { ...fitted, completers };
  };
}
