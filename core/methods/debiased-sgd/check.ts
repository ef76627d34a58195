import { refusal, warning, type Problem } from '../../common/refusal';
import { countOf, listOf, quotedList } from '../../common/words';
import { pairOverlaps } from '../../models/pair-overlaps';
import { checkRegression } from '../../models/regression/checks';
import type { RegressionSample } from '../../models/regression/sample';
import { isFactor } from '../../table/column';
import type { Options } from './options';

const FEWEST_OBSERVED = 10;
const SMALL_OVERLAP = 30;

export function checkSample(sample: RegressionSample, options: Options): Problem[] {
  const { predictors } = sample;
  const rows = sample.outcome.values.length;
  const sparse = predictors.filter(({ missingCount }) => rows - missingCount < FEWEST_OBSERVED);
  if (sparse.length > 0) {
    return sparse.map(({ name, missingCount }) =>
      refusal(
        `"${name}" has only ${countOf(rows - missingCount, 'observed value')} in rows with an outcome; at least ` +
          `${FEWEST_OBSERVED} are needed. Remove it from the predictors.`,
        name,
      ),
    );
  }
  const problems = checkRegression(sample, 'row with an outcome');
  if (problems.some(({ severity }) => severity === 'refusal')) return problems;

  const pairs = pairOverlaps(predictors);
  const apart = pairs.find((pair) => pair.rows === 0);
  if (apart) {
    const message = `${quotedList(apart.names)} are never observed together, so their correlation is unknown. Remove one of them.`;
    return [refusal(message, ...apart.names)];
  }
  const rare = pairs.filter((pair) => pair.rows < Math.min(SMALL_OVERLAP, rows));
  if (rare.length > 0) {
    const message = `Fewer than ${SMALL_OVERLAP} rows have both ${listOf(
      rare.map(({ names }) => quotedList(names)),
      'or both',
      3,
    )}, so the estimates may be unstable.`;
    problems.push(warning(message, ...new Set(rare.flatMap(({ names }) => names))));
  }

  const half = predictors.filter(({ missingCount }) => missingCount > rows / 2).map(({ name }) => name);
  if (half.length > 0)
    problems.push(warning(`Over half the rows lack ${quotedList(half)}, which makes the fit noisy.`, ...half));

  const dummies = predictors.find((column) => isFactor(column) && column.levels.length > 2 && column.missingCount > 0);
  if (dummies && options.gradient === 'independent') {
    const message = `The published gradient is wrong for "${dummies.name}", whose levels go missing together. Count the pairs instead.`;
    problems.push(refusal(message, dummies.name));
  }
  return problems;
}
