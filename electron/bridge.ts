import type { Advice } from '../core/analysis/advice';
import type { FullPlan, Plan, Procedure } from '../core/analysis/plan';
import type { ProcedureChoice } from '../core/analysis/procedures';
import type { Curve } from '../core/common/progress';
import type { Problem } from '../core/common/refusal';
import type { BackendName } from '../core/compute/backend';
import type { MethodDescription } from '../core/methods/method';
import type { Mechanism, Question, RoleId } from '../core/methods/vocabulary';
import type { Block, TableBlock } from '../core/report/document';
import type { Outline } from '../core/report/outline';
import type { DrawnChart } from '../core/report/outputs/chart-file';
import type { SectionRequest } from '../core/report/profile-sections';
import type { ReportSettings } from '../core/report/settings';
import type { Recoverable } from '../core/study/autosave';
import type { Draft } from '../core/study/study';
import type { ColumnType } from '../core/table/column';
import type { ReadSettings } from '../core/table/dataset';
import type { PageCell } from '../core/table/page';
import type { FilePreview } from '../core/table/preview';
import type { DatasetSummary } from '../core/table/summary';
import type { RowFormat } from '../core/table/write/write';

/** All that passes between the window and the main process. The window never names a path. */

export const CHANNELS = { request: 'lacuna:request', drop: 'lacuna:drop', event: 'lacuna:event' } as const;

export interface QuestionRole {
  id: RoleId;
  types: ColumnType[];
  optional: boolean;
}

/** The declarations from which the Analysis step is drawn. */
export interface Catalogue {
  methods: MethodDescription[];
  questions: { id: Question; roles: QuestionRole[] }[];
}

export interface RunSummary {
  id: number;
  methodTitle: string;
  plan: FullPlan;
  /** The outcome in words, or else the columns. */
  subject: string;
  rowsUsed: number;
  rowsRead: number;
  /** Whether it adds anything to the file's rows, and whether it can score another file. */
  canExport: boolean;
  canApply: boolean;
  /** Of a comparison: whether it left out a method as slow. */
  leftOutSlow: boolean;
  /** Why it no longer describes the open data, as a sentence. */
  outdated?: string;
  /** The `lacuna run` line that gives it again. */
  command: string;
  /** The analyst's own; empty where there is none. */
  note: string;
}

/** The open data and the results so far. */
export interface Snapshot {
  /** Changes whenever a cell could have. */
  revision: string;
  data: DatasetSummary;
  runs: RunSummary[];
  catalogue: Catalogue;
  /** A first analysis, where the data come with one. */
  suggestion?: Pick<Plan, 'roles' | 'options'>;
  report: ReportSettings;
  /** The Analysis form as it was left. Given only on opening. */
  draft?: Draft;
}

export interface StudyStatus {
  /** Absent until the study is first saved. */
  fileName?: string;
  isUnsaved: boolean;
  isSaving: boolean;
  /** Whether the latest change would survive a crash. */
  isAutosaved: boolean;
  /** Why it would not, as the end of a sentence. */
  autosaveFailure?: string;
}

export type { Draft };

export interface Review {
  advice: Advice[];
  /** The one that Run would run. */
  method: string;
  problems: Problem[];
}

export interface RecentFile {
  id: string;
  name: string;
  folder: string;
  isStudy: boolean;
}

export interface BackendStatus {
  name: BackendName;
  fallbackReason?: string;
}

/**
 * `handed` is the file that the command line or the system gave to the app. `refused` is the last one that could not
 * be read, to be tried again with other settings.
 */
export type Opening =
  | { from: 'dialog' | 'sample' | 'handed' }
  | { from: 'recent' | 'autosave'; id: string }
  | { from: 'refused'; settings: ReadSettings };

export interface CellRange {
  firstRow: number;
  rowCount: number;
  firstColumn: number;
  columnCount: number;
}

export interface CellPage {
  cells: PageCell[][];
  /** Each row's number among the file's data rows, from 1. */
  fileRows: number[];
}

export interface PreviewChoice extends Pick<ReadSettings, 'sheet' | 'layout'> {
  of: 'open' | 'refused';
}

export type Preview = FilePreview & { fileName: string };

export interface ApplyChoice {
  run: number;
  /** `same` is the one chosen last. */
  file: 'dialog' | 'same';
  sheet?: string;
  unknownAsMissing: boolean;
}

/** What came of applying a result to a file of new patients. */
export interface Applied {
  fileName: string;
  sheet?: string;
  sheets: string[];
  /** Why there is nothing to save. */
  refusals: string[];
  /** Whether a column is absent or a level is new. */
  hasUnknowns: boolean;
  /** A summary and the first few rows. */
  blocks: Block[];
}

export type ReportFormat = 'html' | 'pdf' | 'docx';
export type Task = 'open' | 'run' | 'rows';

export interface Requests {
  start(): {
    recent: RecentFile[];
    recoverable: Recoverable[];
    hasHandedFile: boolean;
    backend?: BackendStatus;
    snapshot?: Snapshot;
  };
  /** A data file starts a new study. Asks first where there is unsaved work. */
  open(opening: Opening): Snapshot;
  save(how: 'save' | 'save as'): void;
  /** Asks first. */
  discardAutosave(id: string): void;
  /** Asks for a later export, and reads it under the study's settings. The results stay, and become stale. */
  replaceData(): { snapshot: Snapshot; notices: string[] };
  changeDraft(draft: Draft): void;
  /** Replaces them all. Where they are refused, the open data stay as they were. */
  changeSettings(settings: ReadSettings): Snapshot;
  preview(choice: PreviewChoice): Preview;
  /** Asks the analyst for a file, and gives its text for the settings. */
  chooseDictionary(): NonNullable<ReadSettings['dictionary']>;
  cells(range: CellRange): CellPage;
  /** The position in the grid of one of the file's data rows. */
  findRow(fileRow: number): number;
  profileSection(request: SectionRequest): Block[];
  evidence(): Record<Mechanism, string>;
  review(draft: Draft): Review;
  run(draft: Draft): Snapshot;
  procedureChoices(run: number): ProcedureChoice[];
  /** Applies a procedure to a result's plan, which gives a new result. Its progress and Cancel are those of `run`. */
  runProcedure(choice: { run: number; procedure: Procedure }): Snapshot;
  cancel(task: Task): void;
  resultBlocks(run: number): Block[];
  removeRun(run: number): Snapshot;
  changeNote(note: { run: number; text: string }): Snapshot;
  /** Replaces them all. */
  changeReport(settings: ReportSettings): Snapshot;
  /** The report on these results, as it would be exported. */
  reportBlocks(runs: number[]): Outline;
  exportReport(choice: { format: ReportFormat; runs: number[] }): { fileName: string };
  showExport(how: 'open' | 'folder'): void;
  /** What an export of the result's rows would hold, with the first few. */
  rowBlocks(run: number): Block[];
  apply(choice: ApplyChoice): Applied;
  forgetNewPatients(): void;
  exportRows(choice: { of: number | 'new patients'; format: RowFormat }): { fileName: string };
  showRows(): void;
  copyText(text: string): void;
  copyTable(table: TableBlock): void;
  saveChart(chart: DrawnChart): { fileName: string };
}

export const STEPS = [
  { id: 'data', title: 'Data' },
  { id: 'missingness', title: 'Missingness' },
  { id: 'analysis', title: 'Analysis' },
  { id: 'results', title: 'Results' },
  { id: 'report', title: 'Report' },
] as const;

export type Step = (typeof STEPS)[number]['id'];

/** What the menus ask of the window. */
export type Command =
  | { do: 'open'; opening: Opening }
  | { do: 'save' | 'save as' | 'replace data' }
  | { do: 'show'; step: Step }
  | { do: 'export'; format: ReportFormat }
  | { do: 'run' | 'cancel' | 'undo' | 'redo' | 'preview' | 'add dictionary' };

export type AppEvent =
  | { kind: 'command'; command: Command }
  | { kind: 'progress'; task: Task; fraction: number; stage: string; curve?: Curve }
  | { kind: 'backend'; backend: BackendStatus }
  | { kind: 'study'; status: StudyStatus }
  | { kind: 'recent'; recent: RecentFile[] };

export interface Failure {
  kind: 'refusal' | 'fault' | 'cancelled';
  message: string;
  columns: readonly string[];
}

/** Errors lose their class and fields between processes, so they travel as values. */
export type Outcome<Value> = { ok: true; value: Value } | { ok: false; failure: Failure };

export interface Bridge {
  request<Name extends keyof Requests>(
    name: Name,
    ...input: Parameters<Requests[Name]>
  ): Promise<Outcome<ReturnType<Requests[Name]>>>;
  openDropped(file: File): Promise<Outcome<Snapshot>>;
  listen(listener: (event: AppEvent) => void): void;
}
