import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { APP_FOLDER } from '../../../electron/launch';

/** Runs what `npm run package` runs after its set-up. */
export function runPackaging(args, env = {}) {
  return execFileSync(process.execPath, ['build/run.js', 'build/package/main.ts', ...args], {
    cwd: APP_FOLDER,
    env: { ...process.env, ...env },
    stdio: 'pipe',
  });
}

/** Packages the app into `folder`, or copies there the one that LACUNA_PACKAGED names, which is about to be released. */
export function providePackagedApp(folder) {
  const output = process.env.LACUNA_PACKAGED ?? folder;
  if (output === folder) runPackaging(['--unpacked', '--output', folder]);
  const unpacked = readdirSync(output).find((name) => /^(linux.*-unpacked|win.*-unpacked|mac(-arm64)?)$/.test(name));
  return output === folder ? appIn(join(folder, unpacked)) : copyApp(join(output, unpacked), folder);
}

export function copyApp(source, target) {
  cpSync(source, target, { recursive: true, verbatimSymlinks: true });
  return appIn(target);
}

function appIn(root) {
  const executable = ['lacuna', 'lacuna-test-build', 'Lacuna.exe', 'Lacuna.app/Contents/MacOS/Lacuna']
    .map((name) => join(root, name))
    .find(existsSync);
  const resources = join(root, process.platform === 'darwin' ? 'Lacuna.app/Contents/Resources' : 'resources');
  return { root, executable, resources };
}

/** As on a computer that has never had Lacuna: an empty cache, and a working folder away from the checkout. */
export function launchAway({ executable }, folder) {
  const cache = join(folder, 'empty-cache');
  mkdirSync(cache, { recursive: true });
  const env = { ...process.env, LACUNA_CACHE: cache };
  for (const name of ['NODE_PATH', 'LACUNA_BACKEND', 'LD_LIBRARY_PATH']) delete env[name];
  const switches = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
  return (args) => ({ executablePath: executable, args: [...switches, ...args], env, cwd: folder });
}
