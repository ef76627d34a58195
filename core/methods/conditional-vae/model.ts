import type { Random } from '../../compute/random';
import type { Tensor } from '../../compute/tensors';
import { range } from '../../compute/vector';
import { Decoder, type Cells } from '../../models/neural/cells';
import type { Normal } from '../../models/neural/densities';
import { Encoder } from '../../models/neural/layers';
import { EncodedTable, layoutOf, type Batch } from '../../models/neural/layout';
import type { Network } from '../../models/neural/network';
import type { Noise } from '../../models/neural/noise';
import type { Parameters } from '../../models/neural/parameters';
import type { Units } from '../../models/neural/units';
import type { Column } from '../../table/column';
import { CovariateEncoder, covariateLayout, type Pooling } from './covariates';
import { copyAcrossVisits, type Design } from './study';

export interface Architecture {
  latent: number;
  units: number;
  inducing: number;
  /** Whether the covariates' encoder reads the measurements. It must not where they are to be predicted. */
  readsMeasurements: boolean;
}

/** The measurements y and the covariates x, as a network takes them. */
export interface Tables {
  design: Design;
  y: EncodedTable;
  x: EncodedTable;
}

export function encodeTables(columns: readonly Column[], design: Design): Tables {
  const { baseline, patients, time } = design;
  const measurements = columns.filter(({ name }) => !design.covariates.includes(name));
  const covariates = columns
    .filter((column) => !measurements.includes(column))
    .map((column) => (patients && baseline.includes(column.name) ? copyAcrossVisits(column, patients) : column));
  return {
    design,
    y: new EncodedTable(layoutOf(measurements), measurements),
    x: new EncodedTable(covariateLayout(covariates, time), time ? [...covariates, time] : covariates),
  };
}

export interface Encoded {
  y: Batch;
  x: Batch;
  /** q(z | y_obs, x_obs). */
  latent: Normal;
  /** Absent where the covariates have no gaps. `gaps` is 1 for each entry of a missing one. */
  covariates?: { q: Cells; gaps: Tensor };
}

/** What the conditional autoencoder and its Gaussian process priors share. */
export abstract class Model {
  /** Rows, or under the longitudinal prior patients. */
  abstract readonly unitCount: number;
  readonly decoder: Decoder;
  /** The decoder's weights come first among the parameters. This many arrays are its own, then the covariate encoder's. */
  readonly weightCounts: [number, number];
  private readonly encoder: Encoder;
  private readonly covariateEncoder?: CovariateEncoder;

  constructor(
    readonly parameters: Parameters,
    readonly tables: Tables,
    readonly architecture: Architecture,
    decoderInputs: number,
  ) {
    const [y, x] = [tables.y.layout, tables.x.layout];
    const { latent, units, readsMeasurements } = architecture;
    this.decoder = new Decoder(parameters, y, decoderInputs, [units], 'column');
    const decoderWeights = parameters.list.length;
    if (tables.x.incomplete.length > 0) {
      this.covariateEncoder = new CovariateEncoder(parameters, x, readsMeasurements ? y : undefined, units);
    }
    this.weightCounts = [decoderWeights, parameters.list.length - decoderWeights];
    this.encoder = new Encoder(parameters, y.width + y.columnCount + x.width + x.columnCount, [units], latent);
  }

  encode(rows: Units, pooling?: Pooling): Encoded {
    const [y, x] = [this.tables.y.batch(rows), this.tables.x.batch(rows)];
    const q = this.covariateEncoder?.apply(x, y, pooling);
    return {
      y,
      x,
      latent: this.encoder.apply(y.x, y.observed, x.x, x.observed),
      covariates: q && { q, gaps: q.layout.widen(x.observed.neg().add(1)) },
    };
  }

  /** The bound, per row. */
  abstract objective(units: Units, noise: Noise, isTraining: boolean): Tensor;

  /** Calls `read` with every row's encodings, some rows at a time, inside `tf.tidy`. */
  abstract encodeAll(read: (rows: Int32Array, encoded: Encoded) => void): void;

  /**
   * Gives what proposes the measurements: for one imputation, given its completed covariates; or, given several such
   * draws, averaged over the missing covariates.
   */
  abstract proposer(random: Random): (drawn: EncodedTable | EncodedTable[]) => Pick<Network, 'propose'>;
}

export function chunksOf(count: number, size: number): Int32Array[] {
  const all = range(count);
  return Array.from({ length: Math.ceil(count / size) }, (_, index) => all.subarray(index * size, (index + 1) * size));
}
