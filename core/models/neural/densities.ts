import { tf, type Tensor } from '../../compute/tensors';

/** Log-densities and their kin. All broadcast, and work cell by cell unless they say otherwise. */

const HALF_LOG_TWO_PI = 0.5 * Math.log(2 * Math.PI);

export interface Normal {
  mean: Tensor;
  /** The standard deviation. */
  scale: Tensor;
}

export function logNormal(x: Tensor, { mean, scale }: Normal): Tensor {
  return logStandardNormal(x.sub(mean).div(scale)).sub(scale.log());
}

export function logStandardNormal(x: Tensor): Tensor {
  return x.square().mul(-0.5).sub(HALF_LOG_TWO_PI);
}

/** Bern(r; l) = r l - softplus(l). */
export function logBernoulli(r: Tensor, logit: Tensor): Tensor {
  return logit.mul(r).sub(logit.softplus());
}

/** KL(q || p), with p standard normal where absent. */
export function normalKl(q: Normal, p?: Normal): Tensor {
  const [shift, ratio] = p ? [q.mean.sub(p.mean).div(p.scale), q.scale.div(p.scale)] : [q.mean, q.scale];
  return ratio.square().add(shift.square()).sub(1).mul(0.5).sub(ratio.log());
}

/** Over the first axis, the draws: the importance-weighted bound of Burda and others (2016). */
export function logMeanExp(logWeights: Tensor): Tensor {
  const largest = stopGradient(logWeights).max(0);
  return logWeights.sub(largest).exp().mean(0).log().add(largest);
}

/** The same values, as a constant: a second tensor over the same data, which the tape cannot trace back. */
export function stopGradient({ dataId, shape, dtype }: Tensor): Tensor {
  tf.backend().incRef(dataId);
  return tf.engine().makeTensorFromTensorInfo({ dataId, shape, dtype });
}
