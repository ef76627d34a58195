import { tf, type Tensor } from '../../compute/tensors';
import { Dense, Hidden, NormalHead, project } from '../../models/neural/layers';
import type { Layout } from '../../models/neural/layout';
import type { Parameter, Parameters } from '../../models/neural/parameters';
import { BINS, slopesFrom, type Posterior } from './posterior';

export interface EncoderSettings {
  /** Zero-filled values with the mask, without it, or the set encoder. */
  encoder: 'mask' | 'zeros' | 'set';
  hasFlow: boolean;
  latent: number;
  units: number;
}

const EMBEDDING = 10;
const SET_FEATURES = 20;

/**
 * q(z | some cells). Every kind first sums one vector per known cell, so the posterior given one cell more costs an
 * addition and the later layers.
 */
export class PartialEncoder {
  private readonly values: Parameter;
  private readonly presence?: Parameter;
  private readonly set?: { embeddings: Parameter; products: Parameter; offsets: Parameter; ofOffset: Parameter };
  private readonly bias: Parameter;
  private readonly hidden?: Hidden;
  private readonly head: NormalHead;
  private readonly flow?: Dense;

  constructor(
    parameters: Parameters,
    private readonly layout: Layout,
    private readonly settings: EncoderSettings,
  ) {
    const { encoder, hasFlow, latent, units } = settings;
    const { width, columnCount } = layout;
    const features = encoder === 'set' ? SET_FEATURES : units;
    this.values = parameters.glorot([encoder === 'set' ? 1 : width, features]);
    this.bias = parameters.add([features]);
    if (encoder === 'mask') this.presence = parameters.glorot([columnCount, features]);
    if (encoder === 'set') {
      this.set = {
        embeddings: parameters.add([width, EMBEDDING], () => parameters.random.normal()),
        products: parameters.glorot([EMBEDDING, features]),
        offsets: parameters.glorot([columnCount, 1]),
        ofOffset: parameters.glorot([1, features]),
      };
      this.hidden = new Hidden(parameters, features, [units]);
    }
    this.head = new NormalHead(parameters, units, latent);
    if (hasFlow) this.flow = new Dense(parameters, units, latent * BINS, 0.1);
  }

  /** Given the cells of `x` that `known` marks. */
  apply(x: Tensor, known: Tensor): Posterior {
    return this.posteriorOf(this.pool(x, known));
  }

  /** The sum of `byCell` over the known cells: [..., features]. */
  pool(x: Tensor, known: Tensor): Tensor {
    if (this.set) return this.byCell(x).mul(known.expandDims(-1)).sum(-2);
    const sum = project(x.mul(this.layout.widen(known)), this.values.tensor);
    return this.presence ? sum.add(project(known, this.presence.tensor)) : sum;
  }

  /** [..., columns, features], by default of every column. In the set encoder, one shared layer of [x_j, x_j e_j, b_j]. */
  byCell(x: Tensor, columns = [...this.layout.codecs.keys()]): Tensor {
    const { set, layout } = this;
    const picks = tf.tensor(columns.map((column) => layout.codecs.map((_, other) => Number(other === column))));
    const weights = set
      ? set.embeddings.tensor.matMul(set.products.tensor).add(this.values.tensor)
      : this.values.tensor;
    const spread = layout.widen(picks).transpose().expandDims(-1).mul(weights.expandDims(1));
    const linear = project(x, spread.reshape([layout.width, -1])).reshape([
      ...x.shape.slice(0, -1),
      columns.length,
      -1,
    ]);
    if (set) return linear.add(picks.matMul(set.offsets.tensor).mul(set.ofOffset.tensor).add(this.bias.tensor)).elu();
    return this.presence ? linear.add(picks.matMul(this.presence.tensor)) : linear;
  }

  posteriorOf(pooled: Tensor): Posterior {
    const hidden = this.hidden?.apply(pooled) ?? pooled.add(this.bias.tensor).elu();
    const logits = this.flow?.apply(hidden).reshape([...hidden.shape.slice(0, -1), this.settings.latent, BINS]);
    return { ...this.head.apply(hidden), slopes: logits && slopesFrom(logits) };
  }
}
