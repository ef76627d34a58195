import type { Backend } from '../../compute/backend';
import { range } from '../../compute/vector';
import { inBandwidths, ruleOfThumbBandwidth } from '../../models/smoothing/kernel-sums';
import { createSmoother, layOutCells, type Cell } from '../../models/smoothing/smoother';
import { fitPropensity, type Propensity, type PropensityLink } from '../../models/weighting/propensity';
import type { WorkingModel } from '../../models/weighting/working-model';

/** Where pi, a row's chance of being seen, comes from. */
export type ChanceModel =
  { kind: 'known'; chances: Float64Array } | { kind: 'kernel' } | { kind: PropensityLink; model: WorkingModel };

export interface Chances {
  probabilities: Float64Array;
  /** Where they were fitted by regression. */
  propensity?: Propensity;
}

type Rows = Record<'y' | 'z' | 'seen', Float64Array> & { chanceModel: ChanceModel };

/** The normal reference rule for a Gaussian kernel. */
const SPREAD_FACTOR = 1.06;

/** Gives the chances for any `counts` of the rows. A regression starts `from` an earlier fit. */
export function chanceEstimator(
  backend: Backend,
  { y, z, seen, chanceModel }: Rows,
  from?: Pick<Propensity, 'coefficients' | 'separatedBy'>,
): (counts: Float64Array) => Chances {
  let cells: Cell[] | undefined;
  return (counts) => {
    if (chanceModel.kind === 'known') return { probabilities: chanceModel.chances };
    if (chanceModel.kind !== 'kernel') {
      const propensity = fitPropensity(backend, chanceModel.model, seen, { link: chanceModel.kind, counts, from });
      return { probabilities: propensity.probabilities, propensity };
    }
    // A local mean stays between 0 and 1, and above 0 in a seen row, as a local plane would not.
    cells ??= layOutCells(
      [z, y].map((axis) => inBandwidths(axis, ruleOfThumbBandwidth(axis, 1 / 6, SPREAD_FACTOR))),
      [range(seen.length)],
    );
    return { probabilities: createSmoother(cells, counts).average(seen) };
  };
}
