import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { profileAmounts } from '../../core/profile/profile';
import { profileSection } from '../../core/report/profile-sections';
import { readDataset } from '../../core/table/read';
import { printRatio, runPeer } from './harness';
import { writeTable } from './opening';

const secondsOf = (work) => {
  const start = performance.now();
  work();
  return (performance.now() - start) / 1000;
};

/** Every section of the Missingness step, once each, since a second call would be answered from memory. */
export async function wholeProfile() {
  const folder = mkdtempSync(join(tmpdir(), 'lacuna-bench-'));
  try {
    const path = join(folder, 'table.csv');
    writeTable(path, 1_000_000);
    const peer = runPeer('read-csv.py', path);
    const dataset = await readDataset(path);
    console.info(`counts: ${secondsOf(() => profileAmounts(dataset)).toFixed(2)} s`);
    const requests = [
      ...['patterns', 'rows', 'flux', 'together', 'predictors', 'mcar'].map((section) => ({ section })),
      { section: 'groups', by: 'x2' },
      { section: 'groups', by: 'x1' },
      { section: 'split', by: 'x20' },
      { section: 'complete cases', columns: dataset.columns.slice(2, 22).map(({ name }) => name) },
    ];
    let seconds = 0;
    for (const request of requests) {
      const taken = secondsOf(() => profileSection(dataset, request));
      console.info(`${request.section}${request.by ? ` by ${request.by}` : ''}: ${taken.toFixed(2)} s`);
      seconds += taken;
    }
    const work = 'The costlier parts of the profile, 1,000,000 x 50, 10% missing';
    printRatio({ work, seconds, peer: 'pandas read_csv + value_counts', peerSeconds: peer?.seconds, target: 0.1 });
  } finally {
    rmSync(folder, { recursive: true });
  }
}
