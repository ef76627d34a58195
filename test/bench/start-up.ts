import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';
import { APP_FOLDER, electronLaunch } from '../../electron/launch';
import provideDisplay from '../support/display';

const PAIRS = Number(process.env.LACUNA_BENCH_PAIRS ?? 9);
const TARGET = 1.5;

const EMPTY_WINDOW = `
  const { BrowserWindow } = await import('electron');
  void app.whenReady().then(() => new BrowserWindow({ width: 1360, height: 860 }).loadFile('index.html'));`;
const LACUNA = `await import(${JSON.stringify(pathToFileURL(join(APP_FOLDER, 'dist/main.js')))});`;

/**
 * Writes an app that runs `main`, and prints a line once a frame holding `selector` has been painted. Both sides are
 * watched in this way, since a debugger would add its own start to each. React attaches a button's handler as it draws it.
 */
function writeApp(folder, main, selector) {
  const painted = `new Promise((resolve) => {
    const look = () => (document.querySelector('${selector}') ? setTimeout(resolve) : requestAnimationFrame(look));
    requestAnimationFrame(look);
  })`;
  const script = `
    import { app } from 'electron';
    app.once('browser-window-created', (_, { webContents }) =>
      webContents.once('dom-ready', async () => {
        await webContents.mainFrame.executeJavaScript(${JSON.stringify(painted)});
        console.log('usable');
        app.quit();
      }),
    );
    ${main}`;
  mkdirSync(folder);
  writeFileSync(
    join(folder, 'package.json'),
    JSON.stringify({ name: 'start-up', version: '1.0.0', type: 'module', main: 'main.js' }),
  );
  writeFileSync(join(folder, 'main.js'), script);
  writeFileSync(join(folder, 'index.html'), '<!doctype html><title>Empty</title><body></body>');
  return folder;
}

async function secondsToStart(folder) {
  const { executablePath, args, env } = electronLaunch([`--user-data-dir=${join(folder, 'profile')}`]);
  const start = performance.now();
  const child = spawn(
    executablePath,
    args.map((argument) => (argument === APP_FOLDER ? folder : argument)),
    { env, stdio: ['ignore', 'pipe', 'ignore'], timeout: 60_000 },
  );
  const closed = once(child, 'close');
  let seconds;
  for await (const line of createInterface(child.stdout)) {
    if (line === 'usable') seconds = (performance.now() - start) / 1000;
  }
  await closed;
  if (seconds === undefined) throw new Error(`the window of ${folder} never became usable`);
  return seconds;
}

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** From starting the process to the first screen's buttons, against an empty window. They take turns. */
export async function startUp() {
  const stopDisplay = await provideDisplay();
  const folder = mkdtempSync(join(tmpdir(), 'lacuna-bench-'));
  try {
    const apps = [
      writeApp(join(folder, 'lacuna'), LACUNA, '.welcome button:enabled'),
      writeApp(join(folder, 'empty'), EMPTY_WINDOW, 'body'),
    ];
    const times = [[], []];
    for (let pair = 0; pair <= PAIRS; pair++) {
      for (const [side, app] of apps.entries()) times[side].push(await secondsToStart(app));
    }
    // The first pair makes the profiles and fills the disk cache.
    const [lacuna, empty] = times.map((seconds) => median(seconds.slice(1)));
    console.info(
      `first screen: ${lacuna.toFixed(3)} s | empty Electron window: ${empty.toFixed(3)} s, ` +
        `Lacuna takes ${(lacuna / empty).toFixed(2)} times as long (target at most ${TARGET}; medians of ${PAIRS})`,
    );
  } finally {
    stopDisplay?.();
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}
