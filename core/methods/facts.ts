import { countTerms } from '../models/design-matrix';
import { isSkewed } from '../models/joint-model/study';
import { completeRows, isFactor, type Column } from '../table/column';
import type { AnyInputs } from './method';
import type { Mechanism, Question } from './vocabulary';

/** What a method is told of the data when it is asked whether it suits them. */
export interface Facts {
  question: Question;
  mechanism: Mechanism;
  rows: number;
  /** With a gap in a column of the model. Auxiliary columns do not count. */
  incompleteRows: number;
  /** Without the outcome, or without the time or the event. */
  rowsWithoutOutcome: number;
  /** Of the predictors or features, with the intercept. */
  terms: number;
  /** The predictors or features that have gaps. */
  incomplete: { name: string; missingShare: number; factor: boolean; skewed: boolean }[];
  auxiliaryCount: number;
  /** There are fewer than five rows to a term. */
  wide: boolean;
  /** So many rows that time matters in the choice of a method. */
  long: boolean;
}

export const GRADES = ['ideal', 'good', 'usable', 'poor'] as const;

export interface Suitability {
  /** `ideal` is for a case in which nothing could do better; it holds even under an assumption that has a condition. */
  grade: (typeof GRADES)[number];
  /** One sentence, about this data where it can be. It follows one that says how much is missing and where. */
  because: string;
}

const FEWEST_ROWS_PER_TERM = 5;
const LONG_TABLE = 200_000;

export function gatherFacts(
  question: Question,
  { columns, mechanism }: Pick<AnyInputs, 'columns' | 'mechanism'>,
): Facts {
  const [responses, variables, auxiliary] = [
    [columns.outcome, columns.time, columns.event],
    [columns.predictors, columns.features],
    [columns.auxiliary],
  ].map((chosen) => chosen.flatMap((column) => column ?? []));
  const rows = variables[0].values.length;
  const withGaps = (chosen: Column[]): number => (chosen.length > 0 ? rows - completeRows(chosen).length : 0);
  const terms = countTerms(variables);
  return {
    question,
    mechanism,
    rows,
    incompleteRows: withGaps([...responses, ...variables]),
    rowsWithoutOutcome: withGaps(responses),
    terms,
    incomplete: variables
      .filter(({ missingCount }) => missingCount > 0)
      .map((column) => ({
        name: column.name,
        missingShare: column.missingCount / rows,
        factor: isFactor(column),
        skewed: isSkewed(column),
      })),
    auxiliaryCount: auxiliary.length,
    wide: rows < FEWEST_ROWS_PER_TERM * terms,
    long: rows >= LONG_TABLE,
  };
}
