import { Refusal } from '../../core/common/refusal';
import { saveFile } from '../../core/common/save-file';
import type { ReportInput } from '../../core/report/outline';
import { LARGEST_THRESHOLD, type ReportSettings } from '../../core/report/settings';
import { electronLaunch } from '../launch';
import type { Invocation } from './arguments';
import { outputPaths } from './output-path';
import { tell } from './terminal';

export interface WantedReports {
  paths: string[];
  /** What the flags say, which overrides a study's own settings. */
  settings?: Partial<ReportSettings>;
}

export function wantedReports(invocation: Invocation): WantedReports {
  const reports = outputPaths(invocation, 'report', ['html', 'pdf', 'docx']);
  // Refuses if there is no Electron to print with.
  if (reports.some(({ format }) => format === 'pdf')) electronLaunch([]);
  const paths = reports.map(({ path }) => path);

  const threshold = invocation.flags.get('hide-counts-under')?.[0];
  if (threshold === undefined) return { paths };
  if (paths.length === 0) throw new Refusal('--hide-counts-under goes with --report FILE. Add that, or remove it.');
  if (!/^\d+$/.test(threshold) || Number(threshold) > LARGEST_THRESHOLD) {
    throw new Refusal(`--hide-counts-under takes a whole number up to ${LARGEST_THRESHOLD}; got "${threshold}".`);
  }
  return { paths, settings: { hideCountsUnder: Number(threshold) } };
}

export async function writeReports(
  { paths, settings }: WantedReports,
  input: Omit<ReportInput, 'date'>,
): Promise<void> {
  const whole = { ...input, settings: { ...input.settings, ...settings }, date: new Date() };
  for (const path of paths) {
    await saveFile(path, await contentsOf(path, whole));
    tell(`Wrote ${path}`);
  }
}

async function contentsOf(path: string, input: ReportInput): Promise<string | Uint8Array> {
  if (/\.docx$/i.test(path)) return (await import('../../core/report/word/word')).renderWord(input);
  const html = await (await import('../../core/report/html')).renderReport(input);
  return /\.pdf$/i.test(path) ? (await import('../pdf/headless')).printPdfWithElectron(html) : html;
}
