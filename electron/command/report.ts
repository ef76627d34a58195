import type { ReportInput } from '../../core/report/html';
import { electronLaunch } from '../launch';
import { saveFile } from '../../core/common/save-file';
import type { Invocation } from './arguments';
import { outputPaths } from './output-path';
import { tell } from './terminal';

export function reportPaths(invocation: Invocation): string[] {
  const reports = outputPaths(invocation, 'report', ['html', 'pdf']);
  // Refuses if there is no Electron to print with.
  if (reports.some(({ format }) => format === 'pdf')) electronLaunch([]);
  return reports.map(({ path }) => path);
}

export async function writeReports(paths: string[], input: Omit<ReportInput, 'date'>): Promise<void> {
  const { renderReport } = await import('../../core/report/html');
  const { printPdfWithElectron } = await import('../pdf/headless');
  const html = await renderReport({ ...input, date: new Date() });
  for (const path of paths) {
    await saveFile(path, /\.pdf$/i.test(path) ? await printPdfWithElectron(html) : html);
    tell(`Wrote ${path}`);
  }
}
