import { partOf } from '../../common/progress';
import { range } from '../../compute/vector';
import { takeRows } from '../../table/column';
import { sliceLast } from '../../models/neural/layers';
import { EncodedTable } from '../../models/neural/layout';
import type { Fit, FitContext } from '../../models/neural/network';
import { overRows } from '../../models/neural/row-pass';
import type { ConsistentNetwork } from './network';
import { drawFrom } from './posterior';
import { REWARD_DRAWS, rewardsOf } from './rewards';

export interface InformationCurve {
  patients: number;
  /** The target's error with 0, 1, 2, ... values revealed: best first, and in random order. */
  ranked: number[];
  random: number[];
  /** With nothing known, the mean reward of each candidate column. */
  firstRewards: { column: number; reward: number }[];
}

const MOST_PATIENTS = 100;
const FEWEST_PATIENTS = 10;
const MOST_REVEALED = 8;
/** Rows times draws times candidates in one pass. */
export const REWARD_CHUNK = 15_000;

/** From nothing known, reveals held-out patients' recorded values one at a time. Undefined if too few have the target. */
export function informationCurve(
  { network, table: whole, training }: Fit<ConsistentNetwork>,
  target: number,
  { random, progress }: FitContext,
): InformationCurve | undefined {
  const { layout } = whole;
  const { columnCount, offsets, codecs } = layout;
  const chosen = training.split.validation
    .filter((row) => whole.observed[row * columnCount + target] === 1)
    .slice(0, MOST_PATIENTS);
  if (chosen.length < FEWEST_PATIENTS) return undefined;
  const table = new EncodedTable(
    layout,
    whole.columns.map((column) => takeRows(column, chosen)),
  );
  const rows = range(chosen.length);
  const candidates = [...codecs.keys()].filter((column) => column !== target);
  const steps = Math.min(candidates.length, MOST_REVEALED);
  const [known, knownAtRandom] = [0, 1].map(() => new Float32Array(table.observed.length));
  const stage = 'Drawing the information curve';

  const errorGiven = (mask: Float32Array, context: FitContext): number => {
    const [guesses] = overRows(
      { rows, chunk: MOST_PATIENTS, stage },
      (units, noise) => {
        const q = network.encoder.apply(table.batch(units).x, units.take(mask, columnCount));
        const cells = network.decoder.apply(drawFrom(q, noise.normal([REWARD_DRAWS, ...q.mean.shape])).z);
        return [sliceLast(cells.mean().mean(0), offsets[target], codecs[target].width)];
      },
      context,
    );
    return targetError(table, target, guesses);
  };
  const revealBest = (mask: Float32Array, score: (row: number, place: number) => number): void => {
    for (const row of rows) {
      const open = candidates.map((column, place) => ({ at: row * columnCount + column, score: score(row, place) }));
      const [best] = open
        .filter(({ at }) => table.observed[at] > mask[at])
        .sort((first, second) => second.score - first.score);
      if (best) mask[best.at] = 1;
    }
  };

  const curve: InformationCurve = { patients: chosen.length, ranked: [], random: [], firstRewards: [] };
  for (let step = 0; step <= steps; step++) {
    const part = (from: number, to: number): FitContext => ({
      random,
      progress: partOf(progress, (step + from) / (steps + 1), (step + to) / (steps + 1)),
    });
    curve.ranked.push(errorGiven(known, part(0, 0)));
    curve.random.push(step === 0 ? curve.ranked[0] : errorGiven(knownAtRandom, part(0, 0)));
    if (step === steps) break;
    const [rewards] = overRows(
      { rows, chunk: REWARD_CHUNK / (REWARD_DRAWS * candidates.length), stage },
      (units, noise) => [
        rewardsOf(
          network,
          { x: table.batch(units).x, known: units.take(known, columnCount), target, candidates },
          noise,
        ),
      ],
      part(0, 1),
    );
    const rewardAt = (row: number, place: number): number => rewards[row * candidates.length + place];
    if (step === 0) {
      curve.firstRewards = candidates.map((column, place) => ({
        column,
        reward: rows.reduce((total, row) => total + rewardAt(row, place), 0) / rows.length,
      }));
    }
    revealBest(known, rewardAt);
    revealBest(knownAtRandom, () => random.uniform());
  }
  return curve;
}

/** On the network's scale: the root mean squared error of a number, or of a category's probabilities. */
function targetError({ x, layout, rowCount }: EncodedTable, target: number, guesses: Float32Array): number {
  const { width } = layout.codecs[target];
  const squares = guesses.reduce((total, guess, at) => {
    return total + (guess - x[Math.floor(at / width) * layout.width + layout.offsets[target] + (at % width)]) ** 2;
  }, 0);
  return Math.sqrt(squares / rowCount);
}
