import { Refusal } from '../../common/refusal';
import { quotedList } from '../../common/words';
import type { Backend } from '../../compute/backend';
import { createSmoother, layOutCells, type Cell } from '../smoothing/smoother';
import { fitPropensity, type Propensity, type PropensityLink, type PropensitySettings } from './propensity';
import type { WorkingModel } from './working-model';

/**
 * Where pi, a row's chance of being seen, comes from. Plain data. `shares` are those seen in each group, smoothed over
 * any `axes`, which are in bandwidths.
 */
export type ChanceModel =
  | { kind: 'known'; chances: Float64Array }
  | { kind: PropensityLink; model: WorkingModel }
  | { kind: 'shares'; axes: Float64Array[]; groups: Int32Array[] };

export interface Chances {
  probabilities: Float64Array;
  /** 1 / pi for a row that is seen and counted, else 0. */
  weights: Float64Array;
  /** Of a regression. */
  propensity?: Propensity;
  /** Of shares. */
  cells?: Cell[];
}

/** Every chance is 1, which on rows with gaps is the complete-case analysis. */
export function certainty(rowCount: number): ChanceModel {
  return { kind: 'known', chances: new Float64Array(rowCount).fill(1) };
}

/** Gives the chances for any `counts` of the rows, as in a resample. A regression starts `from` an earlier fit. */
export function chanceEstimator(
  backend: Backend,
  { chanceModel, seen }: { chanceModel: ChanceModel; seen: Float64Array },
  from?: PropensitySettings['from'],
): (counts?: Float64Array) => Chances {
  let cells: Cell[] | undefined;
  function estimate(counts: Float64Array): Omit<Chances, 'weights'> {
    if (chanceModel.kind === 'known') return { probabilities: chanceModel.chances };
    if (chanceModel.kind !== 'shares') {
      const propensity = fitPropensity(backend, chanceModel.model, seen, { link: chanceModel.kind, counts, from });
      return { probabilities: propensity.probabilities, propensity };
    }
    // A local mean stays between 0 and 1, and above 0 in a seen row, as a local plane would not.
    cells ??= layOutCells(chanceModel.axes, chanceModel.groups);
    return { probabilities: createSmoother(cells, counts).average(seen), cells };
  }
  return (counts = new Float64Array(seen.length).fill(1)) => {
    const chances = estimate(counts);
    // A seen row that was not drawn can have a share of 0.
    const weights = seen.map((isSeen, row) => (isSeen && counts[row] > 0 ? 1 / chances.probabilities[row] : 0));
    return { ...chances, weights };
  };
}

/** For a method whose standard errors need an unpenalised fit. `recorded` is as in `Weighting`; `remedy` follows "or". */
export function refuseSeparation({ propensity }: Chances, recorded: string, remedy: string): void {
  const names = propensity?.separatedBy ?? [];
  if (names.length === 0) return;
  throw new Refusal(
    `${quotedList(names)} ${names.length > 1 ? 'tell' : 'tells'} perfectly whether some rows have ${recorded} ` +
      `(separation), so that chance cannot be estimated. Merge rare levels, or ${remedy}.`,
    names,
  );
}
