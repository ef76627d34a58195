import { partOf } from '../../common/progress';
import { range } from '../../compute/vector';
import { Candidates, proposalTensors } from '../../models/neural/candidates';
import { logBernoulli } from '../../models/neural/densities';
import { joinLast } from '../../models/neural/layers';
import type { Fit, FitContext } from '../../models/neural/network';
import { Noise } from '../../models/neural/noise';
import { evaluate } from '../../models/neural/optimiser';
import { Parameters } from '../../models/neural/parameters';
import { train, type TrainingSettings } from '../../models/neural/train';
import { MaskDecoder, type SelectiveNetwork } from './network';

export interface Generated {
  /** Of each block, whether it is recorded: [rows, blocks]. */
  masks: Uint8Array;
  /** Of each column of the layout, as in `Column.values`. Empty unless asked for. */
  values: Float64Array[];
}

const MASK_STEPS = 400;
const CHUNK = 2500;

/** Hiding inflates the rate of gaps that the mask decoder learns, so a second one learns the real mask from a fixed z. */
function realMaskDecoder(
  { network, table, training }: Fit<SelectiveNetwork>,
  { steps, rate }: TrainingSettings,
  context: FitContext,
): MaskDecoder {
  const { hiding, units } = network.architecture;
  if (hiding === 0) return network.maskDecoder;
  const parameters = new Parameters(context.random.fork());
  const decoder = new MaskDecoder(parameters, network.latentWidth, units, network.blocks.length);
  decoder.logits.bias.values.set(
    network.blocks.map(([column]) => {
      const { missingCount } = table.columns[column];
      return Math.log((table.rowCount - missingCount) / (missingCount + 0.5));
    }),
  );
  train(
    {
      parameters,
      unitCount: table.rowCount,
      objective(rows, noise) {
        const { x, observed } = table.batch(rows);
        const { q, r } = network.encode(x, observed);
        return logBernoulli(r, decoder.apply(noise.normal(q.mean.shape).mul(q.scale).add(q.mean))).sum(-1);
      },
    },
    {
      steps: Math.min(steps, MASK_STEPS),
      rate,
      split: { ...training.split, validation: range(0) },
      stage: 'Learning the patterns of gaps',
    },
    context,
  );
  return decoder;
}

/** z from the prior, r from the mask decoder, then x from the data decoder. */
export function generate(
  fit: Fit<SelectiveNetwork>,
  { count, withValues, ...settings }: TrainingSettings & { count: number; withValues: boolean },
  { random, progress }: FitContext,
): Generated {
  const { network, table } = fit;
  const { blocks, latentWidth } = network;
  const decoder = realMaskDecoder(fit, settings, { random, progress: partOf(progress, 0, 0.8) });
  const isComplete = blocks.map(([column]) => Number(table.columns[column].missingCount === 0));
  const masks = new Uint8Array(count * blocks.length);
  const values = withValues ? table.columns.map(() => new Float64Array(count).fill(NaN)) : [];
  const [noise, cellRandom] = [new Noise(random.fork()), random.fork()];

  for (let start = 0; start < count; start += CHUNK) {
    const size = Math.min(CHUNK, count - start);
    const [recorded, ...proposal] = evaluate(() => {
      const z = noise.normal([1, size, latentWidth]);
      const r = decoder
        .apply(z)
        .add(noise.logistic([size, blocks.length]))
        .step()
        .maximum(isComplete);
      return [r, ...(withValues ? proposalTensors({ cells: network.decoder.apply(joinLast([z, r])) }) : [])];
    });
    masks.set(recorded, start * blocks.length);
    progress(0.8 + (0.2 * (start + size)) / count, 'Generating rows');
    if (!withValues) continue;
    const candidates = new Candidates(table.layout, size, proposal);
    for (let row = 0; row < size; row++) {
      candidates.select(row);
      for (const column of blocks.filter((_, block) => recorded[row * blocks.length + block] === 1).flat()) {
        values[column][start + row] = candidates.draw(column, 0, cellRandom);
      }
    }
  }
  return { masks, values };
}
