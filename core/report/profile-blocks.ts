import type { Profile } from '../profile/types';
import { missingPerRow } from './charts/amounts';
import { missingnessMatrix } from './charts/matrix';
import { patternPlot } from './charts/upset';
import type { Block } from './document';
import { mcarBlocks, predictorBlocks } from './missingness/mechanism';
import { amountSummary, columnBlocks, headlineBlocks } from './missingness/overview';
import { fluxBlocks, monotoneBlocks, togetherBlocks } from './missingness/structure';

/** The rows of a table in a report, which stays shorter than in the window. */
export const REPORT_ROWS = 10;

/** The parts of the profile that need no choice, for a report or a terminal. */
export function profileBlocks(profile: Profile): Block[] {
  if (profile.missingCells === 0) return [...headlineBlocks(profile), amountSummary(profile), ...columnBlocks(profile)];
  return [
    ...headlineBlocks(profile),
    ...columnBlocks(profile),
    ...rowBlocks(profile),
    ...patternBlocks(profile),
    ...togetherBlocks(profile),
    ...fluxBlocks(profile, REPORT_ROWS),
    ...mcarBlocks(profile),
    ...predictorBlocks(profile, REPORT_ROWS),
  ];
}

export function rowBlocks(profile: Profile): Block[] {
  return [missingPerRow(profile), ...(profile.matrix.length > 0 ? [missingnessMatrix(profile)] : [])];
}

export function patternBlocks(profile: Profile): Block[] {
  return [patternPlot(profile), ...monotoneBlocks(profile)];
}
