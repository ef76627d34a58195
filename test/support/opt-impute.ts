import { spawnSync } from 'node:child_process';
import { ignoreProgress } from '../../core/common/progress';
import { Random } from '../../core/compute/random';
import { singleThread } from '../../core/compute/threads';
import { numberColumn } from './columns';

/** What an R or Python expression prints, as JSON. Undefined where the interpreter or a package is absent. */
export function askPeer(command, code, input = {}) {
  const { error, status, stdout, stderr } = spawnSync(command, [command === 'Rscript' ? '-e' : '-c', code], {
    input: JSON.stringify(input),
    encoding: 'utf8',
  });
  if (error || /ModuleNotFoundError|there is no package called/.test(stderr)) return undefined;
  if (status !== 0) throw new Error(stderr);
  return JSON.parse(stdout);
}

export const contextOf = (seed) => ({ random: new Random(seed), threads: singleThread, progress: ignoreProgress });

/** Standard normals that correlate 0.5, named x0, x1, ...; each loses its share of cells completely at random. */
export function correlatedColumns(rows, missingShares, random) {
  const common = Array.from({ length: rows }, () => random.normal());
  return missingShares.map((share, j) =>
    numberColumn(
      `x${j}`,
      common.map((value) => (random.uniform() < share ? NaN : Math.SQRT1_2 * (value + random.normal()))),
    ),
  );
}
