import type { Progress } from '../common/progress';
import type { Problem } from '../common/refusal';
import type { Backend } from '../compute/backend';
import type { Random } from '../compute/random';
import type { Threads } from '../compute/threads';
import type { Findings } from '../models/findings';
import type { Column, ColumnType } from '../table/column';
import type { Facts, Suitability } from './facts';
import type { MemoryNeed, Size } from './memory';
import type { Option, OptionValue, ValueOf } from './options';
import type { Mechanism, Question, RoleId, ROLES } from './vocabulary';

export interface Role {
  types: readonly ColumnType[];
  optional?: boolean;
}

type Roles = Partial<Record<RoleId, Role>>;
type Options = Record<string, Option>;

/** What a method says about itself. Plain data, from which the picker, the form, the command and the report derive. */
export interface MethodDescription<R extends Roles = Roles, O extends Options = Options> {
  id: string;
  title: string;
  /** One or two sentences for an analyst who has not read the paper. */
  summary: string;
  citation: string;
  questions: readonly Question[];
  /** Exploratory: the published guarantee fails, or the intervals undercover. */
  standing: 'established' | 'exploratory';
  /** The mechanisms under which it is valid. */
  mechanisms: readonly Mechanism[];
  /** Mechanisms under which it holds only on a condition, which is shown as a warning. They need not be in `mechanisms`. */
  conditions?: Partial<Record<Mechanism, string>>;
  roles: R;
  options: O;
}

/** The analyst's choices, already checked against the declaration. Columns span all rows of the file. */
export interface Inputs<R extends Roles, O extends Options> {
  columns: {
    [Id in keyof R & RoleId]: (typeof ROLES)[Id]['many'] extends true
      ? Column[]
      : R[Id] extends { optional: true }
        ? Column | undefined
        : Column;
  };
  options: { [Name in keyof O]: ValueOf<O[Name]> };
  mechanism: Mechanism;
  question: Question;
}

export interface RunContext {
  backend: Backend;
  random: Random;
  threads: Threads;
  progress: Progress;
}

/**
 * Scores rows by the `parameters` of a fitted model, and returns columns whose names start with a dot. `columns` match
 * the model's inputs in order, type and levels, and may have gaps anywhere. A row's output never depends on other rows.
 */
export type Apply = (parameters: never, columns: Column[], context: RunContext) => Column[];

/** How a method takes part in advice and comparisons. These see only `Facts`, so they cost nothing. */
interface Conduct {
  /** Where absent, it is `usable`. It may be asked about data that `check` refuses. */
  advise?(facts: Facts): Suitability;
  /** Whether a run with the default options is likely to take minutes. A comparison then leaves it out. */
  isSlow?(facts: Facts): boolean;
  /** Those of its mechanisms that change the fit. A comparison runs it once for each, and once for all the others. */
  separateFits?: readonly Mechanism[];
  /** Why a trial cannot score it. */
  untried?: string;
}

interface Declaration<R extends Roles, O extends Options> extends MethodDescription<R, O>, Conduct {
  /** The assumption of a plan that states none, where the options imply it. `check` refuses one that contradicts them. */
  defaultMechanism?(options: Inputs<R, O>['options']): Mechanism;
  /** What can be known without fitting. Runs at every change of the form, so keep it quick. May throw a Refusal. */
  check(inputs: Inputs<R, O>): Problem[];
  /** Called only when `check` refuses nothing. Throws a Refusal for what only the fit reveals. */
  run(inputs: Inputs<R, O>, context: RunContext): Findings | Promise<Findings>;
  /** In place of `generalMemory`. A run that would not fit is refused before `check`. */
  memory?(size: Size, options: Inputs<R, O>['options']): MemoryNeed;
  apply?: Apply;
}

export interface AnyInputs {
  columns: Partial<Record<RoleId, Column | Column[]>>;
  options: Record<string, OptionValue | string[]>;
  mechanism: Mechanism;
  question: Question;
}

export interface Method extends MethodDescription, Conduct {
  defaultMechanism?(options: AnyInputs['options']): Mechanism;
  check(inputs: AnyInputs): Problem[];
  memory?(size: Size, options: AnyInputs['options']): MemoryNeed;
  run(inputs: AnyInputs, context: RunContext): Findings | Promise<Findings>;
  apply?: Apply;
}

/** Types `check` and `run` by the declared roles and options; `analysis/` builds inputs that match them. */
export function defineMethod<R extends Roles, O extends Options>(declaration: Declaration<R, O>): Method {
  return declaration as unknown as Method;
}
