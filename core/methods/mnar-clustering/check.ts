import { refusal, warning, type Problem } from '../../common/refusal';
import { countOf, formatCount, listOf, quotedList } from '../../common/words';
import { observedMoments } from '../../compute/vector';
import { observedLevels } from '../../models/design-matrix';
import { pairOverlaps } from '../../models/pair-overlaps';
import { isFactor, type Column } from '../../table/column';
import { SMALLEST_CLUSTER } from './mixture';
import { MODELS, dependsOnValue } from './models';
import type { ClusteringInputs } from './options';
import { isSkewed, logWouldHelp, usableColumns } from './sample';
import { hasNumericGaps, scopeOf, type Scope } from './scope';

const FEWEST_ROWS = 10;
const MOST_LEVELS = 50;
const SHARED_GAPS = 0.9;
/** A Poisson's variance equals its mean. Subgroups explain some excess. */
const OVERDISPERSED = 2;
/** 800 MB. */
const MOST_IMPUTED_CELLS = 1e8;

const namesOf = (columns: readonly Column[]): string[] => columns.map(({ name }) => name);

export function checkInputs(inputs: ClusteringInputs): Problem[] {
  const columns = usableColumns(inputs.columns.features);
  if (columns.length === 0) {
    const names = namesOf(inputs.columns.features);
    return [refusal(`Every patient has the same value of ${quotedList(names)}. Choose features that vary.`, ...names)];
  }
  const scope = scopeOf(inputs, columns);
  const refusals = [
    ...checkModel(inputs, columns),
    ...checkSize(inputs, columns, scope),
    ...columns.flatMap(checkLevels),
  ];
  if (refusals.length > 0) return refusals;
  const spiked = columns.filter(hasSpike);
  return [
    ...checkFewFactors(columns, scope),
    ...(scope.models.some((model) => model !== 'MCAR') ? checkSharedGaps(columns) : []),
    ...checkSpikes(spiked),
    ...checkSkew(
      inputs,
      columns.filter((column) => !spiked.includes(column)),
      scope,
    ),
    ...checkDispersion(columns),
  ];
}

function checkModel({ options: { model }, mechanism }: ClusteringInputs, columns: readonly Column[]): Problem[] {
  if (model === 'auto') return [];
  if ((model === 'MCAR') === (mechanism === 'mnar')) {
    const [what, needed] =
      model === 'all'
        ? ['Comparing all the models of the gaps', 'MNAR']
        : [
            `The model in which missingness ${MODELS[model].meaning} (${model})`,
            model === 'MCAR' ? 'MCAR or MAR' : 'MNAR',
          ];
    return [
      refusal(
        `${what} assumes ${needed}, but the assumption chosen is ${mechanism.toUpperCase()}. ` +
          'Change the assumption, or leave the model of the gaps automatic.',
      ),
    ];
  }
  if (model === 'all' || !dependsOnValue(model) || hasNumericGaps(columns)) return [];
  const incomplete = namesOf(columns.filter(({ missingCount }) => missingCount > 0));
  if (incomplete.length === 0 && !columns.every(isFactor)) return [];
  const message =
    'Missingness can depend on the value only in a measurement or a count with gaps: for categorical columns the data ' +
    'cannot determine it. Choose a model in which missingness depends on the subgroup.';
  return [refusal(message, ...incomplete)];
}

function checkSize({ options }: ClusteringInputs, columns: readonly Column[], scope: Scope): Problem[] {
  const rowCount = columns[0].values.length;
  const rows = countOf(rowCount, 'row');
  if (rowCount < FEWEST_ROWS)
    return [refusal(`Finding subgroups needs at least ${FEWEST_ROWS} rows; the file has ${rows}.`)];
  const wanted = options.k ?? 2;
  if (wanted > scope.capacity) {
    const remedy = scope.fullCovariance
      ? 'with correlated measurements. Treat them as independent, or use fewer features or subgroups'
      : `of five patients. Ask for at most ${scope.capacity}`;
    return [refusal(`${rows} are too few for ${countOf(wanted, 'subgroup')} ${remedy}.`)];
  }
  const most = Math.floor(
    MOST_IMPUTED_CELLS / (rowCount * columns.filter(({ missingCount }) => missingCount > 0).length),
  );
  if (options.m !== null && options.m > most) {
    return [refusal(`${options.m} imputations of ${rows} would not fit in memory. Ask for at most ${most}.`)];
  }
  return [];
}

function checkLevels(column: Column): Problem[] {
  if (!isFactor(column)) return [];
  const levels = observedLevels(column).length;
  const observed = column.values.length - column.missingCount;
  if (levels <= MOST_LEVELS && (levels < 8 || 2 * levels <= observed)) return [];
  const message =
    `"${column.name}" has ${formatCount(levels)} different values in ${countOf(observed, 'row')}, like an identifier, ` +
    'so it cannot describe a subgroup. Leave it out, or merge its levels.';
  return [refusal(message, column.name)];
}

/** The paper's assumption A5. */
function checkFewFactors(columns: readonly Column[], { clusterCounts }: Scope): Problem[] {
  const needed = (k: number): number => 2 * Math.ceil(Math.log2(k)) + 1;
  const k = clusterCounts.find((count) => columns.length < needed(count));
  if (k === undefined || !columns.every(isFactor)) return [];
  return [
    warning(
      `With only categorical features, ${k} subgroups need at least ${needed(k)} columns to be sure of a unique answer, ` +
        `and there ${columns.length === 1 ? 'is' : 'are'} ${columns.length}. Different groupings may fit equally well.`,
    ),
  ];
}

function checkSharedGaps(columns: readonly Column[]): Problem[] {
  // Fewer rows than this could not make a subgroup.
  const incomplete = columns.filter(({ missingCount }) => missingCount >= SMALLEST_CLUSTER);
  const rowCount = columns[0].values.length;
  const seen = new Map(incomplete.map(({ name, missingCount }) => [name, 1 - missingCount / rowCount]));
  let groups: string[][] = [];
  for (const { names, rows } of pairOverlaps(incomplete)) {
    const [p, q] = names.map((name) => seen.get(name) ?? 0);
    if ((rows / rowCount - p * q) / Math.sqrt(p * (1 - p) * q * (1 - q)) <= SHARED_GAPS) continue;
    const linked = groups.filter((group) => names.some((name) => group.includes(name)));
    groups = [...groups.filter((group) => !linked.includes(group)), [...new Set([...linked.flat(), ...names])].sort()];
  }
  if (groups.length === 0) return [];
  const sets = listOf(
    groups.map((group) => (groups.length > 1 ? `(${quotedList(group)})` : quotedList(group))),
    'and',
    4,
  );
  const message =
    `Some columns are nearly always missing together, as with one lab panel or one site: ${sets}. Each gap counts as ` +
    'separate evidence, so a subgroup may reflect paperwork, not patients. Try keeping only one of them.';
  return [warning(message, ...groups.flat())];
}

/** Whether one value fills most of a continuous column, by the majority vote of Boyer and Moore (1991). */
function hasSpike({ type, values, missingCount }: Column): boolean {
  if (type !== 'continuous') return false;
  let [leader, lead] = [NaN, 0];
  for (const value of values) {
    if (Number.isNaN(value)) continue;
    if (lead === 0) leader = value;
    lead += value === leader ? 1 : -1;
  }
  return 2 * values.filter((value) => value === leader).length > values.length - missingCount;
}

function checkSpikes(spiked: readonly Column[]): Problem[] {
  if (spiked.length === 0) return [];
  const names = namesOf(spiked);
  const message =
    `Most patients share one value of ${quotedList(names)}, which can dominate the subgroups when treated as a ` +
    'measurement. If it is a score, change its type to categorical on the Data step.';
  return [warning(message, ...names)];
}

function checkSkew({ options }: ClusteringInputs, columns: readonly Column[], { models }: Scope): Problem[] {
  const skewed = columns.filter((column) => isSkewed(column) && !(options.logSkewed && logWouldHelp(column)));
  if (skewed.length === 0) return [];
  const names = namesOf(skewed);
  const message =
    `${quotedList(names)} ${names.length === 1 ? 'is' : 'are'} strongly skewed. A long tail can pass for a subgroup` +
    (models.some(dependsOnValue) ? ', or for missingness that depends on the value.' : '.') +
    (skewed.some(logWouldHelp) ? ' Try “Take logs of skewed columns”, under the method.' : '');
  return [warning(message, ...names)];
}

function checkDispersion(columns: readonly Column[]): Problem[] {
  const names = namesOf(
    columns.filter(({ type, values }) => {
      if (type !== 'count') return false;
      const { mean, standardDeviation } = observedMoments(values);
      return standardDeviation ** 2 > OVERDISPERSED * mean;
    }),
  );
  if (names.length === 0) return [];
  const message =
    `The counts in ${quotedList(names)} vary far more than a Poisson count does, so subgroups may form just to absorb ` +
    'that spread. For a score or a measurement, change the type to continuous or categorical.';
  return [warning(message, ...names)];
}
