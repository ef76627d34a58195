import { tf, type Tensor } from '../../compute/tensors';
import { logStandardNormal, normalKl, stopGradient, type Normal } from '../../models/neural/densities';
import { project } from '../../models/neural/layers';

/**
 * q(z), with z = mean + scale * f(epsilon) in each dimension. Without `slopes`, f is the identity. With them it is the
 * flow: piecewise linear on equal bins from -3 to 3, which it maps onto themselves, and the identity outside.
 */
export interface Posterior extends Normal {
  /** [..., latent, BINS]: positive, with mean 1. */
  slopes?: Tensor;
}

export interface Draws {
  z: Tensor;
  /** log q(z), summed over the latent dimensions. */
  logDensity: Tensor;
}

export const BINS = 10;
const REACH = 3;
const WIDTH = (2 * REACH) / BINS;
const KNOTS = Array.from({ length: BINS }, (_, bin) => bin * WIDTH - REACH);
const SMALLEST_SLOPE = 0.05;
/** The share of a bin over which its edge is blurred, for the gradient alone. */
const BLUR = 0.1;

export function slopesFrom(logits: Tensor): Tensor {
  return logits
    .softmax()
    .mul(BINS * (1 - SMALLEST_SLOPE))
    .add(SMALLEST_SLOPE);
}

/** One-hot over the bins, from the position within each: 0 at its lower edge and 1 at its upper. */
function binOf(position: Tensor): Tensor {
  return position.step().sub(position.sub(1).step());
}

export function drawFrom({ mean, scale, slopes }: Posterior, epsilon: Tensor): Draws {
  const logDensity = logStandardNormal(epsilon).sub(scale.log());
  if (!slopes) return { z: epsilon.mul(scale).add(mean), logDensity: logDensity.sum(-1) };
  const position = epsilon.expandDims(-1).sub(KNOTS).div(WIDTH);
  const mapped = position.clipByValue(0, 1).mul(slopes.sub(1)).sum(-1).mul(WIDTH).add(epsilon);
  return {
    z: mapped.mul(scale).add(mean),
    logDensity: logDensity.sub(binOf(position).mul(slopes.log()).sum(-1)).sum(-1),
  };
}

/** log q(z) at any z, through the inverse map. */
export function logDensityAt({ mean, scale, slopes }: Posterior, z: Tensor): Tensor {
  const mapped = z.sub(mean).div(scale);
  if (!slopes) return logStandardNormal(mapped).sub(scale.log()).sum(-1);
  const heights = slopes.mul(WIDTH);
  const earlier = tf.tensor(KNOTS.map((from) => KNOTS.map((to) => Number(from < to))));
  const position = mapped.expandDims(-1).sub(project(heights, earlier).sub(REACH)).div(heights);
  const epsilon = position.clipByValue(0, 1).mul(tf.sub(WIDTH, heights)).sum(-1).add(mapped);
  // The density jumps at the edges. A gradient through the one-hot alone would miss the mass that crosses them, and
  // would narrow every bin that holds draws; so the value is the one-hot's and the gradient that of blurred edges.
  const blurred = position.div(BLUR).sigmoid().sub(position.sub(1).div(BLUR).sigmoid());
  const bin = stopGradient(binOf(position).sub(blurred)).add(blurred);
  return logStandardNormal(epsilon).sub(scale.log()).sub(bin.mul(slopes.log()).sum(-1)).sum(-1);
}

/** KL(q || p): in closed form, or for a flow the mean of log q - log p over draws from q, which lie on the first axis. */
export function divergence(q: Posterior, p: Posterior, draws: () => Draws): Tensor {
  if (!q.slopes) return normalKl(q, p).sum(-1);
  const { z, logDensity } = draws();
  return logDensity.sub(logDensityAt(p, z)).mean(0);
}
