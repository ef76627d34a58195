import assert from 'node:assert/strict';
import { appendFileSync, mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Random } from '../../core/compute/random';
import { profileAmounts } from '../../core/profile/profile';
import { readDataset } from '../../core/table/read';
import { printMemory, printRatio, runPeer, timeWarm } from './harness';

const WIDTH = 50;

/** An identifier, a date, 8 columns of words, 10 of small counts and 30 of measurements. */
function registryCell(column, row, random) {
  if (column === 0) return row + 1;
  if (random.uniform() < 0.1) return column % 2 ? 'NA' : '';
  const pick = (count) => Math.floor(count * random.uniform());
  if (column === 1) return new Date(1.5e12 + pick(3000) * 864e5).toISOString().slice(0, 10);
  if (column < 10) return ['never', 'former', 'current', 'daily'][pick(2 + (column % 3))];
  return column < 20 ? pick(8) : (100 + 15 * random.normal()).toFixed(1 + (column % 3));
}

/** Every digit of a double, as pandas writes it. */
const preciseCell = (_column, _row, random) => (random.uniform() < 0.1 ? '' : random.normal());

export function writeTable(path, rows, cell = registryCell) {
  const random = new Random(1);
  const columns = Array.from({ length: WIDTH }, (_, column) => column);
  writeFileSync(path, `${columns.map((column) => (column ? `x${column}` : 'id')).join()}\n`);
  for (let first = 0; first < rows; first += 1000) {
    const line = (_, row) => `${columns.map((column) => cell(column, first + row, random)).join()}\n`;
    appendFileSync(path, Array.from({ length: 1000 }, line).join(''));
  }
}

async function compare(what, cell) {
  const folder = mkdtempSync(join(tmpdir(), 'lacuna-bench-'));
  try {
    const [whole, tenth] = [join(folder, 'whole.csv'), join(folder, 'tenth.csv')];
    writeTable(whole, 1_000_000, cell);
    writeTable(tenth, 100_000, cell);
    const open = async (path) => profileAmounts(await readDataset(path));
    const work = `1,000,000 x ${WIDTH}, ${what}, 10% missing, ${Math.round(statSync(whole).size / 1e6)} MB`;
    const { missingCells, patternCount } = await open(whole);
    printMemory(work, 2);
    const seconds = await timeWarm(() => open(whole));
    const peer = runPeer('read-csv.py', whole);
    if (peer) assert.deepEqual([missingCells, patternCount], [peer.missing, peer.patterns]);
    printRatio({ work, seconds, peer: 'pandas read_csv + value_counts', peerSeconds: peer?.seconds, target: 1 });
    const growth = seconds / (await timeWarm(() => open(tenth), 5));
    console.info(`${work}: ${growth.toFixed(1)} times as long as a tenth of the rows (target at most 12)`);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export const openingRegistry = () => compare('mixed types', registryCell);
export const openingPrecise = () => compare('17-digit numbers', preciseCell);
