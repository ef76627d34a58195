import { ignoreProgress, partOf } from '../../common/progress';
import type { Random } from '../../compute/random';
import { Cells } from '../../models/neural/cells';
import { imputeNetwork, withConstants, type Imputed } from '../../models/neural/impute';
import { joinLast, sliceLast } from '../../models/neural/layers';
import { EncodedTable } from '../../models/neural/layout';
import type { FitContext, Network } from '../../models/neural/network';
import type { Column } from '../../table/column';
import { completedColumn, imputationOf, type Imputation } from '../../table/filled-gaps';
import { repeated } from './covariates';
import type { Model } from './model';

type Proposer = Pick<Network, 'propose'>;

/** The best guesses average over this many draws of the missing covariates. */
const COVARIATE_DRAWS = 8;
/** An imputation picks one candidate, so it needs fewer than a mean does. */
const CANDIDATES_PER_IMPUTATION = 0.2;

export interface Guesses {
  /** Of every gap in the columns. */
  imputation: Imputation;
  measurements: Imputed;
  covariates: Imputed;
  /** q(x) for each row: the means and logits as in the covariates' layout, then the scales of the numbers. */
  posterior: Float32Array;
  proposer: Proposer;
}

/** Means and likeliest levels. `columns` are those that the model was fitted to. */
export function bestGuesses(model: Model, columns: readonly Column[], draws: number, context: FitContext): Guesses {
  const { x, y } = model.tables;
  const posterior = covariatePosterior(model);
  const covariates = imputeCovariates(model, posterior, x.incomplete.length > 0 ? COVARIATE_DRAWS : 1, context.random);
  const proposer = model.proposer(context.random)(covariates.multiple.map((drawn) => completedTable(model, drawn)));
  const measurements = impute(proposer, y, { draws }, context);
  const imputation = joinImputation(model, columns, covariates.single, measurements.single);
  return { imputation, measurements, covariates, posterior, proposer };
}

/** Each imputation draws the covariates from their encoder, and then the measurements given those. */
export function drawImputations(
  model: Model,
  columns: readonly Column[],
  { m, candidates }: { m: number; candidates: number },
  { random, progress }: FitContext,
): Imputation[] {
  const proposerGiven = model.proposer(random);
  const settings = { draws: Math.ceil(CANDIDATES_PER_IMPUTATION * candidates), m: 1 };
  return imputeCovariates(model, covariatePosterior(model), m, random).multiple.map((covariates, index) => {
    const context = { random, progress: partOf(progress, index / m, (index + 1) / m) };
    const [measurements] = impute(
      proposerGiven(completedTable(model, covariates)),
      model.tables.y,
      settings,
      context,
    ).multiple;
    return joinImputation(model, columns, covariates, measurements);
  });
}

function impute(
  proposer: Proposer,
  table: EncodedTable,
  settings: { draws: number; m?: number },
  context: FitContext,
): Imputed {
  return imputeNetwork({ network: proposer as Network, table }, settings, context);
}

function covariatePosterior(model: Model): Float32Array {
  const { layout, rowCount, incomplete } = model.tables.x;
  if (incomplete.length === 0) return new Float32Array(0);
  const width = layout.width + layout.slices.normal.count;
  const posterior = new Float32Array(rowCount * width);
  model.encodeAll((rows, { covariates }) => {
    const { normal, classLogits } = covariates!.q.parts;
    const values = joinLast([normal?.mean, classLogits, normal?.scale].filter((part) => part !== undefined)).dataSync();
    rows.forEach((row, place) => posterior.set(values.subarray(place * width, (place + 1) * width), row * width));
  });
  return posterior;
}

function imputeCovariates(
  { tables: { x, design } }: Model,
  posterior: Float32Array,
  m: number,
  random: Random,
): Imputed {
  const { width, slices } = x.layout;
  const [numbers, classes] = [slices.normal.count, slices.categorical.width];
  const propose: Network['propose'] = ({ units }) => {
    const own = units.take(posterior, width + numbers);
    const normal =
      numbers > 0 ? { mean: sliceLast(own, 0, numbers), scale: sliceLast(own, width, numbers) } : undefined;
    const classLogits = classes > 0 ? sliceLast(own, numbers, classes) : undefined;
    return { cells: repeated(new Cells(x.layout, { normal, classLogits }), 1) };
  };
  const imputed = impute({ propose }, x, { draws: 1, m }, { random, progress: ignoreProgress });

  const firstVisit = new Int32Array(x.rowCount);
  for (const rows of design.patients ?? []) for (const row of rows) firstVisit[row] = rows[0];
  const oncePerPatient = (imputation: Imputation): Imputation =>
    imputation.map((gaps) => {
      if (!design.baseline.includes(gaps.name)) return gaps;
      const { values } = completedColumn(x.columns[x.layout.indexOf(gaps.name)], imputation);
      return { ...gaps, fills: Float64Array.from(gaps.rows, (row) => values[firstVisit[row]]) };
    });
  return { ...imputed, single: oncePerPatient(imputed.single), multiple: imputed.multiple.map(oncePerPatient) };
}

function completedTable({ tables: { x } }: Model, imputation: Imputation): EncodedTable {
  if (imputation.length === 0) return x;
  return new EncodedTable(
    x.layout,
    x.columns.map((column) => completedColumn(column, imputation)),
  );
}

/** The covariates' gaps include those that were copied from another visit before the fit. */
function joinImputation(
  model: Model,
  columns: readonly Column[],
  covariates: Imputation,
  measurements: Imputation,
): Imputation {
  const completed = model.tables.x.columns.map((column) => completedColumn(column, covariates));
  return withConstants(columns, [...imputationOf(columns, completed), ...measurements]);
}
