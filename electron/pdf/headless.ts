import { spawn, type ChildProcess } from 'node:child_process';
import { existsSync } from 'node:fs';
import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Refusal } from '../../core/common/refusal';
import { electronLaunch, hasDisplay, type ElectronLaunch } from '../launch';
import { finishingTidily } from './interruption';
import { COMMAND_VARIABLE, FOLDER_VARIABLE, PRINT_ARGUMENT, jobFiles } from './job-files';

const TIME_LIMIT_MS = 180_000;
const HAS_GROUPS = process.platform !== 'win32';

/** Prints a report from plain Node, by starting Electron for that alone. Needs no display. */
export function printPdfWithElectron(html: string): Promise<Uint8Array> {
  return finishingTidily((interruption) => printInFolder(html, interruption));
}

async function printInFolder(html: string, interruption: AbortSignal): Promise<Uint8Array> {
  const folder = await mkdtemp(join(tmpdir(), 'lacuna-print-'));
  try {
    const files = jobFiles(folder);
    // Chromium's and Xvfb's own temporary files go into the folder too, and are removed with it.
    const variables = {
      [FOLDER_VARIABLE]: folder,
      [COMMAND_VARIABLE]: String(process.pid),
      TMPDIR: folder,
      TEMP: folder,
      TMP: folder,
    };
    const failures: string[] = [];
    // A profile of its own keeps the job apart from a Lacuna window that is open.
    for (const launch of waysToStart([`--user-data-dir=${files.profile}`, PRINT_ARGUMENT])) {
      await writeFile(files.html, html);
      interruption.throwIfAborted();
      const failure = await run({ ...launch, env: { ...launch.env, ...variables } }, interruption);
      if (failure === undefined && existsSync(files.pdf)) return await readFile(files.pdf);
      failures.push(failure ?? 'it wrote no file');
    }
    const remedy = process.platform === 'linux' && !hasDisplay() ? 'Install Xvfb (the xvfb package), or save' : 'Save';
    throw new Refusal(
      `Electron could not print the PDF: ${failures[0]}. ${remedy} the report as .html and print that from a browser.`,
    );
  } finally {
    await rm(folder, { recursive: true, force: true, maxRetries: 5 });
  }
}

/** Linux tries Chromium's headless platform first, since DISPLAY may be set and yet lead nowhere. */
function waysToStart(appArguments: string[]): ElectronLaunch[] {
  const plain = electronLaunch(appArguments);
  if (process.platform !== 'linux') return [plain];
  const headless = electronLaunch(['--ozone-platform=headless', ...appArguments]);
  const virtual = {
    ...plain,
    executablePath: 'xvfb-run',
    args: ['--auto-servernum', plain.executablePath, ...plain.args],
  };
  return [headless, hasDisplay() ? plain : virtual];
}

/** With Chromium's helpers, which would otherwise write into the folder while it is being removed. */
function stop(child: ChildProcess): void {
  try {
    if (HAS_GROUPS && child.pid) process.kill(-child.pid, 'SIGKILL');
    else child.kill();
  } catch {
    // It has ended already.
  }
}

/** Resolves with why it failed, or with nothing. */
function run({ executablePath, args, env }: ElectronLaunch, interruption: AbortSignal): Promise<string | undefined> {
  return new Promise((resolve) => {
    const child = spawn(executablePath, args, { env, stdio: ['ignore', 'ignore', 'pipe'], detached: HAS_GROUPS });
    let isLate = false;
    const timer = setTimeout(() => {
      isLate = true;
      stop(child);
    }, TIME_LIMIT_MS);
    const interrupt = (): void => stop(child);
    interruption.addEventListener('abort', interrupt);
    child.on('close', () => {
      clearTimeout(timer);
      interruption.removeEventListener('abort', interrupt);
    });
    let errors = '';
    child.stderr.on('data', (chunk: Buffer) => (errors += chunk.toString()));
    child.on('error', (error) => resolve(error.message));
    child.on('exit', (code, signal) => {
      // Chromium's own log lines start with a bracket and are noise even when all goes well.
      const cause = errors.split('\n').find((line) => line.trim() !== '' && !line.startsWith('['));
      child.stderr.destroy();
      if (isLate) resolve('it did not finish in time');
      else
        resolve(
          code === 0 ? undefined : (cause?.replace(/\.?\s*$/, '') ?? `it stopped with ${signal ?? `code ${code}`}`),
        );
    });
  });
}
