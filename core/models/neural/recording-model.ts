import { tf, type Tensor } from '../../compute/tensors';
import { logBernoulli } from './densities';
import { Dense, project } from './layers';
import type { EncodedTable } from './layout';
import type { Parameter, Parameters } from './parameters';

export interface RecordingSettings {
  /** The columns whose recording is modelled. By default, every incomplete one. */
  columns?: readonly string[];
  /** Those of them whose recording depends on their own value. By default, all. */
  ownValue?: readonly string[];
  /** Columns on which the recording of every other depends. */
  drivers?: readonly string[];
  /** Adds to the logits a hidden layer of this width, which reads every column. */
  hiddenUnits?: number;
}

/** The missingness model: logit P(r_j = 1) = b_j + sum_k A_jk W_jk x_k, on the completed row, with A fixed at 0 or 1. */
export class RecordingModel {
  /** Positions in the layout of the modelled columns. */
  readonly columns: number[];
  readonly intercepts: Parameter;
  /** W: [width, modelled columns], per SD of a number. */
  readonly slopes: Parameter;
  /** A, shaped like W. */
  private readonly free: Float32Array;
  /** Added to A W: the slopes that are stated and not learned. */
  private readonly stated: Float32Array;
  private readonly layers?: [Dense, Dense];

  constructor(
    parameters: Parameters,
    private readonly table: EncodedTable,
    { columns, ownValue, drivers = [], hiddenUnits }: RecordingSettings = {},
  ) {
    const { codecs, offsets, width } = table.layout;
    this.columns = table.incomplete.filter((column) => columns?.includes(codecs[column].name) ?? true);
    const count = this.columns.length;
    this.intercepts = parameters.add([count], (index) => {
      const { missingCount } = table.columns[this.columns[index]];
      return Math.log((table.rowCount - missingCount) / missingCount);
    });
    this.slopes = parameters.add([width, count]);
    if (hiddenUnits)
      this.layers = [new Dense(parameters, width, hiddenUnits), new Dense(parameters, hiddenUnits, count)];
    this.free = new Float32Array(width * count);
    this.stated = new Float32Array(width * count);
    this.columns.forEach((target, index) =>
      codecs.forEach(({ name, width: entries }, source) => {
        if (!(source === target ? (ownValue?.includes(name) ?? true) : drivers.includes(name))) return;
        for (let entry = 0; entry < entries; entry++) this.free[(offsets[source] + entry) * count + index] = 1;
      }),
    );
  }

  /** Fixes the own-value slope of a modelled column of one entry, for training that starts after this. */
  fixOwnSlope(column: number, slope: number): void {
    const at = this.ownEntry(column);
    [this.free[at], this.stated[at]] = [0, slope];
  }

  ownSlope(column: number): number {
    const at = this.ownEntry(column);
    return this.free[at] * this.slopes.values[at] + this.stated[at];
  }

  /** From completed rows [..., width] to [..., modelled columns]. */
  logits(completed: Tensor): Tensor {
    const { shape } = this.slopes;
    const slopes = this.slopes.tensor
      .mul(tf.tensor(this.free.slice(), shape))
      .add(tf.tensor(this.stated.slice(), shape));
    const linear = project(completed, slopes).add(this.intercepts.tensor);
    return this.layers ? linear.add(this.layers[1].apply(this.layers[0].apply(completed).elu())) : linear;
  }

  /** sum_j Bern(r_j; logit_j): [...]. `observed` has all columns. */
  logProbability(completed: Tensor, observed: Tensor): Tensor {
    const picks = this.table.layout.codecs.map((_, column) => this.columns.map((other) => Number(other === column)));
    return logBernoulli(project(observed, tf.tensor(picks)), this.logits(completed)).sum(-1);
  }

  private ownEntry(column: number): number {
    return this.table.layout.offsets[column] * this.columns.length + this.columns.indexOf(column);
  }
}
