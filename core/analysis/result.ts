import type { BackendName } from '../compute/backend';
import type { MethodDescription } from '../methods/method';
import type { Findings } from '../models/findings';
import type { FullPlan } from './plan';

/** A finished analysis. Plain data; the window, the report and the command all draw from it. */
export interface Result extends Findings {
  plan: FullPlan;
  method: MethodDescription;
  /** The backend that did the work. */
  backend: BackendName;
  rowsRead: number;
  /** The version of Lacuna that ran it. */
  version: string;
}
