import { accessSync, constants, statSync } from 'node:fs';
import { rename, rm, writeFile } from 'node:fs/promises';
import { dirname, extname, resolve } from 'node:path';
import { Refusal } from '../../core/common/refusal';
import type { ReportInput } from '../../core/report/html';
import { electronLaunch } from '../launch';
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
    } catch (error) {
      throw cannotWrite(path, error);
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
    await writeWhole(path, formatOf(path) === '.pdf' ? await printPdfWithElectron(html) : html);
    tell(`Wrote ${path}`);
  }
}

/** A write that fails leaves any earlier report as it was. */
async function writeWhole(path: string, contents: string | Uint8Array): Promise<void> {
  const partial = `${path}.${process.pid}.partial`;
  try {
    await writeFile(partial, contents);
    await rename(partial, path);
  } catch (error) {
    await rm(partial, { force: true });
    throw cannotWrite(path, error);
  }
}

const CAUSES: Record<string, string> = {
  ENOENT: 'its folder does not exist',
  ENOTDIR: 'its folder does not exist',
  EISDIR: 'a folder has that name',
  ENOSPC: 'the disk is full',
  EROFS: 'the disk is read-only',
  EACCES: 'you may not write to that folder',
  EPERM: 'it is protected, or open in another program',
};

function cannotWrite(path: string, error: unknown): Refusal {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return new Refusal(`The report cannot be written to "${path}": ${CAUSES[code] ?? message}. Choose another place.`);
}
