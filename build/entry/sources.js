import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';

/** In dist/: the digest of the source from which it was built. */
export const DIGEST_FILE = 'source.sha256';
export const APP_SOURCES = ['core', 'electron', 'renderer'];

/**
 * The contents of every file at or below `paths`, by its path from `root`. Hidden files, which npm may not pack, are left out.
 * @param {string} root
 * @param {string[]} paths
 * @returns {[string, Buffer][]}
 */
export function readSources(root, paths) {
  return paths.flatMap((path) => {
    const status = statSync(join(root, path), { throwIfNoEntry: false });
    if (!status?.isDirectory()) return status ? [[path, readFileSync(join(root, path))]] : [];
    const names = readdirSync(join(root, path)).filter((name) => !name.startsWith('.'));
    return readSources(
      root,
      names.sort().map((name) => `${path}/${name}`),
    );
  });
}

/** @param {Iterable<[string, Buffer]>} sources */
export function digestOf(sources) {
  const hash = createHash('sha256');
  for (const [path, contents] of sources) hash.update(`${path} ${contents.length}\n`).update(contents);
  return hash.digest('hex');
}
