import { countOf, listOf, quotedList } from '../../common/words';
import { multiplyVector } from '../../compute/dense';
import { dot, mean, observedMoments, range, sum } from '../../compute/vector';
import type { TableExhibit } from '../../models/exhibit';
import { decodeNumber, type Codec } from '../../models/neural/codec';
import { joinRemarks, type Remarks } from '../../models/neural/diagnostics';
import { outputColumn } from '../../models/row-outputs';
import { columnLabel, isFactor, type Column } from '../../table/column';
import { priorMeans } from './covariates';
import type { Guesses } from './impute';
import { isAdditive, MOST_IN_PRODUCT } from './kernel-choice';
import type { Model } from './model';
import { ProcessModel } from './process-model';
import { pointsOf } from './smoother';
import type { Prior } from './study';

export const MODEL_NAMES: Record<Prior, string> = {
  independent: 'conditional variational autoencoder',
  regression: 'variational autoencoder with a regression Gaussian process prior',
  temporal: 'variational autoencoder with a temporal Gaussian process prior',
  longitudinal: 'variational autoencoder with a longitudinal Gaussian process prior',
};

const NOTES = [
  'The paper assumes MCAR. The model takes the covariates to be independent of one another, so it learns a missing ' +
    'covariate only through the measurements, and its imputations weaken any association between covariates.',
  'Weighting the candidates by their likelihood, and multiple imputation, go beyond the paper. The coverage of ' +
    'intervals pooled from these imputations is not established.',
];
const LONGITUDINAL_NOTE =
  'Each gap draws on the patient’s earlier and later visits, each counting by how much was measured at it, which goes ' +
  'beyond the paper. The values are therefore no forecasts.';
const PREDICTION_NOTE =
  'Missing covariates were estimated without the measurements, as the paper does for prediction. That fills them ' +
  'little better than their means.';

export function describeModel(model: Model, guesses: Guesses, columns: readonly Column[]): Remarks {
  const { design, x, y } = model.tables;
  const { latent, readsMeasurements } = model.architecture;
  const gapsOf = (all: readonly Column[], name: string): number =>
    all.find((one) => one.name === name)?.missingCount ?? 0;
  const copied = design.baseline.map((name) => gapsOf(columns, name) - gapsOf(x.columns, name));
  const copiedNames = design.baseline.filter((_, place) => copied[place] > 0);
  const copying =
    `Copied from the patient’s other visits, since they never change: ${countOf(sum(copied), 'value')} of ` +
    `${quotedList(copiedNames)}.`;
  const own: Remarks = {
    details: [
      { label: 'Covariates', value: listOf(x.columns.map(columnLabel), 'and', 30) },
      { label: 'Measurements', value: listOf(y.columns.map(columnLabel), 'and', 30) },
      { label: 'Latent size', value: String(latent) },
      ...(design.patients
        ? [{ label: 'Patients', value: `${countOf(design.patients.length, 'patient')}, held out and resampled whole` }]
        : []),
    ],
    adjustments: copiedNames.length > 0 ? [copying] : [],
    notes: [...NOTES, ...(design.patients ? [LONGITUDINAL_NOTE] : []), ...(readsMeasurements ? [] : [PREDICTION_NOTE])],
  };
  return joinRemarks(
    own,
    describeCovariates(model, guesses),
    model instanceof ProcessModel ? describeKernel(model) : undefined,
  );
}

/** A grid over the standard normal, with its weights. */
const GRID = Float64Array.from(range(17), (index) => (index - 8) / 2);
const DENSITIES = GRID.map((value) => Math.exp(-0.5 * value ** 2));
const WEIGHTS = DENSITIES.map((density) => density / sum(DENSITIES));

function deviationInUnits(codec: Codec, centre: number, scale: number): number {
  const values = GRID.map((node) => decodeNumber(codec, centre + scale * node));
  const expected = dot(WEIGHTS, values);
  return Math.sqrt(
    dot(
      WEIGHTS,
      values.map((value) => (value - expected) ** 2),
    ),
  );
}

/** How sure the encoder is of each covariate that it imputed: in a table, and row by row for an export. */
function describeCovariates({ tables: { x } }: Model, { covariates, posterior }: Guesses): Remarks {
  if (x.incomplete.length === 0) return {};
  const { width, slices, codecs } = x.layout;
  const stride = width + slices.normal.count;
  const rowOutputs: Column[] = [];
  const rows = x.incomplete.map((place, index): TableExhibit['rows'][number] => {
    const [column, gaps] = [x.columns[place], covariates.single[index]];
    if (isFactor(column)) {
      const shares = covariates.probabilities.get(column.name)!;
      const chances = gaps.fills.map((level, gap) => shares[gap * column.levels.length + level]);
      return [columnLabel(column), gaps.rows.length, null, null, mean(chances)];
    }
    const deviations = new Float64Array(x.rowCount).fill(NaN);
    for (const row of gaps.rows) {
      deviations[row] = deviationInUnits(
        codecs[place],
        posterior[row * stride + place],
        posterior[row * stride + width + place],
      );
    }
    rowOutputs.push(outputColumn(`.sd_${column.name}`, deviations));
    return [
      columnLabel(column),
      gaps.rows.length,
      observedMoments(deviations).mean,
      observedMoments(column.values).standardDeviation,
      null,
    ];
  });
  const table: TableExhibit = {
    kind: 'table',
    title: 'Imputed covariates',
    caption:
      'How sure the model is, on average, of a covariate that it imputed. An SD near that of the observed values ' +
      'means that the rest of the row says little about it.',
    columns: [
      { heading: 'Covariate', format: 'text' },
      { heading: 'Imputed', format: 'count' },
      { heading: 'SD of an imputed value', format: 'number' },
      { heading: 'SD of the observed values', format: 'number' },
      { heading: 'Probability of the likeliest level', format: 'percent' },
    ],
    rows,
  };
  return { exhibits: [table], rowOutputs };
}

const ROWS_FOR_SHARES = 2000;

/** A shared kernel counts by the variance of its fitted effect over the rows; the others by their own variance. */
function describeKernel(model: ProcessModel): Remarks {
  const { kernel, tables, inducing, architecture } = model;
  const { layout, rowCount, observed } = tables.x;
  const rows = range(rowCount).filter((row) => row % Math.ceil(rowCount / ROWS_FOR_SHARES) === 0);
  const points = pointsOf(tables.x, rows);
  const means = priorMeans(layout);
  rows.forEach((row, place) =>
    layout.offsets.forEach((start, column) => {
      if (observed[row * layout.columnCount + column]) return;
      points.data.set(means.slice(start, start + layout.codecs[column].width), place * layout.width + start);
    }),
  );

  // A dimension counts by the share of it that the measurements pin down, since an unused one is all noise.
  const [signal, doubt] = [new Float64Array(architecture.latent), new Float64Array(architecture.latent)];
  model.encodeAll((_, { latent }) => {
    latent.mean.dataSync().forEach((value, at) => (signal[at % signal.length] += value ** 2));
    latent.scale.dataSync().forEach((value, at) => (doubt[at % doubt.length] += value ** 2));
  });
  const labels = [...[...kernel.shared, ...kernel.patient].map(({ label }) => label), 'From row to row'];
  const totals = new Float64Array(labels.length);
  model.dimensions.forEach(({ process, values }, dimension) => {
    const variances = [
      ...kernel.shared.map(
        (term) =>
          observedMoments(multiplyVector(process.project(points, [term]).basis, values.mean)).standardDeviation ** 2,
      ),
      ...kernel.patient.map(({ offset }) => Math.exp(process.parameters[offset])),
      process.noise,
    ];
    const use = signal[dimension] / (signal[dimension] + doubt[dimension]);
    variances.forEach((variance, term) => (totals[term] += (use * variance) / sum(variances)));
  });
  const table: TableExhibit = {
    kind: 'table',
    title: 'What the latent variation goes with',
    caption:
      'Each kernel’s share of the variance of the latent values, averaged over the dimensions in use. It describes the fit and is no test.',
    columns: [
      { heading: 'Kernel', format: 'text' },
      { heading: 'Share of latent variance', format: 'percent' },
    ],
    rows: labels
      .map((label, term) => [label, totals[term] / sum(totals)] as [string, number])
      .sort((a, b) => b[1] - a[1]),
  };
  const switched =
    `With more than ${MOST_IN_PRODUCT} categorical covariates, the kernel was a sum over the covariates in place ` +
    'of a product.';
  return {
    exhibits: [table],
    details: [{ label: 'Inducing points', value: String(inducing.rows) }],
    adjustments: isAdditive(tables) && !tables.design.patients ? [switched] : [],
  };
}
