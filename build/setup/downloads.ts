import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { unzipSync } from 'fflate';
import type { ProgramSettings } from './programs';

/** Hospital firewalls often drop a request rather than refuse it: wait only so long for the first bytes in `folder`. */
export function untilBytesArriveIn(folder: string): ProgramSettings['patience'] {
  const hasBytes = (name: string): boolean => {
    const status = statSync(join(folder, name), { throwIfNoEntry: false });
    return status !== undefined && status.isFile() && status.size > 0;
  };
  return {
    seconds: 15,
    hasStarted: () => existsSync(folder) && readdirSync(folder, { recursive: true, encoding: 'utf8' }).some(hasBytes),
  };
}

/** The file of this kind that a package client has just put in `folder`, provided that it has every checksum. */
export function verifiedDownload(folder: string, extension: string, checksums: Record<string, string>): string {
  const name = readdirSync(folder).find((candidate) => candidate.endsWith(extension));
  if (!name) throw new Error(`no ${extension} file was downloaded`);
  const contents = readFileSync(join(folder, name));
  for (const [algorithm, expected] of Object.entries(checksums)) {
    if (createHash(algorithm).update(contents).digest('hex') !== expected) {
      throw new Error(`${name} does not have the expected ${algorithm} checksum, so it was not used`);
    }
  }
  return join(folder, name);
}

/** Unpacks the files for which `destination` gives a path. Only for archives whose checksum is known. */
export function unzip(archive: string, destination: (name: string) => string | undefined): void {
  const files = unzipSync(readFileSync(archive), {
    filter: ({ name }) => !name.endsWith('/') && destination(name) !== undefined,
  });
  for (const [name, contents] of Object.entries(files)) {
    const path = destination(name) as string;
    const isProgram = Buffer.from(contents.subarray(0, 4)).toString('latin1') === '\x7fELF';
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, contents, { mode: isProgram ? 0o755 : 0o644 });
  }
}

/** The registries' stand-ins for the official downloads exist for this system only. */
export const HAS_REGISTRY_FALLBACK = process.platform === 'linux' && process.arch === 'x64';
