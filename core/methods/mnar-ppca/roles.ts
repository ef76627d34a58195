import { Refusal } from '../../common/refusal';
import { countOf, formatPercent, formatSignificant, quotedList } from '../../common/words';
import { firstDependency } from '../../compute/cholesky';
import { inNameOrder } from '../../models/estimates';
import type { Column } from '../../table/column';
import { jointMoments } from './moments';
import type { Options } from './options';
import { regressOnPivots, type PivotFit } from './pooled';

/** Each list is in order of name. */
export interface Roles {
  mnar: Column[];
  pivots: Column[];
  /** Only of an automatic choice: too incomplete to be pivots, yet beyond correction. They are taken to be MAR. */
  uncorrected: Column[];
  /** For each of `mnar`. */
  pivotFits: PivotFit[];
}

export const LARGEST_PIVOT_GAPS = 0.05;
export const WEAK_R_SQUARED = 0.3;
const SMALLEST_R_SQUARED = 0.05;
const SMALLEST_F = 10;
const FEWEST_ROWS = 20;

export const namesOf = (columns: readonly Column[]): string[] => columns.map(({ name }) => name);
export const valuesOf = (columns: readonly Column[]): Float64Array[] => columns.map(({ values }) => values);

export function assignRoles(features: readonly Column[], options: Options): Roles {
  const columns = inNameOrder(features);
  const fewestPivots = options.estimator === 'graphical' ? 2 : (options.rank ?? 1);
  const marked = options.mnarColumns;
  const pivots = marked ? columns.filter(({ name }) => !marked.includes(name)) : fullest(columns, fewestPivots);
  const candidates = columns.filter((column) => !pivots.includes(column));
  if (pivots.length < fewestPivots) {
    throw new Refusal(
      `At least ${countOf(fewestPivots, 'pivot')} ${fewestPivots === 1 ? 'is' : 'are'} needed, one for each component: ` +
        'a column that is complete or missing completely at random. Add features, or mark fewer as MNAR.',
    );
  }
  if (candidates.length === 0) {
    throw new Refusal(
      marked
        ? 'Mark at least one column as missing because of its own value (option "mnarColumns").'
        : 'No column is left to correct. Choose a feature that has gaps, and fuller ones that are related to it.',
    );
  }

  const roles: Roles = { mnar: [], pivots, uncorrected: [], pivotFits: [] };
  const obstacles: string[] = [];
  const fits = candidates.map((column) => fitOrObstacle(column, pivots));
  // A weak correction can do more harm than none, so it is made unasked only where there is no better one.
  const isStrong = (fit: PivotFit | string): boolean => typeof fit !== 'string' && fit.rSquared >= WEAK_R_SQUARED;
  const takesWeak = marked !== null || !fits.some(isStrong);
  fits.forEach((fit, place) => {
    if (typeof fit !== 'string' && (takesWeak || isStrong(fit))) {
      roles.mnar.push(candidates[place]);
      roles.pivotFits.push(fit);
    } else {
      roles.uncorrected.push(candidates[place]);
      if (typeof fit === 'string') obstacles.push(fit);
    }
  });
  if (roles.mnar.length > 0 && (!marked || obstacles.length === 0)) return roles;
  const rest = namesOf(roles.uncorrected.slice(1));
  throw new Refusal(
    `${obstacles[0]}${rest.length > 0 ? ` Nor can ${quotedList(rest, 'or')} be corrected.` : ''}`,
    namesOf(roles.uncorrected),
  );
}

/** Those with few gaps; where that is all of them, those with none; and never under `fewest`. */
function fullest(columns: Column[], fewest: number): Column[] {
  const countWithin = (share: number): number =>
    columns.filter(({ missingCount, values }) => missingCount <= share * values.length).length;
  const nearlyWhole = countWithin(LARGEST_PIVOT_GAPS);
  const count = Math.max(fewest, nearlyWhole < columns.length ? nearlyWhole : countWithin(0));
  const chosen = columns.toSorted((first, second) => first.missingCount - second.missingCount).slice(0, count);
  return inNameOrder(chosen);
}

function fitOrObstacle(column: Column, pivots: Column[]): PivotFit | string {
  const block = [column, ...pivots];
  const selected = jointMoments(valuesOf(block));
  const needed = Math.max(FEWEST_ROWS, pivots.length + 5);
  if (selected.count < needed) {
    return (
      `"${column.name}" is observed together with all the pivots in ${countOf(selected.count, 'row')}; ${needed} rows ` +
      'are needed. Remove it, or the pivots that have the most gaps.'
    );
  }
  const dependency = firstDependency(selected.covariance);
  if (dependency) {
    const names = [...dependency.on, dependency.variable].map((place) => block[place].name);
    throw new Refusal(
      `${quotedList(names)} ${names.length > 1 ? 'are collinear' : 'is constant'} in the rows that observe ` +
        `"${column.name}" and all the pivots. Remove ${names.length > 1 ? 'one of them' : 'it'} from the features.`,
      names,
    );
  }
  const fit = regressOnPivots(selected);
  if (fit.rSquared >= SMALLEST_R_SQUARED && fit.fStatistic >= SMALLEST_F) return fit;
  return (
    `The pivots say too little about "${column.name}" to correct it: they explain ${formatPercent(fit.rSquared, 1)} of ` +
    `its variance (F = ${formatSignificant(fit.fStatistic, 2)}), where ${formatPercent(SMALLEST_R_SQUARED)} and ` +
    `F = ${SMALLEST_F} are needed. Add a complete column that is closely related to it, or remove unrelated ones.`
  );
}
