import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Refusal } from '../../core/common/refusal';
import { electronLaunch, hasDisplay, type ElectronLaunch } from '../launch';
import { FOLDER_VARIABLE, PRINT_ARGUMENT, jobFiles } from './job-files';

const TIME_LIMIT_MS = 180_000;

/** Prints a report from plain Node, by starting Electron for that alone. Needs no display. */
export async function printPdfWithElectron(html: string): Promise<Uint8Array> {
  const folder = await mkdtemp(join(tmpdir(), 'lacuna-print-'));
  try {
    const files = jobFiles(folder);
    await writeFile(files.html, html);
    const failures: string[] = [];
    // A profile of its own keeps the job apart from a Lacuna window that is open.
    for (const launch of waysToStart([`--user-data-dir=${files.profile}`, PRINT_ARGUMENT])) {
      const failure = await run({ ...launch, env: { ...launch.env, [FOLDER_VARIABLE]: folder } });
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

/** Resolves with why it failed, or with nothing. */
function run({ executablePath, args, env }: ElectronLaunch): Promise<string | undefined> {
  return new Promise((resolve) => {
    const child = spawn(executablePath, args, { env, stdio: ['ignore', 'ignore', 'pipe'], timeout: TIME_LIMIT_MS });
    let errors = '';
    child.stderr.on('data', (chunk: Buffer) => (errors += chunk.toString()));
    child.on('error', (error) => resolve(error.message));
    child.on('exit', (code, signal) => {
      // Chromium's own log lines start with a bracket and are noise even when all goes well.
      const cause = errors.split('\n').find((line) => line.trim() !== '' && !line.startsWith('['));
      child.stderr.destroy();
      if (child.killed) resolve('it did not finish in time');
      else
        resolve(
          code === 0 ? undefined : (cause?.replace(/\.?\s*$/, '') ?? `it stopped with ${signal ?? `code ${code}`}`),
        );
    });
  });
}
