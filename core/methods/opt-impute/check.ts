import { refusal, warning, type Problem } from '../../common/refusal';
import { countOf, formatCount, quotedList } from '../../common/words';
import { countTerms, observedLevels } from '../../models/design-matrix';
import { checkImputable } from '../../models/imputation/chained';
import { checkImputation } from '../../models/imputation/problem';
import { skewness } from '../../compute/vector';
import { isFactor, levelCounts, type Column } from '../../table/column';
import { BINS } from './cart';
import { MOST_NEIGHBOUR_ROWS } from './neighbours';
import { choosesModel, OPTIONS, type Settings } from './options';
import { varies } from './table';

const MOST_TERMS = 200;
const HEAVY_SKEW = 3;
const RARE_SHARE = 0.05;

const namesOf = (columns: readonly Column[]): string[] => columns.map(({ name }) => name);

export function checkTable(columns: Column[], settings: Settings): Problem[] {
  const unimputable = checkImputable(columns);
  const refusals = unimputable.length > 0 ? unimputable : checkSize(columns, settings);
  if (refusals.length > 0) return refusals;
  return [
    ...checkImputation({ columns, rowCount: columns[0].values.length }, 1),
    ...checkEmptyRows(columns),
    ...checkShapes(columns),
    ...checkUnusedOptions(settings),
  ];
}

function checkSize(columns: Column[], { variant, start }: Settings): Problem[] {
  const [rows, terms] = [columns[0].values.length, countTerms(columns)];
  const problems = columns
    .filter((column) => isFactor(column) && observedLevels(column).length > BINS)
    .map(({ name }) => refusal(`"${name}" has over ${BINS} levels. Merge levels, or leave it out.`, name));
  if (terms > MOST_TERMS) {
    problems.push(
      refusal(
        `The columns make ${formatCount(terms)} terms; this method takes up to ${MOST_TERMS}. Use fewer columns or levels.`,
      ),
    );
  }
  if (rows > MOST_NEIGHBOUR_ROWS && (variant === 'knn' || start === 'neighbours')) {
    const message =
      `Nearest neighbours take up to ${formatCount(MOST_NEIGHBOUR_ROWS)} rows, and there are ${formatCount(rows)}. ` +
      `Choose another ${variant === 'knn' ? 'model (option "variant")' : 'start (option "start")'}, or filter the rows.`;
    problems.push(refusal(message));
  }
  return problems;
}

function checkEmptyRows(columns: Column[]): Problem[] {
  const informative = columns.filter(varies);
  if (informative.length < 2) {
    return [
      warning('Fewer than two of the columns vary, so a gap has nothing to be predicted from. Add related columns.'),
    ];
  }
  let empty = 0;
  for (let row = 0; row < columns[0].values.length; row++) {
    if (informative.every(({ values }) => Number.isNaN(values[row]))) empty++;
  }
  if (empty === 0) return [];
  const message =
    `In ${countOf(empty, 'row')} every value is missing, so what is filled in says nothing about the patient. ` +
    'Consider filtering such rows out.';
  return [warning(message)];
}

function checkShapes(columns: Column[]): Problem[] {
  const skewed = namesOf(
    columns.filter((column) => !isFactor(column) && Math.abs(skewness(column.values)) > HEAVY_SKEW),
  );
  const withRareLevel = namesOf(
    columns.filter((column) => {
      const fewest = RARE_SHARE * (column.values.length - column.missingCount);
      return (
        isFactor(column) && column.missingCount > 0 && levelCounts(column).some((count) => count > 0 && count < fewest)
      );
    }),
  );
  const skew = `Heavy skew in ${quotedList(skewed)} lets a few extreme values dominate the distances and fits. Consider logarithms.`;
  const rarity = `Rare levels of ${quotedList(withRareLevel)} will seldom or never be imputed, since each gap gets its likeliest level.`;
  return [
    ...(skewed.length > 0 ? [warning(skew, ...skewed)] : []),
    ...(withRareLevel.length > 0 ? [warning(rarity, ...withRareLevel)] : []),
  ];
}

function checkUnusedOptions(settings: Settings): Problem[] {
  const tries = (variant: Settings['variant']): boolean => choosesModel(settings) || settings.variant === variant;
  const isRadial = tries('svm') && settings.kernel === 'radial';
  const isUsed: Partial<Record<keyof Settings, boolean>> = {
    k: tries('knn'),
    descent: tries('knn') || tries('tree'),
    kernel: tries('svm'),
    c: tries('svm'),
    gamma: isRadial,
    leaf: tries('tree'),
    cp: tries('tree'),
    penalty: tries('tree') && settings.leaf !== 'cart',
    trainOnImputed: isRadial || tries('tree'),
    criterion: isRadial || tries('tree'),
    members: settings.variant === 'ensemble',
  };
  const unused = (Object.keys(isUsed) as (keyof Settings)[])
    .filter((name) => !isUsed[name] && settings[name] !== OPTIONS[name].default)
    .map((name) => OPTIONS[name].label);
  return unused.length > 0 ? [warning(`The chosen model makes no use of ${quotedList(unused, 'or')}.`)] : [];
}
