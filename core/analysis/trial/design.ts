import type { Random } from '../../compute/random';
import { range } from '../../compute/vector';
import type { OptionValue } from '../../methods/options';
import type { Exhibit } from '../../models/exhibit';
import type { Findings } from '../../models/findings';
import type { Column } from '../../table/column';
import type { Measure, Scorecard, Scores } from './ranking';

/** A table with hidden values, and the means to judge what a method makes of it. */
export interface Replicate {
  columns: Column[];
  /** Throws a Refusal where the findings lack what is to be scored. */
  score(findings: Findings): Scores;
  /** The scores of the design's yardstick. */
  yardstick?(): Scores;
}

/** A row of the ranking. */
export interface Contender {
  /** A method's id; absent for a yardstick, which is shown but not ranked. */
  id?: string;
  title: string;
  card: Scorecard;
  /** Why it failed, once for each replicate on which it did. */
  failures: string[];
  seconds: number;
  rank?: number;
}

/** How replicates are made and scored, for one kind of question. */
export interface Design {
  /** The rows from which each replicate is drawn, and how many it has. */
  tableRows: number;
  replicateRows: number;
  /** The number of coefficients or columns, for reckoning the work. */
  width: number;
  /** Set for every method that declares them, since replicates have an outcome of their own. */
  options: Record<string, OptionValue>;
  /** Replaces an automatic number of imputations, which may be 100. */
  imputations: number;
  draw(random: Random): Replicate;
  yardstick?: string;
  /** The first is drawn as the leading chart. */
  measures: Measure[];
  /** Does not rank, but is mentioned where it separates those that share first place. Less is better. */
  secondary?: Measure;
  /** What the ranking goes by: "bias and coverage". */
  criteria: string;
  /** How to read the table. */
  legend: string;
  /** How the replicates were built, in the past tense. */
  account: string;
  /** What drives the gaps under MAR: "the outcome and age". */
  drivers: string;
  exhibits?(contenders: Contender[], own: Contender): Exhibit[];
  exclusions: Findings['exclusions'];
  adjustments: string[];
  /** What this construction cannot show, and whom it favours. */
  limits: string[];
}

/** Larger tables are sampled down, to keep a trial to about a minute. */
export const MOST_ROWS = 2000;

/** Without replacement: a patient who appeared twice would give away their own hidden values. */
export function someRows(rowCount: number, most: number, random: Random): Int32Array {
  return rowCount <= most ? range(rowCount) : random.shuffle(range(rowCount)).slice(0, most).sort();
}
