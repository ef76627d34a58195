import type { Findings } from '../../models/findings';
import type { Result } from '../result';
import type { Candidate } from './candidates';

export interface Fit extends Candidate {
  result: Result;
}

/** What the fits have to say to one question. */
export type Contrast = Pick<Findings, 'exhibits'> &
  Partial<Pick<Findings, 'model' | 'statistics' | 'notes'>> & {
    /** Where the conclusion changes. */
    headline: string;
    /** Fits that ran but could not be set beside the others, each with the reason. */
    apart?: Map<Fit, string>;
  };

export function onlyOne({ label }: Fit): string {
  return `Only ${label} gave an answer to compare; the reasons for the other methods are below.`;
}

export function allOf(count: number): string {
  return count === 2 ? 'Both fits' : `All ${count} fits`;
}
