import { accessSync, constants } from 'node:fs';
import { dirname, extname, resolve } from 'node:path';
import { Refusal } from '../../core/common/refusal';
import { listOf } from '../../core/common/words';
import { isSameFile } from '../../core/common/save-file';
import type { Invocation } from './arguments';

export interface OutputPath<Format> {
  path: string;
  format: Format;
}

/** Where a flag's files are to go. Checked before any work, so that a long run does not end in a slip of typing. */
export function outputPaths<Format extends string>(
  { file, flags }: Invocation,
  flag: 'report' | 'export',
  formats: Format[],
): OutputPath<Format>[] {
  const sources = [file, ...['apply', 'dictionary', 'data'].flatMap((name) => flags.get(name) ?? [])];
  return (flags.get(flag) ?? []).map((path) => {
    if (sources.some((source) => isSameFile(path, source))) {
      throw new Refusal(`"${path}" is the data file. Give the ${flag} another name.`);
    }
    const format = formats.find((candidate) => extname(path).toLowerCase() === `.${candidate}`);
    if (!format) {
      const endings = formats.map((candidate) => `.${candidate}`);
      throw new Refusal(`The ${flag}'s name must end in ${listOf(endings, 'or')}; got "${path}".`);
    }
    try {
      accessSync(`${dirname(resolve(path))}/.`, constants.W_OK);
    } catch {
      throw new Refusal(
        `"${path}" cannot be written: its folder does not exist or is read-only. Choose another place.`,
      );
    }
    return { path, format };
  });
}
