import type { Plan } from '../analysis/plan';
import type { Result } from '../analysis/result';
import type { OptionValue } from '../methods/options';
import type { Mechanism, Question } from '../methods/vocabulary';
import type { ReportSettings } from '../report/settings';
import type { ReadSettings } from '../table/dataset';
import type { Provenance } from './provenance';

export const STUDY_EXTENSION = 'lacuna';

export function isStudyPath(path: string): boolean {
  return path.toLowerCase().endsWith(`.${STUDY_EXTENSION}`);
}

/** The data file itself, byte for byte. */
export interface SourceFile {
  fileName: string;
  bytes: Uint8Array;
  /** Whom to credit for the data, where known. */
  credit?: string;
}

export interface Run {
  /** The number under which it is shown. */
  id: number;
  result: Result;
  provenance: Provenance;
  /** How the data were read and prepared when it ran. */
  settings: ReadSettings;
  note?: string;
}

/** The Analysis form as it stands. */
export interface Draft {
  question: Question;
  roles: Plan['roles'];
  mechanism: Mechanism;
  /** Where absent, the advised one. */
  method?: string;
  /** Options of the kind `level`, which belong to a column and so hold for every method. */
  levels: Record<string, string>;
  /** The other options, by method. */
  options: Record<string, Record<string, OptionValue>>;
  seed?: number;
}

/** All of an analyst's work on one data file. Plain data. */
export interface Study {
  source: SourceFile;
  settings: ReadSettings;
  runs: Run[];
  /** The highest number given so far, so that none is used twice. */
  lastRun: number;
  report: ReportSettings;
  draft?: Draft;
}
