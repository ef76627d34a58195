import { tf, type Tensor } from '../../compute/tensors';
import type { Normal } from '../../models/neural/densities';
import type { Layout } from '../../models/neural/layout';
import type { Parameter, Parameters } from '../../models/neural/parameters';

const UNITS = 16;

/** Dense layers, one per block, as one batched product: from [blocks, inputs, rows] to [blocks, outputs, rows]. */
class BlockDense {
  private readonly weights: Parameter;
  private readonly bias: Parameter;

  constructor(parameters: Parameters, blocks: number, inputs: number, outputs: number, gain = 1) {
    this.weights = parameters.glorot([blocks, outputs, inputs], gain);
    this.bias = parameters.add([blocks, outputs, 1]);
  }

  apply(x: Tensor): Tensor {
    return tf.matMul(this.weights.tensor, x).add(this.bias.tensor);
  }
}

/** q(z_i | x_i) for every block i, each seeing its own columns alone, padded to a common width. */
export class PrivateEncoders {
  /** Of each block, its entries of the network's input. */
  private readonly entries: number[][];
  private readonly padded: number;
  private readonly hidden: BlockDense;
  private readonly mean: BlockDense;
  private readonly scale: BlockDense;

  constructor(
    parameters: Parameters,
    private readonly layout: Layout,
    blocks: readonly number[][],
    latent: number,
  ) {
    this.entries = blocks.map((columns) =>
      columns.flatMap((column) =>
        Array.from({ length: layout.codecs[column].width }, (_, entry) => layout.offsets[column] + entry),
      ),
    );
    this.padded = Math.max(...this.entries.map(({ length }) => length));
    this.hidden = new BlockDense(parameters, blocks.length, this.padded, UNITS);
    this.mean = new BlockDense(parameters, blocks.length, UNITS, latent);
    this.scale = new BlockDense(parameters, blocks.length, UNITS, latent, 0.1);
  }

  /** [rows, blocks * latent]. */
  apply(x: Tensor): Normal {
    const { entries, padded } = this;
    const [rows, { width }] = [x.shape[0], this.layout];
    const picks = new Float32Array(entries.length * padded * width);
    entries.forEach((own, block) =>
      own.forEach((entry, place) => (picks[(block * padded + place) * width + entry] = 1)),
    );
    const byBlock = tf.matMul(tf.tensor(picks, [entries.length * padded, width]), x, false, true);
    const hidden = this.hidden.apply(byBlock.reshape([entries.length, padded, rows])).elu();
    const byRow = (layer: BlockDense): Tensor => layer.apply(hidden).reshape([-1, rows]).transpose();
    return { mean: byRow(this.mean), scale: byRow(this.scale).softplus().add(0.001) };
  }
}
