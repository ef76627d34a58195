import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

export interface ProgramSettings {
  cwd?: string;
  env?: Record<string, string>;
  /** Stops the program unless `hasStarted` is true after so many seconds. A slow download goes on; a blocked one ends. */
  patience?: { seconds: number; hasStarted: () => boolean };
}

const LONGEST_MINUTES = 60;

/** Runs a program quietly. If it fails, the error's message is the line of its output most likely to say why. */
export function runProgram(program: string, args: string[], settings: ProgramSettings = {}): Promise<void> {
  const { cwd, env, patience } = settings;
  return new Promise((resolve, reject) => {
    const child = spawn(program, args, { cwd, env: { ...process.env, ...env }, stdio: ['ignore', 'pipe', 'pipe'] });
    let output = '';
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk));

    const giveUp = (reason: string): void => {
      child.kill('SIGKILL');
      child.stdout.destroy();
      child.stderr.destroy();
      reject(new Error(reason));
    };
    const timers = [
      setTimeout(() => giveUp(`not finished after ${LONGEST_MINUTES} minutes`), LONGEST_MINUTES * 60_000),
      patience &&
        setTimeout(() => {
          if (!patience.hasStarted()) giveUp(`no answer in ${patience.seconds} seconds`);
        }, patience.seconds * 1000),
    ];
    child.on('error', reject);
    child.on('close', (code, signal) => {
      timers.forEach(clearTimeout);
      if (code === 0) resolve();
      else reject(new Error(tellingLine(output) ?? `${program} ended with ${signal ?? `code ${code}`}`));
    });
  });
}

function tellingLine(output: string): string | undefined {
  const lines = output.split('\n').flatMap((line) => line.trim() || []);
  const line = lines.find((candidate) => /^(\w*Error\b|ERROR:|E:|npm error (?!code))|: error:/.test(candidate));
  return (line ?? lines.at(-1))?.slice(0, 200);
}

export function hasProgram(name: string): boolean {
  return (process.env.PATH ?? '').split(delimiter).some((folder) => existsSync(join(folder, name)));
}

/** Set-up writes to standard error, which leaves standard output to the command that follows it. */
export function say(message: string): void {
  console.error(message);
}
