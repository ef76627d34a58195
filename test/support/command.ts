import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect } from 'vitest';
import { APP_FOLDER } from '../../electron/launch';
import { bin } from '../../package.json';

export const COMMAND = join(APP_FOLDER, bin.lacuna);

/** The built command, run in a folder that lasts as long as the test file. */
export function commandInFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'lacuna-command-'));
  afterAll(() => rmSync(folder, { recursive: true }));

  function lacuna(args, env = {}) {
    const settings = { cwd: folder, encoding: 'utf8', env: { ...process.env, LACUNA_BACKEND: 'cpu', ...env } };
    return spawnSync(process.execPath, [COMMAND, ...(Array.isArray(args) ? args : args.split(' '))], settings);
  }

  function json(args, env) {
    const { status, stdout, stderr } = lacuna(args, env);
    expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
    return JSON.parse(stdout);
  }

  return { folder, lacuna, json };
}
