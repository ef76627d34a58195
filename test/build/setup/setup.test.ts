import { spawnSync } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { createCacheEntry, forgetFailures, rememberingFailure } from '../../../build/setup/cache';
import { untilBytesArriveIn, verifiedDownload } from '../../../build/setup/downloads';
import { runProgram } from '../../../build/setup/programs';
import { provideSystemPackages } from '../../../build/setup/system-packages';
import {
  ADDON_PATH,
  installedNativePackage,
  loadNativeModule,
  nativeCacheFolder,
  nativePackageIn,
} from '../../../core/compute/native-module';

let cache;
beforeEach(() => {
  cache = mkdtempSync(join(tmpdir(), 'lacuna-cache-'));
  vi.stubEnv('LACUNA_CACHE', cache);
});
afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
  rmSync(cache, { recursive: true });
});

describe('a cache entry', () => {
  const create = (text, after = async () => {}) =>
    createCacheEntry(join(cache, 'entry'), 'key', async (folder) => {
      writeFileSync(join(folder, 'key'), text);
      await after();
    });
  const key = () => readFileSync(join(cache, 'entry', 'key'), 'utf8');

  it('leaves nothing when it fails half-way', async () => {
    await expect(create('half', () => Promise.reject(new Error('cut off')))).rejects.toThrow('cut off');
    expect(readdirSync(cache)).toEqual([]);
  });

  it('belongs to the first of two set-ups to finish', async () => {
    await create('slow', () => create('quick'));
    expect(key()).toBe('quick');
    expect(readdirSync(cache)).toEqual(['entry']);
  });

  it('replaces a damaged one, and clears up after a set-up that was killed', async () => {
    mkdirSync(join(cache, 'entry', 'remains'), { recursive: true });
    mkdirSync(join(cache, `partial-${spawnSync(process.execPath, ['-v']).pid}-abc`));
    await create('whole');
    expect(key()).toBe('whole');
    expect(readdirSync(cache)).toEqual(['entry']);
  });
});

it('does not repeat a failed download until a day has passed or it is told to', async () => {
  const attempt = vi.fn(() => Promise.reject(new Error('blocked')));
  const callsAfterTrying = async () => {
    await expect(rememberingFailure('download', attempt)).rejects.toThrow('blocked');
    return attempt.mock.calls.length;
  };
  expect([await callsAfterTrying(), await callsAfterTrying()]).toEqual([1, 1]);
  forgetFailures();
  expect(await callsAfterTrying()).toBe(2);
  const yesterday = new Date(Date.now() - 25 * 60 * 60 * 1000);
  utimesSync(join(cache, 'failures', 'download.txt'), yesterday, yesterday);
  expect(await callsAfterTrying()).toBe(3);
});

describe('a download', () => {
  const download = (script) =>
    runProgram(process.execPath, ['-e', script], { patience: { ...untilBytesArriveIn(cache), seconds: 0.01 } });

  it('is given up when nothing arrives', async () => {
    writeFileSync(join(cache, 'archive.zip'), '');
    await expect(download('setInterval(() => {}, 1000)')).rejects.toThrow('no answer');
  });

  it('goes on, however slowly, once something has', async () => {
    writeFileSync(join(cache, 'archive.zip'), 'PK');
    await expect(download('setTimeout(() => {}, 100)')).resolves.toBeUndefined();
  });

  it('fails with its cause and no stack trace', async () => {
    await expect(runProgram(process.execPath, ['-e', 'throw new Error("refused")'])).rejects.toThrow(
      /^Error: refused$/,
    );
  });

  it('is used only if it has its checksum', () => {
    // The SHA-1 of "abc", from FIPS 180.
    const checksums = { sha1: 'a9993e364706816aba3e25717850c26c9cd0d89d' };
    writeFileSync(join(cache, 'package.tgz'), 'abc');
    expect(verifiedDownload(cache, '.tgz', checksums)).toBe(join(cache, 'package.tgz'));
    writeFileSync(join(cache, 'package.tgz'), 'abd');
    expect(() => verifiedDownload(cache, '.tgz', checksums)).toThrow('checksum');
  });
});

it.runIf(process.platform === 'linux')('names the missing system packages in one command when not root', async () => {
  vi.spyOn(process, 'getuid').mockReturnValue(1000);
  const item = (name, present) => ({ apt: name, dnf: name, isPresent: () => present });
  expect(await provideSystemPackages([item('here', true)])).toBeUndefined();
  expect(await provideSystemPackages([item('one', false), item('here', true), item('two', false)])).toMatch(
    /^sudo .* install -y one two$/,
  );
});

const hasOwnCopy = existsSync(join(installedNativePackage() ?? tmpdir(), ADDON_PATH));
it.skipIf(hasOwnCopy)('says in one line that a damaged TensorFlow cannot load', () => {
  const addon = join(nativePackageIn(nativeCacheFolder()), ADDON_PATH);
  mkdirSync(dirname(addon), { recursive: true });
  writeFileSync(addon, 'not a library');
  expect(loadNativeModule).toThrow(/^Native TensorFlow is installed, but this computer could not load it \(.+\)\.$/);
});

it('has no script that makes npm prepare a git dependency, which breaks a global install', () => {
  const { scripts } = JSON.parse(readFileSync(new URL('../../../package.json', import.meta.url), 'utf8'));
  const triggers = ['build', 'prepare', 'prepack', 'preinstall', 'install', 'postinstall'];
  expect(triggers.filter((name) => scripts[name])).toEqual([]);
});
