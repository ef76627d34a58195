import type { BackendName } from '../compute/backend';
import type { Column } from '../table/column';
import type { Imputation } from '../table/filled-gaps';
import type { Exhibit } from './exhibit';

/** One coefficient, on the link scale and in the file's own units. Limits are 95%. */
export interface Estimate {
  /** `(Intercept)`, a column's name, or `column=level`. */
  term: string;
  /** For people: "Age (years)", "Sex: male vs female". */
  label: string;
  /** The source column; absent for the intercept. */
  column?: string;
  /** Of a numeric predictor's observed values, so that a chart can put unlike units on one axis. */
  standardDeviation?: number;
  estimate: number;
  se?: number;
  lower?: number;
  upper?: number;
  pValue?: number;
  /** Of a pooled estimate: its degrees of freedom, fraction of missing information and Monte Carlo error. */
  df?: number;
  fmi?: number;
  monteCarloError?: number;
}

/** What a coefficient means to the reader. Ratios are shown exponentiated. */
export type EffectMeasure = 'difference' | 'odds ratio' | 'rate ratio' | 'hazard ratio';

export interface ModelDescription {
  /** "Logistic regression". */
  name: string;
  /** The outcome in words: "Status: dead", "Serum bilirubin (mg/dL)". */
  outcome: string;
  effect: EffectMeasure;
  /** A predictor that is adjusted for as a curve, and so has no coefficient. */
  curve?: string;
}

/** A simpler fit of the same model, shown beside the method's own. The complete-case fit comes first. */
export interface Comparison {
  label: string;
  rowsUsed: number;
  /** Empty where the fit is impossible; `unavailable` then says why. */
  estimates: Estimate[];
  unavailable?: string;
  /** In a comparison of methods: which this is, the assumptions under which it is valid, and the rest of its answer. */
  method?: string;
  mechanisms?: string[];
  model?: ModelDescription;
  selected?: string[];
  warnings?: string[];
  /** In a sensitivity analysis: the shift. */
  delta?: number;
}

/** A column as a fit saw it. */
export type ModelInput = Pick<Column, 'name' | 'label' | 'type' | 'levels' | 'levelLabels'> & {
  /** Of a factor: the positions in `levels` that the fit knows. */
  knownLevels: number[];
};

/** What is needed to score patients who were not in the fit. Plain data: numbers, text, lists and typed arrays. */
export interface FittedModel {
  inputs: ModelInput[];
  /** Whatever the method's `apply` takes. */
  parameters: unknown;
}

/** What a method's `run` returns. Plain data. */
export interface Findings {
  /** Set to `wasm` by a method whose work ran in `compute/simd` kernels, not on its context's backend. */
  backend?: BackendName;
  rowsUsed: number;
  /** Rows of the file that were left out, by reason: { reason: 'outcome missing', rows: 12 }. */
  exclusions: { reason: string; rows: number }[];
  /** The leading sentence. Where absent, the report writes one from the estimates. */
  headline?: string;
  /** One or two sentences in the past tense on what was done, for a paper's methods section. */
  account: string;
  /** Present when `estimates` are regression coefficients. */
  model?: ModelDescription;
  estimates: Estimate[];
  /** Where `estimates` come from a fit to only some of the rows used. */
  estimatesFrom?: Pick<Comparison, 'label' | 'rowsUsed'>;
  comparisons: Comparison[];
  /** Named figures for scripts. Finite numbers only. */
  statistics: Record<string, number>;
  /** The columns that a selection method chose. */
  selected?: string[];
  /** Further tables and charts, in reading order. */
  exhibits: Exhibit[];
  /** How the fit was made, for people: { label: 'Imputer', value: 'Gaussian conditional mean' }. */
  details: { label: string; value: string }[];
  /** Reasons to doubt this result. */
  warnings: string[];
  /** Everything that was changed or chosen automatically. */
  adjustments: string[];
  /** What always holds for the method: its assumptions, and what goes beyond the paper. */
  notes: string[];
  /**
   * What an export adds, over all rows of the file. A column named like one of the file's replaces it (filled cells);
   * others start with a dot (`.prediction`). Never sent to the window or put in a report.
   */
  rowOutputs: Column[];
  /** Several fillings of the gaps, which an export stacks in long form. As private as `rowOutputs`. */
  imputations?: Imputation[];
  /** Present where the method can be applied to new patients. Never sent to the window or put in a report. */
  fitted?: FittedModel;
}
