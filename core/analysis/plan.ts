import type { OptionValue } from '../methods/options';
import type { Mechanism, RoleId } from '../methods/vocabulary';

export const DEFAULT_SEED = 1;

/** One analysis, as the analyst chose it. Plain data. */
export interface Plan {
  method: string;
  /** Where absent: the method's own default; else MAR if it is valid under it, else its first mechanism. */
  mechanism?: Mechanism;
  /** Column names by role; a list even for a role that takes one. */
  roles: Partial<Record<RoleId, string[]>>;
  /** Only those that were set. Text is accepted for any kind. */
  options?: Record<string, OptionValue>;
  seed?: number;
}

/** A plan with every default filled in. */
export type FullPlan = Required<Plan>;
