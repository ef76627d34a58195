import type { OptionValue } from '../methods/options';
import { QUESTIONS, type Mechanism, type Question, type RoleId } from '../methods/vocabulary';

export const DEFAULT_SEED = 1;

/** Every method that fits the question, across assumptions. */
export interface Compare {
  kind: 'compare';
  /** Also runs the methods that say they would be slow on this data. */
  includeSlow?: boolean;
}

/** The estimate when the imputed values of `column` are shifted: in its own units, or in log odds if it is binary. */
export interface Sensitivity {
  kind: 'sensitivity';
  column: string;
  /** The coefficient to follow. */
  term?: string;
  from?: number;
  to?: number;
  /** Shifts only the rows at this level, such as one arm of a trial. */
  within?: { column: string; level: string };
}

/** Ranks the methods on replicates of the analyst's table in which the truth is known. */
export interface Trial {
  kind: 'trial';
  /** How values are hidden. Where absent, by the plan's own assumption. */
  hiding?: Mechanism;
  replicates?: number;
  /** Also tries the methods that say they would be slow. */
  includeSlow?: boolean;
}

/** Each gives an ordinary Result, so that it is shown, reported, saved and replayed like any other. */
export type Procedure = Compare | Sensitivity | Trial;

/** One analysis, as the analyst chose it. Plain data. */
export interface Plan {
  method: string;
  /** What a procedure is about, where the method answers several questions with these roles. Where absent, its first. */
  question?: Question;
  /** Where absent: the method's own default; else MAR if it is valid under it, else its first mechanism. */
  mechanism?: Mechanism;
  /** Column names by role; a list even for a role that takes one. */
  roles: Partial<Record<RoleId, string[]>>;
  /** Only those that were set. Text is accepted for any kind. */
  options?: Record<string, OptionValue>;
  seed?: number;
  /** Something to do with this analysis, in place of running it once. */
  procedure?: Procedure;
}

/** A plan with every default filled in. */
export type FullPlan = Required<Omit<Plan, 'question' | 'procedure'>> & Pick<Plan, 'question' | 'procedure'>;

/** Those of a method's questions whose roles are filled. Unless a plan names another, it asks the first. */
export function possibleQuestions(questions: readonly Question[], roles: Plan['roles']): Question[] {
  const possible = questions.filter((question) => QUESTIONS[question].roles.every((role) => roles[role]?.length));
  // An effect has the roles of a regression and a treatment besides.
  return possible.includes('effect') ? ['effect'] : possible;
}
