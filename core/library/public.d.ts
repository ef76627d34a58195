/**
 * All that the package promises. Written by hand and free of imports, so that no inner type gets out unasked; index.ts
 * is checked against it. A name or field may be added, never renamed or removed.
 */

/** Bad input, as opposed to a fault. The message names the cause and the remedy. */
export class Refusal extends Error {
  constructor(message: string, columns?: readonly string[]);
  readonly name: 'Refusal';
  /** The columns at fault. */
  readonly columns: readonly string[];
}

/** Reads any file that the window opens. */
export function readTable(path: string, settings?: ReadSettings): Promise<Table>;
/** Types the columns as it would a file's. `null`, `undefined` and `NaN` are gaps. */
export function tableFromColumns(
  columns: Readonly<Record<string, ArrayLike<number | string | boolean | null | undefined>>>,
  settings?: Pick<ReadSettings, 'missingCodes' | 'columns'>,
): Table;
export function profile(table: Table): Profile;
export function listMethods(): Method[];
/** The methods for a question, the best first and those that do not fit last. */
export function advise(table: Table, enquiry: Enquiry): Advice[];
export function run(table: Table, plan: Plan, settings?: RunSettings): Promise<Result>;
/** The analysed rows with what the method adds; several imputations in long form, with `.imp` and `.id`. */
export function rowsOf(result: Result): Values[];
/** Scores new patients. Their cells are read with the types and codes of the table that was analysed. */
export function apply(result: Result, newPatients: Table, settings?: { unknownAsMissing?: boolean }): Application;
/** One self-contained HTML page. The results must be of this table. */
export function renderReport(table: Table, results?: readonly Result[], settings?: ReportSettings): Promise<string>;
export function readStudy(path: string): Promise<Study>;
/** Runs every plan again with its seed. `data` is the path of a later export, read in place of the study's. */
export function replayStudy(study: Study, settings?: RunSettings & { data?: string }): Promise<Replay>;

export type ColumnType = 'continuous' | 'count' | 'binary' | 'categorical' | 'ordinal' | 'date' | 'identifier' | 'text';
export type Mechanism = 'mcar' | 'mar' | 'mnar';
/** Column names by role, such as `{ outcome: 'died', predictors: ['age', 'sex'] }`. */
export type Roles = Readonly<Record<string, string | readonly string[]>>;

/** Whatever is absent is detected. */
export interface ReadSettings {
  sheet?: string;
  /** Codes that mean "missing" in every column, beyond the default ones. */
  missingCodes?: string[];
  columns?: {
    name: string;
    type?: ColumnType;
    label?: string;
    missingCodes?: string[];
    notApplicableCodes?: string[];
    /** What a stray cell such as `<0.5` is to be read as. */
    replacements?: { text: string; value: string }[];
    decimalMark?: 'point' | 'comma';
    dateOrder?: 'dmy' | 'mdy' | 'ymd';
    keepSpellings?: boolean;
  }[];
  /** Rows count from 1. */
  layout?: {
    encoding?: string;
    delimiter?: string;
    headerRow?: number;
    firstRow?: number;
    lastRow?: number;
    keepEmptyRows?: boolean;
    keepRepeatedNames?: boolean;
    padShortRows?: boolean;
  };
}

/** Describes data that Lacuna holds. Pass on the object itself: a copy has no data behind it. */
export interface Table {
  readonly rows: number;
  readonly columns: readonly { readonly name: string; readonly type: ColumnType; readonly missing: number }[];
  readonly warnings: readonly string[];
  /** Until a `question` is answered its columns cannot be analysed: read again with an answer's settings added. */
  readonly queries: readonly {
    kind: 'question' | 'suggestion';
    message: string;
    columns: string[];
    answers: { label: string; settings: ReadSettings }[];
  }[];
}

export interface Profile {
  rows: number;
  completeRows: number;
  patternCount: number;
  columns: { name: string; type: ColumnType; missing: number; mean?: number }[];
  /** Little's test, where it can be had. */
  mcarTest?: { statistic: number; df: number; pValue: number };
  warnings: string[];
}

export interface Method {
  id: string;
  title: string;
  summary: string;
  standing: 'established' | 'exploratory';
  mechanisms: Mechanism[];
  questions: string[];
  roles: Record<string, { many: boolean; optional: boolean; types: ColumnType[] }>;
  /** A default of null is chosen from the data. */
  options: Record<string, { help: string; default: number | string | boolean | null }>;
}

export interface Enquiry {
  /** One of the methods' `questions`, such as `regression` or `survival`. */
  question: string;
  roles: Roles;
  mechanism: Mechanism;
}

export interface Advice {
  method: string;
  fits: boolean;
  advised: boolean;
  reason: string;
}

export interface Plan {
  method: string;
  roles: Roles;
  mechanism?: Mechanism;
  options?: Readonly<Record<string, number | string | boolean | null>>;
  seed?: number;
}

export interface RunSettings {
  onProgress?: (fraction: number, stage: string) => void;
}

/** On the link scale, in the file's own units. Limits are 95%. */
export interface Estimate {
  /** `(Intercept)`, a column's name, or `column=level`. */
  term: string;
  estimate: number;
  se?: number;
  lower?: number;
  upper?: number;
  pValue?: number;
}

/** Pass on the object itself: a copy has no fitted model behind it. */
export interface Result {
  readonly method: string;
  readonly mechanism: Mechanism;
  readonly seed: number;
  /** `tensorflow`, `wasm` or `cpu`. */
  readonly backend: string;
  readonly rowsUsed: number;
  /** `outcome` names the event, and `effect` what a coefficient measures, such as `odds ratio`. */
  readonly model?: { name: string; outcome: string; effect: string };
  readonly estimates: readonly Estimate[];
  readonly statistics: Readonly<Record<string, number>>;
  readonly selected?: readonly string[];
  /** Everything that was changed or chosen automatically. */
  readonly adjustments: readonly string[];
  readonly warnings: readonly string[];
}

/** One column. A gap is null, or the code that the file gave it. */
export interface Values {
  name: string;
  values: (number | string | null)[];
}

export interface Application {
  /** What the model adds, such as `.prediction`, with a value for each new patient. */
  columns: Values[];
  warnings: string[];
}

export interface ReportSettings {
  title?: string;
  /** Counts from 1 to one under this are hidden. */
  hideCountsUnder?: number;
}

export interface Study {
  readonly table: Table;
  /** `stale` says why a result no longer matches the table. Such a one can be read, but not applied or reported. */
  readonly results: readonly { number: number; result: Result; stale?: string }[];
}

export interface Replay {
  table: Table;
  results: {
    number: number;
    verdict: 'reproduced' | 'differs' | 'stale' | 'new data' | 'refused';
    reason?: string;
    /** Absent only where it was refused. */
    result?: Result;
  }[];
  /** How the new data differ from the study's. */
  warnings: string[];
}
