import { Refusal } from '../../common/refusal';
import type { Matrix } from '../../compute/matrix';
import { Random } from '../../compute/random';
import { defineTask } from '../../compute/task';
import { addScaled, observedMoments, range } from '../../compute/vector';
import type { ImputationColumn } from './columns';
import { drawAround, drawNumbers } from './draw-numbers';
import { augmentedCases, findMode, type LevelModel, type Mode } from './level-model';
import { multinomialModel } from './multinomial';
import { choosePredictors, circularPartners, type OmissionReason, type Predictors } from './predictors';
import { proportionalOddsModel } from './proportional-odds';
import { buildWorkingTable, modelFor, writeValue, type Variable, type WorkingTable } from './working-table';

/** Added to the imputed values of `column` at every visit: in its own units, or for a factor to the log odds of the later levels. */
export interface Shift {
  column: string;
  delta: number;
  /** The numbers of the rows to shift. Where absent, all. */
  rows?: ArrayLike<number>;
}

export interface ChainSettings {
  iterations: number;
  continuous: 'pmm' | 'norm';
  shift?: Shift;
}

/** What a chain leaves for one incomplete column. */
export interface ChainColumn {
  fills: Float64Array;
  /** Of the imputed values after each iteration. A factor's values are the positions of its levels. */
  means: Float64Array;
  standardDeviations: Float64Array;
  /** Predictors of which a term was left out at some visit, by name. */
  omitted: Map<string, OmissionReason>;
}

/** One chain from a seed, on columns in the order of visits. Gives an entry for each that has gaps. */
export const chainTask = defineTask(
  'imputation-chain',
  ({ columns, settings }: { columns: ImputationColumn[]; settings: ChainSettings }) => {
    const table = buildWorkingTable(columns);
    // One pass from a fixed seed, the same on every thread, spares each chain the search for its first modes.
    const firstFits = new Map<string, LevelFit>();
    new Chain(table, { iterations: 1, continuous: settings.continuous }, new Random(0), firstFits).run();
    return (seed: number): ChainColumn[] => new Chain(table, settings, new Random(seed), new Map(firstFits)).run();
  },
);

interface LevelFit {
  levelModel: LevelModel;
  mode: Mode;
}

class Chain {
  /** The cross-products over all rows, kept current as columns are filled. */
  private products!: Matrix;
  private stage: 'final' | 'interim' = 'interim';

  constructor(
    private readonly table: WorkingTable,
    private readonly settings: ChainSettings,
    private readonly random: Random,
    /** By column and predictors. No chain sees another's, or results would depend on which thread ran it. */
    private readonly fits: Map<string, LevelFit>,
  ) {}

  run(): ChainColumn[] {
    const { table, random } = this;
    const { iterations } = this.settings;
    const targets = table.variables.filter(({ missing }) => missing.length > 0);
    const states = targets.map((target): ChainColumn => {
      const { missing, observed, column } = target;
      const fills = new Float64Array(missing.length).map(
        () => column.values[observed[random.integer(observed.length)]],
      );
      this.write(target, fills);
      const [means, standardDeviations] = [new Float64Array(iterations), new Float64Array(iterations)];
      return { fills, means, standardDeviations, omitted: new Map() };
    });
    this.products = table.crossProduct(range(table.rowCount));

    for (let iteration = 0; iteration < iterations; iteration++) {
      if (iteration === iterations - 1) this.stage = 'final';
      targets.forEach((target, index) => {
        const state = states[index];
        // A stream per visit gives every shift the same random numbers.
        this.visit(target, state, random.fork());
        const { mean, standardDeviation } = observedMoments(state.fills);
        state.means[iteration] = mean;
        state.standardDeviations[iteration] = standardDeviation;
      });
    }
    return states;
  }

  private visit(target: Variable, state: ChainColumn, random: Random): void {
    const { table } = this;
    const { missing, column } = target;
    const omit = (predictor: Variable, reason: OmissionReason): void => {
      if (state.omitted.get(predictor.column.name) !== 'circular') state.omitted.set(predictor.column.name, reason);
    };
    const products = this.observedProducts(target);
    const predictors = choosePredictors(table, target, products, omit);
    const fills = this.draw(target, products, predictors, missing, random);

    const partners = circularPartners(table, target, products, predictors);
    if (partners.length > 0) {
      for (const partner of partners) omit(partner, 'circular');
      const stuck = range(missing.length).filter((index) =>
        partners.some((partner) => Number.isNaN(partner.column.values[missing[index]])),
      );
      const others = choosePredictors(table, target, products, omit, partners);
      const receivers = stuck.map((index) => missing[index]);
      this.draw(target, products, others, receivers, random).forEach((value, index) => (fills[stuck[index]] = value));
    }

    if (!fills.every(Number.isFinite)) throw new Error(`"${column.name}" was imputed with a value that is not finite`);
    state.fills = fills;
    this.write(target, fills);
    this.updateProducts(target, products);
  }

  private draw(
    target: Variable,
    products: Matrix,
    predictors: Predictors,
    receivers: Int32Array,
    random: Random,
  ): Float64Array {
    const { table } = this;
    const { column, levels, observed } = target;
    const model = modelFor(column, this.settings.continuous);
    const shifts = this.shiftsOf(target, receivers);
    if (model === 'constant' || model === 'pmm' || model === 'norm') {
      const values =
        model === 'constant'
          ? new Float64Array(receivers.length).fill(column.values[observed[0]])
          : drawNumbers(table, target, model, { products, predictors, receivers }, random);
      if (!shifts) return values;
      return values.map((value, index) => Math.max(value + shifts[index], column.staysCount ? 0 : -Infinity));
    }

    const { positions } = predictors;
    const build = model === 'proportional odds' ? proportionalOddsModel : multinomialModel;
    const key = `${target.order}:${positions.join()}`;
    const last = this.fits.get(key);
    const levelModel = last?.levelModel ?? build(table, positions, augmentedCases(table, target, positions));
    const mode = findMode(levelModel, this.stage, last?.mode) ?? findMode(levelModel, 'final');
    if (!mode) {
      const message = `The model that imputes "${column.name}" could not be fitted. Merge its rare levels, or use fewer columns.`;
      throw new Refusal(message, [column.name]);
    }
    if (this.fits.size > 2 * table.variables.length) this.fits.clear();
    this.fits.set(key, { levelModel, mode });
    const coefficients = drawAround(mode.coefficients, mode.factor, 1, random.fork());
    const classes = levelModel.draw(coefficients, receivers, shifts, random);
    return new Float64Array(classes).map((drawn) => levels[drawn]);
  }

  private shiftsOf({ column }: Variable, receivers: Int32Array): Float64Array | undefined {
    const { shift } = this.settings;
    if (shift?.column !== column.name) return undefined;
    const chosen = shift.rows && new Set(Array.from(shift.rows));
    return new Float64Array(receivers).map((row) => (!chosen || chosen.has(row) ? shift.delta : 0));
  }

  private write(target: Variable, fills: Float64Array): void {
    for (let index = 0; index < fills.length; index++)
      writeValue(this.table, target, target.missing[index], fills[index]);
  }

  /** By whichever are fewer: the observed rows, or the missing ones taken from the total. */
  private observedProducts({ observed, missing }: Variable): Matrix {
    if (observed.length <= missing.length) return this.table.crossProduct(observed);
    const data = this.products.data.slice();
    addScaled(data, -1, this.table.crossProduct(missing).data);
    return { ...this.products, data };
  }

  /** Only the target's own rows and columns of the total have changed. */
  private updateProducts({ positions, missing }: Variable, observedProducts: Matrix): void {
    const { data, columns: width } = this.table.x;
    const values = new Float64Array(missing.length);
    for (const own of positions) {
      for (let index = 0; index < missing.length; index++) values[index] = data[missing[index] * width + own];
      const added = this.table.weightedSum(missing, values);
      for (let other = 0; other < width; other++) {
        const total = observedProducts.data[own * width + other] + added[other];
        this.products.data[own * width + other] = this.products.data[other * width + own] = total;
      }
    }
  }
}
