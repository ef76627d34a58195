import { accessSync, constants, statSync } from 'node:fs';
import { dirname, extname, resolve } from 'node:path';
import { Refusal } from '../../core/common/refusal';
import type { ReportInput } from '../../core/report/html';
import { electronLaunch } from '../launch';
import { saveFile } from '../main/save-file';
import type { Invocation } from './arguments';
import { tell } from './terminal';

const formatOf = (path: string): string => extname(path).toLowerCase();

/** Where reports are to go. Checked before any work, so that a long run does not end in a slip of typing. */
export function reportPaths({ file, flags }: Invocation): string[] {
  const paths = flags.get('report') ?? [];
  for (const path of paths) {
    if (isSameFile(path, file)) throw new Refusal(`"${path}" is the data file. Give the report another name.`);
    if (!['.html', '.pdf'].includes(formatOf(path))) {
      throw new Refusal(`A report's name must end in .html or .pdf; got "${path}".`);
    }
    try {
      accessSync(`${dirname(resolve(path))}/.`, constants.W_OK);
    } catch {
      throw new Refusal(
        `"${path}" cannot be written: its folder does not exist or is read-only. Choose another place.`,
      );
    }
    // Refuses if there is no Electron to print with.
    if (formatOf(path) === '.pdf') electronLaunch([]);
  }
  return paths;
}

/** Also through a link, or by another spelling on a disk that ignores case. */
function isSameFile(first: string, second: string): boolean {
  try {
    const [one, other] = [first, second].map((path) => statSync(path, { bigint: true }));
    return one.dev === other.dev && one.ino === other.ino;
  } catch {
    return false;
  }
}

export async function writeReports(paths: string[], input: Omit<ReportInput, 'date'>): Promise<void> {
  const { renderReport } = await import('../../core/report/html');
  const { printPdfWithElectron } = await import('../pdf/headless');
  const html = await renderReport({ ...input, date: new Date() });
  for (const path of paths) {
    await saveFile(path, formatOf(path) === '.pdf' ? await printPdfWithElectron(html) : html);
    tell(`Wrote ${path}`);
  }
}
