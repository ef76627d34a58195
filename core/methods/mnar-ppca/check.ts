import { refusal, warning, type Problem } from '../../common/refusal';
import { formatPercent, listOf, quotedList } from '../../common/words';
import { pairOverlaps } from '../../models/pair-overlaps';
import { isConstant } from '../../models/regression/collinearity';
import type { Column } from '../../table/column';
import type { Options } from './options';
import { assignRoles, namesOf, WEAK_R_SQUARED } from './roles';

const MOST_COLUMNS = 200;

export function checkFeatures(features: Column[], options: Options): Problem[] {
  if (features.length > MOST_COLUMNS) {
    return [refusal(`There are ${features.length} features; the limit is ${MOST_COLUMNS}. Choose fewer.`)];
  }
  const flat = namesOf(features.filter(isConstant));
  if (flat.length > 0) {
    return flat.map((name) => refusal(`"${name}" is empty or constant. Remove it from the features.`, name));
  }
  if (options.estimator === 'graphical' && (options.rank ?? 2) !== 2) {
    return [refusal('The graphical estimator is for two components. Ask for two, or choose another estimator.')];
  }

  const { mnar, uncorrected, pivotFits } = assignRoles(features, options);
  const apart = pairOverlaps(uncorrected).find(({ rows }) => rows === 0);
  if (apart) {
    const message = `${quotedList(apart.names)} are never observed together, so their correlation is unknown. Remove one of them.`;
    return [refusal(message, ...apart.names)];
  }

  const problems: Problem[] = [];
  const weak = mnar
    .map(({ name }, place) => ({ name, share: pivotFits[place].rSquared }))
    .filter(({ share }) => share < WEAK_R_SQUARED);
  if (weak.length > 0) {
    const message =
      `The pivots are weak for ${listOf(weak.map(({ name, share }) => `"${name}" (R² ${formatPercent(share)})`))}. ` +
      'The correction divides by R², so it magnifies chance and any departure from the assumption.';
    problems.push(warning(message, ...weak.map(({ name }) => name)));
  }
  if (uncorrected.length > 0) {
    const message =
      `The pivots say too little about ${quotedList(namesOf(uncorrected))} to correct for MNAR. Those gaps are ` +
      'filled as if missing at random.';
    problems.push(warning(message, ...namesOf(uncorrected)));
  }
  return problems;
}
