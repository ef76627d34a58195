import { sigmoid } from '../../compute/distributions';
import { gaussHermite } from '../../compute/quadrature';
import type { Random } from '../../compute/random';
import { tf, type Tensor } from '../../compute/tensors';
import { decodeNumber, within, type Codec } from './codec';
import { joinLast } from './layers';
import type { Layout } from './layout';
import type { Proposal } from './network';

/** What `Candidates` reads: log-weights, the cells' parameters, the normal scales, and the drawn cells if there are any. */
export function proposalTensors({ cells, logWeights, drawn }: Proposal): Tensor[] {
  const { normal, logRates, binaryLogits, classLogits } = cells.parts;
  const locations = joinLast([normal?.mean, logRates, binaryLogits, classLogits].filter((part) => part !== undefined));
  const weights = logWeights ?? tf.zeros(locations.shape.slice(0, 2));
  if (drawn) return [weights, cells.layout.slices.poisson.count > 0 ? locations : tf.zeros([1]), tf.zeros([1]), drawn];
  return [weights, locations, normal ? normal.scale.add(tf.zerosLike(normal.mean)) : tf.zeros([1])];
}

const { nodes: NODES, weights: NODE_WEIGHTS } = gaussHermite(5);
/** A candidate with less of its row's weight cannot move a mean. */
const NEGLIGIBLE = 1e-7;

/** The candidates for a chunk of rows, in plain arrays. `select` a row, then ask about its cells. */
export class Candidates {
  private readonly weights: Float64Array;
  private readonly logWeights: Float32Array;
  private readonly locations: Float32Array;
  private readonly scales: Float32Array;
  private readonly drawn?: Float32Array;
  private row = 0;

  constructor(
    private readonly layout: Layout,
    private readonly rows: number,
    values: Float32Array[],
  ) {
    [this.logWeights, this.locations, this.scales, this.drawn] = values;
    this.weights = new Float64Array(this.logWeights.length / rows);
  }

  /** Normalises the row's weights, and returns their effective sample size, 1 / sum(w^2). */
  select(row: number): number {
    const { weights, logWeights, rows } = this;
    this.row = row;
    let [largest, total, squares] = [-Infinity, 0, 0];
    for (let draw = 0; draw < weights.length; draw++) largest = Math.max(largest, logWeights[draw * rows + row]);
    for (let draw = 0; draw < weights.length; draw++) {
      total += weights[draw] = Math.exp(logWeights[draw * rows + row] - largest);
    }
    for (let draw = 0; draw < weights.length; draw++) squares += (weights[draw] /= total) ** 2;
    return 1 / squares;
  }

  /** One candidate, by weight. */
  resample(random: Random): number {
    return pick(this.weights, random);
  }

  /** The weighted mean of a number, in the column's units. */
  mean(column: number): number {
    const { weights, layout, drawn, locations, scales } = this;
    const codec = layout.codecs[column];
    let total = 0;
    for (let draw = 0; draw < weights.length; draw++) {
      if (weights[draw] < NEGLIGIBLE) continue;
      const candidate = draw * this.rows + this.row;
      const at = candidate * layout.width + column;
      let value = 0;
      if (codec.kind === 'poisson') value = within(codec.limits, Math.exp(locations[at]));
      else if (drawn) value = decodeNumber(codec, drawn[at]);
      else if (codec.transform === 'none') value = decodeNumber(codec, locations[at]);
      else {
        const scale = scales[candidate * layout.slices.normal.count + column];
        for (let node = 0; node < NODES.length; node++) {
          value += NODE_WEIGHTS[node] * decodeNumber(codec, locations[at] + scale * NODES[node]);
        }
      }
      total += weights[draw] * value;
    }
    return total;
  }

  /** The weighted probability of each class of a factor. */
  probabilities(column: number): Float64Array {
    const total = new Float64Array(this.layout.codecs[column].classes.length);
    const own = new Float64Array(total.length);
    this.weights.forEach((weight, draw) => {
      if (weight < NEGLIGIBLE) return;
      this.classProbabilities(column, draw, own);
      for (let index = 0; index < own.length; index++) total[index] += weight * own[index];
    });
    return total;
  }

  /** A value from one candidate, with its observation noise, as in `Column.values`. */
  draw(column: number, draw: number, random: Random): number {
    const { layout } = this;
    const codec = layout.codecs[column];
    if (codec.classes.length > 0) {
      const probabilities = new Float64Array(codec.classes.length);
      this.classProbabilities(column, draw, probabilities);
      return drawLevel(codec.classes[pick(probabilities, random)], random);
    }
    const candidate = draw * this.rows + this.row;
    const at = candidate * layout.width + column;
    if (codec.kind === 'poisson') return within(codec.limits, drawPoisson(Math.exp(this.locations[at]), random));
    const score = this.drawn
      ? this.drawn[at]
      : this.locations[at] + this.scales[candidate * layout.slices.normal.count + column] * random.normal();
    return codec.isWhole ? Math.round(decodeNumber(codec, score)) : decodeNumber(codec, score);
  }

  private classProbabilities(column: number, draw: number, into: Float64Array): void {
    const { layout, drawn, locations } = this;
    const at = (draw * this.rows + this.row) * layout.width + layout.offsets[column];
    if (layout.codecs[column].kind === 'binary') {
      into[1] = drawn ? drawn[at] : sigmoid(locations[at]);
      into[0] = 1 - into[1];
      return;
    }
    let total = 0;
    for (let index = 0; index < into.length; index++) {
      total += into[index] = drawn ? drawn[at + index] : Math.exp(locations[at + index]);
    }
    for (let index = 0; index < into.length; index++) into[index] /= total;
  }
}

function pick(probabilities: Float64Array, random: Random): number {
  let [left, index] = [random.uniform(), 0];
  while (index < probabilities.length - 1 && (left -= probabilities[index]) > 0) index++;
  return index;
}

/** Levels that share a class are drawn as often as each was observed. */
function drawLevel(levels: Codec['classes'][number], random: Random): number {
  if (levels.length === 1) return levels[0].level;
  const total = levels.reduce((sum, { count }) => sum + count, 0);
  return levels[
    pick(
      Float64Array.from(levels, ({ count }) => count / total),
      random,
    )
  ].level;
}

/** By counting exponential waits; above a rate of 100, by the normal approximation. */
function drawPoisson(rate: number, random: Random): number {
  if (rate > 100) return Math.max(0, Math.round(rate + Math.sqrt(rate) * random.normal()));
  let count = 0;
  for (let time = -Math.log(random.uniform()); time < rate; time -= Math.log(random.uniform())) count++;
  return count;
}
