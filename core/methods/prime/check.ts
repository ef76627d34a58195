import { refusal, warning, type Problem } from '../../common/refusal';
import { countOf, formatCount, listOf } from '../../common/words';
import { twoSidedPValue } from '../../compute/distributions';
import { buildDesign, countTerms } from '../../models/design-matrix';
import { checkRegression } from '../../models/regression/checks';
import { isConstant } from '../../models/regression/collinearity';
import { distinctValues } from '../../models/regression/response';
import type { RegressionSample } from '../../models/regression/sample';
import { gapRows } from '../../table/filled-gaps';
import type { Question } from '../vocabulary';
import { TRY_SPRIME } from './coefficients';
import { FEWEST_DONORS } from './donors';
import { isPenalised, type Options } from './options';

const MOST_TERMS = 300;
const FEWEST_ROWS_TO_SELECT = 20;
/** With fewer on either side, the normal approximation of the test fails for skewed columns. */
const FEWEST_TO_TEST = 10;

export function checkSample(sample: RegressionSample, options: Options, question: Question): Problem[] {
  const { outcome, predictors } = sample;
  const rows = outcome.values.length;
  const penalised = isPenalised(options, question);
  if (question === 'selection' && !penalised) {
    return [
      refusal('Least squares selects nothing. Choose SPRIME (option "form"), or ask how the outcome is related.'),
    ];
  }
  if (distinctValues(outcome.values, 3).length < 3) {
    const message = `The outcome "${outcome.name}" has under three different values. This method needs a measured outcome.`;
    return [refusal(message, outcome.name)];
  }
  const unusable = predictors.flatMap((column) => {
    const observed = rows - column.missingCount;
    const fault =
      observed < FEWEST_DONORS
        ? `has only ${countOf(observed, 'observed value')} in rows with an outcome; ${FEWEST_DONORS} are needed`
        : isConstant(column) && 'is constant in the rows with an outcome';
    return fault ? [refusal(`"${column.name}" ${fault}. Remove it from the predictors.`, column.name)] : [];
  });
  if (unusable.length > 0) return unusable;
  const terms = countTerms(predictors);
  if (terms > MOST_TERMS) {
    return [
      refusal(`The model has ${formatCount(terms)} terms; the limit is ${MOST_TERMS}. Use fewer predictors or levels.`),
    ];
  }

  if (penalised) {
    if (rows < FEWEST_ROWS_TO_SELECT) {
      return [refusal(`Cross-validation needs ${FEWEST_ROWS_TO_SELECT} rows with an outcome; there are ${rows}.`)];
    }
    const wide = `SPRIME was made for more rows than terms; here ${countOf(rows, 'row')} support ${terms} terms.`;
    return [...(rows <= terms ? [warning(wide)] : []), ...evidenceAgainstMcar(sample)];
  }
  const problems = checkRegression(sample, 'row with an outcome');
  if (problems.every(({ severity }) => severity === 'warning')) return [...problems, ...evidenceAgainstMcar(sample)];
  return problems.map((problem) => ({ ...problem, message: `${problem.message} ${TRY_SPRIME}` }));
}

/**
 * Whether the rows that lack a column differ in the outcome or in another term. Under MCAR the sum of a standardised
 * term over m of its N observed rows has variance m (N - m) / N. Bonferroni's rule holds the 5% over all such tests.
 */
function evidenceAgainstMcar({ outcome, predictors }: RegressionSample): Problem[] {
  const columns = [outcome, ...predictors];
  const { x, positions } = buildDesign(columns);
  const tests = predictors.flatMap((column) => {
    const lacking = gapRows(column);
    return columns.flatMap((other, place) => {
      const observed = x.rows - other.missingCount;
      let count = 0;
      for (const row of lacking) if (!Number.isNaN(other.values[row])) count++;
      if (Math.min(count, observed - count) < FEWEST_TO_TEST) return [];
      return positions[place].map((term) => {
        let total = 0;
        for (const row of lacking) total += x.data[row * x.columns + term];
        return { column, other, size: Math.abs(total) / Math.sqrt((count * (observed - count)) / observed) };
      });
    });
  });
  const clear = tests
    .filter(({ size }) => twoSidedPValue(size) < 0.05 / tests.length)
    .sort(
      (first, second) => Number(second.other === outcome) - Number(first.other === outcome) || second.size - first.size,
    );
  const strongest = clear.filter((test) => test === clear.find(({ column }) => column === test.column));
  if (strongest.length === 0) return [];
  const links = strongest.map(
    ({ column, other }) => `"${column.name}" (with ${other === outcome ? 'the outcome' : `"${other.name}"`})`,
  );
  const message =
    `The gaps are associated with recorded values, which speaks against MCAR: those of ${listOf(links, 'and', 5)}. ` +
    'This method is then biased, above all where the outcome drives the gaps. Use multiple imputation or a likelihood method.';
  return [warning(message, ...strongest.map(({ column }) => column.name))];
}
