import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { COMMAND, commandInFolder } from '../../support/command';

const { folder, lacuna } = commandInFolder();
const rows = Array.from({ length: 40 }, (_, row) => `${(row * 7) % 11}.5,${row % 5 ? row / 4 : ''}`);
writeFileSync(join(folder, 'data.csv'), ['a,b', ...rows].join('\n'));

/** Starts a PDF export, and gives it once Electron is running on the report. */
async function printing(name) {
  const temporary = mkdtempSync(join(folder, 'temporary-'));
  const env = { ...process.env, LACUNA_BACKEND: 'cpu', TMPDIR: temporary };
  const args = [COMMAND, 'profile', 'data.csv', '--report', name];
  const child = spawn(process.execPath, args, { cwd: folder, env, stdio: 'ignore' });
  const ended = once(child, 'exit');
  const holds = (file) => readdirSync(temporary).some((job) => existsSync(join(temporary, job, file)));
  await expect.poll(() => holds('profile'), { timeout: 50_000, interval: 5 }).toBe(true);
  return { temporary, child, ended, holds };
}

/** Whether any process has this folder among its arguments, as Electron and its helpers have their profile. */
function isInUse(path) {
  return readdirSync('/proc').some((id) => {
    try {
      return readFileSync(`/proc/${id}/cmdline`, 'utf8').includes(path);
    } catch {
      return false;
    }
  });
}

describe.skipIf(process.platform === 'win32')('the command’s temporary folder', () => {
  test('is empty after a PDF, and after a refusal', async () => {
    const { temporary, ended } = await printing('whole.pdf');
    expect(await ended).toEqual([0, null]);
    expect(lacuna('run data.csv --method mice --outcome none --report no.pdf', { TMPDIR: temporary }).status).toBe(2);
    expect(readdirSync(temporary)).toEqual([]);
  });

  test('is empty after Ctrl+C', async () => {
    const { temporary, child, ended } = await printing('interrupted.pdf');
    child.kill('SIGINT');
    expect(await ended).toEqual([null, 'SIGINT']);
    expect(readdirSync(temporary)).toEqual([]);
    expect(existsSync(join(folder, 'interrupted.pdf'))).toBe(false);
  });

  test.runIf(process.platform === 'linux')('loses the report even if the command is killed outright', async () => {
    const { temporary, child, holds } = await printing('killed.pdf');
    expect(isInUse(temporary)).toBe(true);
    child.kill('SIGKILL');
    await expect.poll(() => isInUse(temporary), { timeout: 30_000 }).toBe(false);
    expect([holds('report.html'), holds('report.pdf')]).toEqual([false, false]);
  });
});
