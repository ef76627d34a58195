import { logGamma } from '../../compute/distributions';
import { tf, type Tensor } from '../../compute/tensors';
import type { Column } from '../../table/column';
import { encodeNumber, fitCodec, KINDS, type Codec, type CodecSettings, type Kind } from './codec';
import { project } from './layers';
import type { Units } from './units';

/** Some rows as tensors. Missing cells are 0 throughout. */
export interface Batch {
  size: number;
  /** The network's input: [size, layout.width]. */
  x: Tensor;
  /** r, 1 for an observed cell: [size, layout.columnCount]. */
  observed: Tensor;
  /** The Poisson columns as they are, and lgamma(count + 1): [size, their number]. */
  counts?: { values: Tensor; logFactorials: Tensor };
  /** For taking the same rows of a method's own arrays. */
  units: Units;
}

/** Where each column lies in a network's input: by kind, then by name, so that the order of choosing cannot matter. */
export class Layout {
  readonly codecs: Codec[];
  readonly columnCount: number;
  readonly width: number;
  /** Of each column, its first entry of the input. Up to the categorical ones, that is its own position. */
  readonly offsets: number[] = [];
  /** Of each kind: its first column (and entry), its columns and its entries. */
  readonly slices = {} as Record<Kind, { start: number; count: number; width: number }>;

  constructor(codecs: readonly Codec[]) {
    this.codecs = KINDS.flatMap((kind) =>
      codecs.filter((codec) => codec.kind === kind).sort((a, b) => (a.name < b.name ? -1 : 1)),
    );
    this.columnCount = codecs.length;
    this.width = this.codecs.reduce((offset, { width }) => (this.offsets.push(offset), offset + width), 0);
    let start = 0;
    for (const kind of KINDS) {
      const count = codecs.filter((codec) => codec.kind === kind).length;
      this.slices[kind] = { start, count, width: kind === 'categorical' ? this.width - start : count };
      start += count;
    }
  }

  /** -1 for a column that was left out. */
  indexOf(name: string): number {
    return this.codecs.findIndex((codec) => codec.name === name);
  }

  /** [columnCount, width]: 1 where an entry belongs to a column. */
  membership(): Tensor {
    const values = new Float32Array(this.columnCount * this.width);
    this.codecs.forEach(({ width }, column) => {
      const start = column * this.width + this.offsets[column];
      values.fill(1, start, start + width);
    });
    return tf.tensor(values, [this.columnCount, this.width]);
  }

  /** From one value per column, such as a mask, to one per entry of the input. */
  widen(perColumn: Tensor): Tensor {
    return this.width === this.columnCount ? perColumn : project(perColumn, this.membership());
  }
}

/** Leaves out the columns that have fewer than two distinct values. */
export function layoutOf(columns: readonly Column[], settings?: CodecSettings): Layout {
  return new Layout(columns.flatMap((column) => fitCodec(column, settings) ?? []));
}

/** A table in a layout's terms. The layout may come from other rows; a level that it never saw counts as missing. */
export class EncodedTable {
  readonly rowCount: number;
  /** In the layout's order. */
  readonly columns: Column[];
  readonly x: Float32Array;
  readonly observed: Float32Array;
  private readonly counts: Float32Array;
  private readonly logFactorials: Float32Array;

  constructor(
    readonly layout: Layout,
    columns: readonly Column[],
  ) {
    const { codecs, width, columnCount, offsets, slices } = layout;
    const byName = new Map(columns.map((column) => [column.name, column]));
    this.columns = codecs.map(({ name }) => byName.get(name) as Column);
    this.rowCount = columns[0].values.length;
    this.x = new Float32Array(this.rowCount * width);
    this.observed = new Float32Array(this.rowCount * columnCount);
    this.counts = new Float32Array(this.rowCount * slices.poisson.count);
    this.logFactorials = new Float32Array(this.counts.length);

    codecs.forEach((codec, column) => {
      const classOf = new Map(codec.classes.flatMap((levels, index) => levels.map(({ level }) => [level, index])));
      this.columns[column].values.forEach((value, row) => {
        const coded = codec.classes.length > 0 ? (classOf.get(value) ?? NaN) : encodeNumber(codec, value);
        if (!Number.isFinite(coded)) return;
        this.observed[row * columnCount + column] = 1;
        if (codec.kind === 'categorical') this.x[row * width + offsets[column] + coded] = 1;
        else this.x[row * width + column] = coded;
        if (codec.kind !== 'poisson') return;
        const at = row * slices.poisson.count + column - slices.poisson.start;
        [this.counts[at], this.logFactorials[at]] = [value, logGamma(value + 1)];
      });
    });
  }

  /** The positions of the columns that have gaps. */
  get incomplete(): number[] {
    return this.columns.flatMap(({ missingCount }, column) => (missingCount > 0 ? [column] : []));
  }

  batch(units: Units): Batch {
    const { width, columnCount, slices } = this.layout;
    const { count } = slices.poisson;
    return {
      size: units.size,
      x: units.take(this.x, width),
      observed: units.take(this.observed, columnCount),
      counts:
        count > 0
          ? { values: units.take(this.counts, count), logFactorials: units.take(this.logFactorials, count) }
          : undefined,
      units,
    };
  }
}
