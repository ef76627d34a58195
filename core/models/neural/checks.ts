import { refusal, warning, type Problem } from '../../common/refusal';
import { countOf, formatCount, quotedList } from '../../common/words';
import { isFactor, type Column } from '../../table/column';
import { countTerms, observedLevels } from '../design-matrix';

const FEWEST_ROWS = 100;
const FEW_ROWS = 500;
const FEWEST_OBSERVED = 10;
const MOST_LEVELS = 100;
const MOST_TERMS = 1000;

export function varies({ values }: Column): boolean {
  const first = values.find((value) => !Number.isNaN(value));
  return values.some((value) => value !== first && !Number.isNaN(value));
}

/** What stops, or weakens, any network on these columns. Loads no TensorFlow. */
export function checkNetworkColumns(columns: readonly Column[]): Problem[] {
  const rows = columns[0].values.length;
  if (rows < FEWEST_ROWS) {
    return [
      refusal(`A network needs at least ${FEWEST_ROWS} rows, and there are ${rows}. Use multiple imputation (MICE).`),
    ];
  }
  const refusals = columns.flatMap((column) => {
    const { name, missingCount } = column;
    if (rows - missingCount < FEWEST_OBSERVED) {
      const seen = countOf(rows - missingCount, 'observed value');
      return [refusal(`"${name}" has ${seen}, and a network needs at least ${FEWEST_OBSERVED}. Leave it out.`, name)];
    }
    const levels = isFactor(column) ? observedLevels(column).length : 0;
    if (levels <= MOST_LEVELS) return [];
    return [
      refusal(
        `"${name}" has ${levels} levels, and a network takes up to ${MOST_LEVELS}. Merge levels, or leave it out.`,
        name,
      ),
    ];
  });
  if (refusals.length > 0) return refusals;
  const terms = countTerms(columns);
  if (terms > MOST_TERMS) {
    return [
      refusal(
        `The columns make ${formatCount(terms)} terms, and a network takes up to ${formatCount(MOST_TERMS)}. Use fewer columns or levels.`,
      ),
    ];
  }
  if (columns.filter(varies).length < 2) {
    const names = columns.map(({ name }) => name);
    return [
      refusal(
        `A network needs at least two columns that vary, which ${quotedList(names)} cannot give. Choose more columns.`,
      ),
    ];
  }
  if (rows >= FEW_ROWS) return [];
  return [
    warning(
      `With ${rows} rows a network has little to learn from. Below ${FEW_ROWS}, multiple imputation (MICE) is usually better.`,
    ),
  ];
}
