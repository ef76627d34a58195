import { submatrix, rowOf, type Matrix } from '../../compute/matrix';
import { addScaled, dot, range, valuesAt } from '../../compute/vector';
import type { JointModel } from './conditionals';
import { fitByEm, type EmFit } from './em';
import { ascentSolver } from './updates';

/** A model in which only the columns marked in `kept` affect the outcome. All of them stay in the predictors' model. */
export interface Subset {
  kept: boolean[];
  /** The positions of b that are free. */
  active: number[];
  parameters: Float64Array;
  /** -2 objective + log(n) x its terms: BIC, up to a constant. */
  score: number;
}

export interface Selection {
  /** Best first. After a search of all subsets, these are the best of them all. */
  best: Subset[];
  full: Subset;
  exhaustive: boolean;
}

const MOST_FOR_ALL_SUBSETS = 8;
const RANKED = 3;
/** Leaves BIC right to about two decimals. */
const LEAST_GAIN = 1e-3;

/** Chooses predictors by BIC on the joint likelihood (Jiang, Josse and Lavielle 2020). A factor's terms move together. */
export function selectByBic(
  model: JointModel,
  fit: EmFit,
  covariances: Matrix,
  rowCount: number,
  onProgress: (fraction: number) => void,
): Selection {
  const columns = model.layout.termsByColumn.length;
  const search = new Search(model, fit, covariances, Math.log(rowCount), (fits) => onProgress(fits / (fits + columns)));
  const full = search.fitted(new Array<boolean>(columns).fill(true));
  addOrDrop(search, full);
  const exhaustive = columns <= MOST_FOR_ALL_SUBSETS;
  if (exhaustive) allSubsets(search, columns);
  return { best: search.best(), full, exhaustive };
}

/** Takes the first step that lowers BIC, trying the most promising first, until no single step does. */
function addOrDrop(search: Search, { kept, score }: Subset): void {
  const better = kept
    .map((isKept, column) => search.approximate(kept.with(column, !isKept)))
    .sort((first, second) => first.score - second.score)
    .find((neighbour) => search.fitted(neighbour.kept).score < score);
  if (better) addOrDrop(search, search.fitted(better.kept));
}

/** A subset fits no better than any set that holds it, so most need no fit to be ruled out (Furnival and Wilson 1974). */
function allSubsets(search: Search, columns: number): void {
  const leastDeviances = new Float64Array(2 ** columns).fill(-Infinity);
  const bits = [...range(columns)].map((column) => 1 << column);
  for (let mask = 2 ** columns - 1; mask >= 0; mask--) {
    const kept = bits.map((bit) => (mask & bit) !== 0);
    const penalty = search.penalty * search.activeOf(kept).length;
    const bound = Math.max(...bits.map((bit) => leastDeviances[mask | bit]));
    const hopeless = bound + penalty > (search.best()[RANKED - 1]?.score ?? Infinity);
    leastDeviances[mask] = hopeless && !search.has(kept) ? bound : search.fitted(kept).score - penalty;
  }
}

class Search {
  private readonly subsets = new Map<string, Subset>();
  private readonly columnOfTerm: number[];

  constructor(
    private readonly model: JointModel,
    private readonly full: EmFit,
    private readonly covariances: Matrix,
    readonly penalty: number,
    private readonly onFit: (fits: number) => void,
  ) {
    this.columnOfTerm = [-1, ...model.layout.termsByColumn.flatMap((terms, column) => terms.map(() => column))];
  }

  activeOf(kept: boolean[]): number[] {
    return [...this.columnOfTerm.keys()].filter((position) => position === 0 || kept[this.columnOfTerm[position]]);
  }

  has(kept: boolean[]): boolean {
    return this.subsets.has(kept.join());
  }

  best(): Subset[] {
    return [...this.subsets.values()].sort((first, second) => first.score - second.score).slice(0, RANKED);
  }

  /** What the subset would give were the log-likelihood quadratic: Wald's statistic, and the matching parameters. */
  approximate(kept: boolean[]): Subset {
    const active = this.activeOf(kept);
    const dropped = [...this.columnOfTerm.keys()].filter((position) => !active.includes(position));
    const parameters = this.full.parameters.slice();
    const slopes = valuesAt(parameters, dropped);
    const pulls = ascentSolver(submatrix(this.covariances, dropped, dropped))(slopes);
    dropped.forEach((position, index) => addScaled(parameters, -pulls[index], rowOf(this.covariances, position)));
    for (const position of dropped) parameters[position] = 0;
    return { kept, active, parameters, score: dot(slopes, pulls) + this.penalty * active.length };
  }

  fitted(kept: boolean[]): Subset {
    const known = this.subsets.get(kept.join());
    if (known) return known;
    const { active, parameters: guess } = this.approximate(kept);
    const starts = [guess, this.full.parameters.slice().fill(0, 0, this.columnOfTerm.length)];
    const { curvatures } = this.full;
    const { parameters, objective } = kept.every(Boolean)
      ? this.full
      : fitByEm(this.model, { starts, active, curvatures, leastGain: LEAST_GAIN });
    const subset = { kept, active, parameters, score: -2 * objective + this.penalty * active.length };
    this.subsets.set(kept.join(), subset);
    this.onFit(this.subsets.size);
    return subset;
  }
}
