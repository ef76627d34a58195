import { multiply } from '../../compute/dense';
import { softplus } from '../../compute/distributions';
import type { Matrix } from '../../compute/matrix';
import { packed } from '../../models/joint-model/layout';
import { precisionFactor, type Model } from './model';

/**
 * A row's likelihood by importance sampling, in float64: the mean over draws of
 *
 *   w = p(y | x) p(z | w) p(r | x, y) / q(gaps)
 *
 * and its score, the mean of the complete-data score under those weights. Powers of 2 pi are left out throughout.
 */
export class RowLikelihood {
  /** Of the last row: the effective sample size of its draws. */
  effectiveDraws = 0;
  /** Of the last row: E[z | all that it has observed]. */
  readonly completed: Float64Array;
  readonly precision: Matrix;

  private readonly factor: Matrix;
  private readonly logVolume: number = 0;
  /** For each equation and position in v, that input's parameter, or -1. */
  private readonly places: Int32Array[];
  private readonly deviation: Float64Array;
  private readonly pull: Float64Array;
  private readonly whitened: Float64Array;
  /** By equation, signed so that what was seen has the chance sigmoid(logit): the logit with 0 in the gaps. */
  private readonly logits: Float64Array;
  private readonly signs: Float64Array;
  /** The equations that depend on a gap, and their signed slopes on the gaps. */
  private readonly active: number[] = [];
  private readonly slopes: Float64Array;
  private readonly misses: Float64Array;
  private readonly block: Float64Array;
  /** Weighted sums over the draws x of: x; x x'; and for each active equation its miss, and that times x. */
  private readonly first: Float64Array;
  private readonly second: Float64Array;
  private readonly missed: Float64Array;
  private readonly missedBy: Float64Array;

  constructor(
    private readonly model: Model,
    private readonly parameters: Float64Array,
  ) {
    const { numbers, at, terms } = model.layout;
    this.factor = precisionFactor(model, parameters);
    for (let j = 0; j < numbers; j++) this.logVolume += parameters[at.sigma + packed(j, j)];
    this.precision = multiply(this.factor, this.factor, { transposeRight: true });
    this.places = model.equations.map(({ inputs, at: start }) => {
      const places = new Int32Array(terms.length + 1).fill(-1);
      inputs.forEach((position, index) => (places[position] = start + index));
      return places;
    });
    const count = model.equations.length;
    const arrays = (length: number): Float64Array[] => Array.from({ length: 5 }, () => new Float64Array(length));
    [this.completed, this.deviation, this.pull, this.whitened, this.first] = arrays(numbers);
    [this.logits, this.signs, this.misses, this.missed] = arrays(count);
    [this.slopes, this.missedBy] = arrays(count * numbers);
    [this.block, this.second] = arrays(numbers ** 2);
  }

  /** K e, for the deviation e = z - Lambda' w of a row with 0 in its gaps. Valid until the next call. */
  pullOf(v: Float64Array): Float64Array {
    const { known, numbers, at } = this.model.layout;
    const { deviation, pull, parameters } = this;
    const precision = this.precision.data;
    for (let j = 0; j < numbers; j++) {
      let value = v[known + j] || 0;
      for (let i = 0; i < known; i++) value -= v[i] * parameters[at.lambda + i * numbers + j];
      deviation[j] = value;
    }
    for (let j = 0; j < numbers; j++) {
      let value = 0;
      for (let k = 0; k < numbers; k++) value += precision[j * numbers + k] * deviation[k];
      pull[j] = value;
    }
    return pull;
  }

  /** `draws` holds each draw's values for the gaps and then its log q. `score`, if given, is overwritten. */
  evaluate(v: Float64Array, gaps: readonly number[], draws: Float32Array, score?: Float64Array): number {
    const { known, numbers } = this.model.layout;
    const pull = this.pullOf(v);
    let logLikelihood = this.logVolume + this.prepareEquations(v, gaps);
    for (let j = 0; j < numbers; j++) logLikelihood -= (this.deviation[j] * pull[j]) / 2;
    if (gaps.length > 0) logLikelihood += this.average(gaps, draws);
    else this.effectiveDraws = Infinity;

    for (let j = 0; j < numbers; j++) this.completed[j] = v[known + j];
    for (let i = 0; i < gaps.length; i++) this.completed[gaps[i]] = this.first[i];
    if (score) {
      this.writeEquationScores(v, gaps, score);
      this.writeNormalScores(v, gaps, score);
    }
    return logLikelihood;
  }

  /** Returns the log chance of what the equations that depend on no gap have seen. */
  private prepareEquations(v: Float64Array, gaps: readonly number[]): number {
    const { layout, equations } = this.model;
    const { parameters, active, slopes } = this;
    let logChance = 0;
    active.length = 0;
    for (let index = 0; index < equations.length; index++) {
      const { recorded, inputs, at } = equations[index];
      const sign = (recorded === undefined ? v[v.length - 1] === 1 : !Number.isNaN(v[recorded])) ? 1 : -1;
      let logit = 0;
      for (let k = 0; k < inputs.length; k++) logit += parameters[at + k] * (v[inputs[k]] || 0);
      this.logits[index] = sign * logit;
      this.signs[index] = sign;
      let depends = false;
      for (let i = 0; i < gaps.length; i++) {
        const place = this.places[index][layout.known + gaps[i]];
        slopes[active.length * gaps.length + i] = place < 0 ? 0 : sign * parameters[place];
        depends ||= place >= 0;
      }
      if (depends) active.push(index);
      else logChance -= softplus(-sign * logit);
    }
    return logChance;
  }

  /** The log mean weight, less the factors that no draw changes. Leaves the weighted means in place of the sums. */
  private average(gaps: readonly number[], draws: Float32Array): number {
    const { active, block, pull, logits, slopes, misses, first, second, missed, missedBy, precision } = this;
    const m = gaps.length;
    for (let i = 0; i < m; i++) {
      for (let j = 0; j <= i; j++) {
        block[i * m + j] = precision.data[gaps[i] * precision.rows + gaps[j]] / (i === j ? 2 : 1);
      }
    }
    const sums = [first.fill(0), second.fill(0, 0, m * m), missed.fill(0), missedBy.fill(0, 0, active.length * m)];
    let total = 0;
    let squares = 0;
    let shift = 0;
    for (let at = 0; at < draws.length; at += m + 1) {
      let logRatio = -draws[at + m];
      for (let i = 0; i < m; i++) {
        let inner = pull[gaps[i]];
        for (let j = 0; j <= i; j++) inner += block[i * m + j] * draws[at + j];
        logRatio -= inner * draws[at + i];
      }
      // The first draw is from the model's own conditional normal, so no other ratio is vastly larger.
      if (at === 0) shift = logRatio;
      let weight = Math.exp(logRatio - shift);
      for (let a = 0; a < active.length; a++) {
        let logit = logits[active[a]];
        for (let i = 0; i < m; i++) logit += slopes[a * m + i] * draws[at + i];
        const chance = 1 / (1 + Math.exp(-logit));
        misses[a] = 1 - chance;
        weight *= chance;
      }
      total += weight;
      squares += weight * weight;
      for (let i = 0; i < m; i++) {
        const weighted = weight * draws[at + i];
        first[i] += weighted;
        for (let j = 0; j <= i; j++) second[i * m + j] += weighted * draws[at + j];
        for (let a = 0; a < active.length; a++) missedBy[a * m + i] += weighted * misses[a];
      }
      for (let a = 0; a < active.length; a++) missed[a] += weight * misses[a];
    }
    [m, m * m, active.length, active.length * m].forEach((length, index) => {
      for (let k = 0; k < length; k++) sums[index][k] /= total;
    });
    this.effectiveDraws = total ** 2 / squares;
    return shift + Math.log((total * (m + 1)) / draws.length);
  }

  /** E[(response - chance) input]. */
  private writeEquationScores(v: Float64Array, gaps: readonly number[], score: Float64Array): void {
    const { layout, equations } = this.model;
    for (let index = 0, a = 0; index < equations.length; index++) {
      const { inputs, at } = equations[index];
      const sign = this.signs[index];
      const isActive = this.active[a] === index;
      const miss = isActive ? this.missed[a] : 1 / (1 + Math.exp(this.logits[index]));
      for (let k = 0; k < inputs.length; k++) score[at + k] = sign * miss * v[inputs[k]];
      if (!isActive) continue;
      for (let i = 0; i < gaps.length; i++) {
        const place = this.places[index][layout.known + gaps[i]];
        if (place >= 0) score[place] = sign * this.missedBy[a * gaps.length + i];
      }
      a++;
    }
  }

  /** In Lambda, w (K E[e])'; in U, -E[e e'] U; and in the logarithm of U_jj, 1 + U_jj times that. */
  private writeNormalScores(v: Float64Array, gaps: readonly number[], score: Float64Array): void {
    const { known, numbers, at } = this.model.layout;
    const { deviation, whitened, first, second } = this;
    const factor = this.factor.data;
    const m = gaps.length;
    for (let i = 0; i < m; i++) deviation[gaps[i]] += first[i];
    whitened.fill(0);
    for (let i = 0; i < numbers; i++)
      for (let j = 0; j <= i; j++) whitened[j] += factor[i * numbers + j] * deviation[i];
    for (let i = 0, next = at.sigma; i < numbers; i++) {
      let pull = 0;
      for (let j = 0; j <= i; j++) {
        pull += factor[i * numbers + j] * whitened[j];
        score[next++] = -deviation[i] * whitened[j];
      }
      for (let k = 0; k < known; k++) score[at.lambda + k * numbers + i] = v[k] * pull;
    }
    for (let i = 0; i < m; i++) {
      const start = at.sigma + packed(gaps[i], 0);
      for (let k = 0; k < m; k++) {
        const covariance = second[Math.max(i, k) * m + Math.min(i, k)] - first[i] * first[k];
        for (let j = 0; j <= gaps[i]; j++) score[start + j] -= covariance * factor[gaps[k] * numbers + j];
      }
    }
    for (let j = 0; j < numbers; j++) {
      const place = at.sigma + packed(j, j);
      score[place] = 1 + factor[j * numbers + j] * score[place];
    }
  }
}
