import { multiply } from '../../compute/dense';
import { rowOf, zeros, type Matrix } from '../../compute/matrix';
import { Random } from '../../compute/random';
import { addScaled, sum } from '../../compute/vector';
import type { FittedModel } from '../../models/findings';
import { Candidates } from '../../models/neural/candidates';
import { SMALLEST_SCALE } from '../../models/neural/cells';
import type { Codec } from '../../models/neural/codec';
import { EncodedTable, Layout } from '../../models/neural/layout';
import { modelInput, outputColumn } from '../../models/row-outputs';
import type { Column } from '../../table/column';
import { priorMeans } from './covariates';
import type { Kernel } from './kernel';
import { blockPrior } from './latent-prior';
import type { Model } from './model';
import { Process, type InducingValues } from './process';
import { ProcessModel } from './process-model';

/** Predicts a new patient's measurements from the covariates alone. Plain arrays throughout: it needs no TensorFlow. */
export interface Predictor {
  measurements: Codec[];
  levels: (readonly string[])[];
  covariates: Codec[];
  /** The covariates that had gaps, and so trained their encoder. A gap in any other is drawn from the prior. */
  encoded: number[];
  latent: number;
  decoder: Layers;
  covariateEncoder: Layers;
  /** Of the decoder's normal columns. */
  scales: number[];
  processes?: { kernel: Kernel; inducing: Matrix; dimensions: { parameters: Float64Array; values: InducingValues }[] };
}

/** A hidden layer, then heads whose outputs lie side by side. */
type Layers = { weights: Matrix; bias: Float64Array }[];

const DRAWS = 200;

const softplus = (value: number): number => Math.max(value, 0) + Math.log1p(Math.exp(-Math.abs(value)));

export function fittedModel(model: Model): FittedModel {
  const { tables, weightCounts, parameters, architecture } = model;
  const [ofDecoder, ofEncoder] = [0, weightCounts[0]].map((start, part) =>
    parameters.list.slice(start, start + weightCounts[part]),
  );
  const layersOf = (list: typeof ofDecoder): Layers =>
    list.flatMap(({ shape: [rows, columns], values }, index) =>
      columns
        ? [
            {
              weights: { rows, columns, data: Float64Array.from(values) },
              bias: Float64Array.from(list[index + 1].values),
            },
          ]
        : [],
    );
  // The free scales are the one vector that follows another.
  const free = ofDecoder.find(({ shape }, index) => shape.length === 1 && ofDecoder[index - 1].shape.length === 1);
  const predictor: Predictor = {
    measurements: tables.y.layout.codecs,
    levels: tables.y.columns.map(({ levels }) => levels),
    covariates: tables.x.layout.codecs,
    encoded: tables.x.incomplete,
    latent: architecture.latent,
    decoder: layersOf(ofDecoder),
    covariateEncoder: layersOf(ofEncoder),
    scales: Array.from(free?.values ?? [], (value) => softplus(value) + SMALLEST_SCALE),
  };
  if (model instanceof ProcessModel) {
    const dimensions = model.dimensions.map(({ process, values }) => ({ parameters: process.parameters, values }));
    predictor.processes = { kernel: model.kernel, inducing: model.inducing, dimensions };
  }
  return { inputs: tables.x.columns.map(modelInput), parameters: predictor };
}

export function predictMeasurements(predictor: Predictor, columns: Column[]): Column[] {
  const { measurements, latent, processes, scales } = predictor;
  const layout = new Layout(measurements);
  const table = new EncodedTable(
    new Layout(predictor.covariates),
    columns.map((column, place) => ({ ...column, name: predictor.covariates[place].name })),
  );
  const dimensions = processes?.dimensions.map(({ parameters, values }) => ({
    process: new Process(processes.kernel, parameters, processes.inducing),
    values,
  }));
  const allScales = Float32Array.from({ length: DRAWS * scales.length }, (_, at) => scales[at % scales.length]);
  const outputs = measurements.map(() => new Float64Array(table.rowCount));

  for (let row = 0; row < table.rowCount; row++) {
    // Every row takes the same random numbers, so that its prediction does not depend on the others.
    const random = new Random(1);
    const points = drawCovariates(predictor, table, row, random);
    const priors = points.map((data) =>
      dimensions?.map(({ process, values }) => blockPrior(process, values, { rows: 1, columns: data.length, data })),
    );
    const inputs = zeros(DRAWS, latent + (dimensions ? 0 : table.layout.width));
    let epsilon: number[] = [];
    for (let draw = 0; draw < DRAWS; draw++) {
      epsilon = draw % 2 ? epsilon.map((value) => -value) : Array.from({ length: latent }, () => random.normal());
      const prior = priors[draw % points.length];
      const z = epsilon.map((value, k) =>
        prior ? prior[k].mean[0] + Math.sqrt(prior[k].covariance.data[0]) * value : value,
      );
      rowOf(inputs, draw).set(prior ? z : [...z, ...points[draw % points.length]]);
    }
    const locations = Float32Array.from(forward(predictor.decoder, inputs).data);
    const candidates = new Candidates(layout, 1, [new Float32Array(DRAWS), locations, allScales]);
    candidates.select(0);
    measurements.forEach(({ classes }, column) => {
      const shares = classes.length > 0 ? candidates.probabilities(column) : undefined;
      outputs[column][row] = shares ? classes[shares.indexOf(Math.max(...shares))][0].level : candidates.mean(column);
    });
  }
  return measurements.map(({ name }, column) =>
    outputColumn(`.prediction_${name}`, outputs[column], predictor.levels[column]),
  );
}

/** Completions of a row's covariates from q(x_mis | x_obs); just the row if it has no gap. */
function drawCovariates(
  { covariateEncoder, encoded }: Predictor,
  { layout, x, observed }: EncodedTable,
  row: number,
  random: Random,
): Float64Array[] {
  const { width, columnCount, codecs, offsets, slices } = layout;
  const [own, seen] = [
    x.subarray(row * width, (row + 1) * width),
    observed.subarray(row * columnCount, (row + 1) * columnCount),
  ];
  if (!seen.includes(0)) return [Float64Array.from(own)];
  const numbers = slices.normal.count;
  const input = { rows: 1, columns: width + columnCount, data: Float64Array.of(...own, ...seen) };
  // The means, the scales, then the logits.
  const q = encoded.length > 0 ? forward(covariateEncoder, input).data : new Float64Array(0);
  const prior = Float64Array.from(priorMeans(layout));
  return Array.from({ length: DRAWS }, () => {
    const point = Float64Array.from(own);
    codecs.forEach(({ kind, width: classes }, column) => {
      if (seen[column]) return;
      const [at, isEncoded] = [offsets[column], encoded.includes(column)];
      if (kind === 'normal') {
        point[at] = isEncoded
          ? q[at] + (softplus(q[numbers + at]) + SMALLEST_SCALE) * random.normal()
          : random.normal();
        return;
      }
      const odds = isEncoded
        ? q.subarray(numbers + at, numbers + at + classes).map(Math.exp)
        : prior.subarray(at, at + classes);
      let left = random.uniform() * sum(odds);
      point[at + odds.findIndex((value, index) => (left -= value) <= 0 || index === classes - 1)] = 1;
    });
    return point;
  });
}

function forward([first, ...heads]: Layers, inputs: Matrix): Matrix {
  const dense = ({ weights, bias }: Layers[number], values: Matrix): Matrix => {
    const result = multiply(values, weights);
    for (let row = 0; row < result.rows; row++) addScaled(rowOf(result, row), 1, bias);
    return result;
  };
  const hidden = dense(first, inputs);
  hidden.data.forEach((value, at) => (hidden.data[at] = value > 0 ? value : Math.expm1(value)));
  const outputs = zeros(inputs.rows, sum(heads.map(({ bias }) => bias.length)));
  let offset = 0;
  for (const head of heads.map((layer) => dense(layer, hidden))) {
    for (let row = 0; row < head.rows; row++) rowOf(outputs, row).set(rowOf(head, row), offset);
    offset += head.columns;
  }
  return outputs;
}
