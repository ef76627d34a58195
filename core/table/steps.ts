/** Preparation without going back to the spreadsheet. Plain data; values are text, as the analyst typed them. */

export type Comparison = '=' | '≠' | '<' | '≤' | '>' | '≥';

export type Condition =
  | { column: string; is: Comparison; value: string }
  | { column: string; is: 'one of'; values: string[] }
  | { column: string; is: 'missing' | 'observed' };

/** A condition on a missing cell is unknown, and so is a rule that depends on it. */
export interface Rule {
  match: 'all' | 'any';
  conditions: Condition[];
}

export type Step =
  | { do: 'filter'; keep: Rule }
  | { do: 'make binary'; name: string; rule: Rule }
  | { do: 'take log'; name: string; column: string; base: 'e' | '2' | '10'; add: number }
  | { do: 'merge levels'; column: string; levels: string[]; into: string }
  | { do: 'order levels'; column: string; levels: string[] }
  | { do: 'set reference' | 'set event'; column: string; level: string }
  | { do: 'relabel'; column: string; label?: string; levelLabels?: { level: string; label: string }[] };

export interface PreparationRecord {
  /** What was done, for the window and the report. */
  description: string;
  /** The same with the identifiers or free text that a rule names. Never for a report. */
  inFull?: string;
  rowsBefore: number;
  rowsAfter: number;
}
