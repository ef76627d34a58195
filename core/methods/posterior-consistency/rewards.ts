import { tf, type Tensor } from '../../compute/tensors';
import type { Cells } from '../../models/neural/cells';
import { joinLast, sliceLast } from '../../models/neural/layers';
import type { Noise } from '../../models/neural/noise';
import type { ConsistentNetwork } from './network';
import { divergence, drawFrom, type Posterior } from './posterior';

export const REWARD_DRAWS = 50;

export type Parts = Pick<ConsistentNetwork, 'encoder' | 'decoder'>;

/** The engine leaves a Poisson cell at its rate, which would overstate what it tells. Here it gets normal noise. */
function drawCells(cells: Cells, noise: Noise): Tensor {
  const drawn = cells.draw(noise);
  const { logRates } = cells.parts;
  if (!logRates) return drawn;
  const { codecs, slices, width } = cells.layout;
  const { start, count } = slices.poisson;
  const own = codecs.slice(start, start + count);
  const counts = noise.normal(logRates.shape).mul(logRates.mul(0.5).exp()).add(logRates.exp()).relu();
  const scores = counts
    .add(1)
    .log()
    .sub(own.map(({ centre }) => centre))
    .div(own.map(({ spread }) => spread));
  const before = start > 0 ? [sliceLast(drawn, 0, start)] : [];
  const after = start + count < width ? [sliceLast(drawn, start + count, width - start - count)] : [];
  return joinLast([...before, scores, ...after]);
}

/**
 * Equation 5, in nats: for each of `candidates`, [rows, candidates].
 *
 *   reward_i = mean[ KL(q_{O+i} || q_O) - KL(q_{O+i+t} || q_{O+t}) ],   (x_i, x_t) drawn through z ~ q_O
 *
 * O is what `known` marks, and must lack the target t. A reward means nothing for a candidate that is in O.
 */
export function rewardsOf(
  { encoder, decoder }: Parts,
  { x, known, target, candidates }: { x: Tensor; known: Tensor; target: number; candidates: number[] },
  noise: Noise,
  draws = REWARD_DRAWS,
): Tensor {
  const pooled = encoder.pool(x, known);
  const q = encoder.posteriorOf(pooled);
  const cells = decoder.apply(drawFrom(q, noise.normal([draws, ...q.mean.shape])).z);
  const drawn = drawCells(cells, noise);
  const [ofCandidates, ofTarget] = [candidates, [target]].map((columns) => encoder.byCell(drawn, columns));

  const gain = (before: Tensor): Tensor => {
    const [wider, narrower] = [before.add(ofCandidates), before].map((sum): Posterior => encoder.posteriorOf(sum));
    const flat = narrower.slopes && broadcastLike(narrower, wider);
    const [from, to] = flat ? [flattened(wider), flattened(flat)] : [wider, narrower];
    const kl = divergence(from, to, () => drawFrom(from, noise.normal([1, ...from.mean.shape])));
    return kl.reshape(wider.mean.shape.slice(0, -1)).mean(0);
  };
  const given = pooled.expandDims(1);
  return gain(given).sub(gain(given.add(ofTarget)));
}

function broadcastLike({ mean, scale, slopes }: Posterior, like: Posterior): Posterior {
  const widened = (values: Tensor): Tensor => values.add(tf.zerosLike(like.mean));
  return { mean: widened(mean), scale: widened(scale), slopes: like.slopes && slopes?.add(tf.zerosLike(like.slopes)) };
}

/** All leading axes as one, since TensorFlow broadcasts over five at most. */
function flattened({ mean, scale, slopes }: Posterior): Posterior {
  const latent = mean.shape[mean.rank - 1];
  return {
    mean: mean.reshape([-1, latent]),
    scale: scale.reshape([-1, latent]),
    slopes: slopes?.reshape([mean.size / latent, latent, -1]),
  };
}
