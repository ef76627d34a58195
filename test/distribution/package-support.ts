import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, mkdirSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { basename, join } from 'node:path';
import { chromium } from 'playwright-core';
import { expect } from 'vitest';
import { nativeCacheFolder } from '../../core/compute/native-module';
import { findElectron, offlineElectronFolder } from '../../electron/launch';

/** As from a user's shell: without what `npm run` hands down. */
const SHELL = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(npm_|LACUNA_|NODE_PATH)/.test(name)),
);

export function start(program, args, { env = {}, ...settings } = {}) {
  const child = spawn(program, args, { ...settings, env: { ...SHELL, ...env }, stdio: ['ignore', 'pipe', 'pipe'] });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].on('data', (chunk) => (output[name] += chunk));
  return { child, ended: once(child, 'close').then(([status]) => ({ status, ...output })) };
}

export async function succeed(program, args, settings) {
  const outcome = await start(program, args, settings).ended;
  expect(outcome.status, outcome.stderr + outcome.stdout).toBe(0);
  return outcome;
}

/** Stands in for the hosts of the official downloads. It has only what is put in `files`. */
export async function startMirror() {
  const files = new Map();
  const requests = [];
  const server = createServer((request, response) => {
    requests.push(request.url);
    const body = files.get(basename(request.url));
    if (body) return response.writeHead(200, { 'content-length': body.length }).end(body);
    // A firewall that cuts the line.
    if (request.url.includes('tensorflow')) return request.destroy();
    response.writeHead(404).end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${server.address().port}/`;
  const env = { ELECTRON_MIRROR: url, TFJS_NODE_CDN_STORAGE: url, electron_use_remote_checksums: '1' };
  return { files, requests, env, close: () => server.close() };
}

/** Starts this computer's Electron so that a test can look at its window. */
export const ELECTRON_SCRIPT = `#!/bin/sh
exec '${findElectron()?.executablePath}' \${PROFILE:+--remote-debugging-port=0 --user-data-dir="$PROFILE"} "$@"
`;

function linkTree(from, to) {
  try {
    execFileSync('cp', ['-al', from, to], { stdio: 'ignore' });
  } catch {
    execFileSync('cp', ['-aT', '--remove-destination', from, to]);
  }
}

/** A cache as set-up leaves it, made from this computer's own so that nothing is downloaded again. */
export function filledCache(cache) {
  const electron = join(cache, basename(offlineElectronFolder()));
  mkdirSync(electron, { recursive: true });
  writeFileSync(join(electron, 'electron'), ELECTRON_SCRIPT, { mode: 0o755 });
  linkTree(nativeCacheFolder(), join(cache, basename(nativeCacheFolder())));
  return cache;
}

/** Stands in for npm during set-up, and logs its calls. It gives a working TensorFlow, or nothing. */
export function standInNpm(folder, { works }) {
  const home = mkdtempSync(join(folder, 'npm-'));
  const log = join(home, 'calls');
  writeFileSync(log, '');
  chmodSync(home, 0o755);
  chmodSync(log, 0o666);
  const install = `
    const prefix = process.argv[process.argv.indexOf('--prefix') + 1];
    const source = ${JSON.stringify(join(folder, 'cache', basename(nativeCacheFolder()), 'node_modules'))};
    // Only its owner may link to a file.
    require('node:child_process').execFileSync('cp', [fs.statSync(source).uid === process.getuid() ? '-Rl' : '-R', '-P', source, prefix]);
    const script = prefix + '/node_modules/@tensorflow/tfjs-node/scripts/install.js';
    fs.rmSync(script);
    fs.writeFileSync(script, 'console.log("noise")');`;
  const refuse = "console.error('npm error no registry'); process.exit(1);";
  const head = `const fs = require('node:fs'); fs.appendFileSync(${JSON.stringify(log)}, 'x');`;
  writeFileSync(join(home, 'npm-cli.js'), head + (works ? install : refuse));
  return { env: { npm_execpath: join(home, 'npm-cli.js') }, calls: () => readFileSync(log, 'utf8').length };
}

/** Runs `lacuna FILE`, waits until the window shows the file, and gives what the command said. */
export async function expectWindow(command, file, settings) {
  const profile = mkdtempSync(join(settings.cwd, 'profile-'));
  const { child, ended } = start(command, [file], { ...settings, env: { ...settings.env, PROFILE: profile } });
  try {
    const portFile = join(profile, 'DevToolsActivePort');
    const port = () => existsSync(portFile) && readFileSync(portFile, 'utf8').split('\n')[0];
    await expect.poll(() => port() || child.exitCode !== null, { timeout: 120_000 }).toBeTruthy();
    if (!port()) throw new Error((await ended).stderr);
    const browser = await chromium.connectOverCDP(`http://127.0.0.1:${port()}`);
    const [context] = browser.contexts();
    const page = context.pages()[0] ?? (await context.waitForEvent('page'));
    await page.getByRole('region', { name: 'Open file' }).getByText(basename(file)).waitFor({ timeout: 120_000 });
    await browser.close();
  } finally {
    child.kill();
  }
  return ended;
}
