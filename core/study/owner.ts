import { readFileSync } from 'node:fs';
import { uptime } from 'node:os';

/** Process ids are reused, so a window also touches its autosave this often, in milliseconds. */
export const HEARTBEAT = 15_000;
const LONGEST_SILENCE = 4 * HEARTBEAT;

/** Whether the process that last touched a folder, `silence` milliseconds ago, is still there. */
export function isOwnerAlive(processId: number, silence: number): boolean {
  // A sleeping or frozen window is silent too. But a process that took over its id started after the last touch.
  return isRunning(processId) && (silence < LONGEST_SILENCE || ageOf(processId) > silence);
}

function isRunning(processId: number): boolean {
  try {
    return process.kill(processId, 0);
  } catch {
    return false;
  }
}

/** In milliseconds; 0 where the system does not tell. Field 22 of proc_pid_stat(5) is the start, in 1/100 s from boot. */
function ageOf(processId: number): number {
  try {
    const status = readFileSync(`/proc/${processId}/stat`, 'utf8');
    const fromThirdField = status.slice(status.lastIndexOf(')') + 2).split(' ');
    return 1000 * uptime() - 10 * Number(fromThirdField[19]);
  } catch {
    return 0;
  }
}
