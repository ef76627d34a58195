import { Refusal } from '../../common/refusal';
import { formatSignificant, quotedList } from '../../common/words';
import { largestMagnitude } from '../../compute/vector';
import type { IncompleteDesign } from './incomplete-design';
import { masksAreDependent, type Missingness } from './missingness';
import type { ImputerName, Options } from './options';
import { countLimitVersions } from './thinning';

/** How the correction is made, with every automatic choice settled. */
export interface Route {
  thinning: 'limit' | 'scale' | 'donor';
  order: number;
  imputer: ImputerName;
  /** Frozen draws per row, for a random thinning. */
  draws: number;
  linked: boolean;
  /** The analyst's C, if any. */
  scale: number | null;
}

/** Scales closer than this make the extrapolation weights, and so the noise, too large. */
const SMALLEST_SPACING = 0.2;
const MOST_GAUSSIAN_UNITS = 15;
/** Numbers held in stored versions: 270 MB by default, and up to 1 GB for an imputer that the analyst asked for. */
export const USUAL_CELLS = 2 ** 25;
export const MOST_CELLS = 2 ** 27;

/** C_k = min(k + 1, 0.95 / largest lambda): no cell's hiding probability is ever clipped, which would leave its bias. */
export function largestScale(order: number, { probabilities }: Missingness): number {
  return Math.min(order + 1, 0.95 / largestMagnitude(probabilities.data));
}

/** Whether the equation can be summed without storing versions. */
export function hasShortcut({ thinning, imputer }: Pick<Route, 'thinning' | 'imputer'>, order: number): boolean {
  return imputer === 'mean' && (order === 0 || (thinning === 'limit' && order <= 2));
}

export function chooseRoute(
  design: IncompleteDesign,
  missingness: Missingness,
  options: Options,
): { route: Route; adjustments: string[] } {
  const adjustments: string[] = [];
  const { x, units } = design;
  const together = options.masks === 'auto' ? masksAreDependent(missingness) : options.masks === 'dependent';
  const usesDonors = together && units.length > 0;
  const order = units.length === 0 ? 0 : (options.order ?? (options.form === 'sgd' && !usesDonors ? 1 : 2));

  let thinning: Route['thinning'] = usesDonors ? 'donor' : options.form === 'limit' || order === 0 ? 'limit' : 'scale';
  if (usesDonors && options.masks === 'auto') adjustments.push(describeLink(design, missingness));
  if (thinning === 'scale') {
    const scale = options.scale ?? largestScale(order, missingness);
    const largest = largestMagnitude(missingness.probabilities.data);
    if (scale * largest > 1 || (scale - 1) / order < SMALLEST_SPACING) {
      thinning = 'limit';
      adjustments.push(
        `With missing rates up to ${formatSignificant(largest, 2)}, scales up to ${formatSignificant(scale)} ` +
          `are ${scale * largest > 1 ? 'impossible' : 'too close together'} at order ${order}, ` +
          'so the gradient of the limit form was used.',
      );
    }
  }

  const limitCells = thinning === 'limit' ? countLimitVersions(design, order) * x.columns : 0;
  let imputer: ImputerName = options.imputer === 'auto' ? 'gaussian' : options.imputer;
  if (options.imputer === 'auto' && order > 0 && (units.length > MOST_GAUSSIAN_UNITS || limitCells > USUAL_CELLS)) {
    imputer = 'mean';
    adjustments.push(
      'The table is large, so gaps were filled with column means. The correction holds for any imputer.',
    );
  }
  if (order > 0 && limitCells > MOST_CELLS && !hasShortcut({ thinning, imputer }, order)) {
    throw new Refusal(
      `The limit form at order ${order} would need more than 1 GB with this imputer and ${units.length} incomplete ` +
        'columns. Use the column mean at order 2, or the polished form.',
    );
  }

  const draws = thinning === 'limit' ? options.draws : affordableDraws(design, order, options.draws);
  if (draws < options.draws) {
    adjustments.push(
      `To save memory each row was thinned ${draws} times, not ${options.draws}. The intervals allow for it.`,
    );
  }
  const linked = options.linking === 'auto' ? options.form === 'sgd' : options.linking === 'linked';
  return {
    route: { thinning, order, imputer, draws, linked: linked && imputer !== 'mean', scale: options.scale },
    adjustments,
  };
}

function affordableDraws({ x, units }: IncompleteDesign, order: number, wanted: number): number {
  const versionsPerRow = (2 * USUAL_CELLS) / x.data.length;
  if (2 ** units.length <= versionsPerRow) return wanted;
  return Math.max(1, Math.min(wanted, Math.floor((versionsPerRow - 1) / order)));
}

export function describeLinkedUnits({ units }: IncompleteDesign, { strongestLink }: Missingness): string | undefined {
  if (!strongestLink) return undefined;
  const names = quotedList(strongestLink.units.map((unit) => units[unit].names[0]));
  return `${names}, correlation ${strongestLink.correlation.toFixed(2)}`;
}

function describeLink(design: IncompleteDesign, missingness: Missingness): string {
  return (
    `Some columns do not go missing independently (most of all ${describeLinkedUnits(design, missingness)}), ` +
    "which the published method requires. Values were hidden by copying other rows' gaps instead (donor thinning)."
  );
}
