import type { Progress } from '../../common/progress';
import { refusal, Refusal, type Problem } from '../../common/refusal';
import { formatCount } from '../../common/words';
import type { Random } from '../../compute/random';
import type { Threads } from '../../compute/threads';
import { isFactor } from '../../table/column';
import { gapRows, type Imputation } from '../../table/filled-gaps';
import { countTerms, observedLevels } from '../design-matrix';
import { inNameOrder } from '../estimates';
import { chainTask, type ChainSettings } from './chain';
import { priorityOf, type ImputationColumn } from './columns';
import type { OmissionReason } from './predictors';
import { modelFor, type ColumnModel } from './working-table';

export type { Shift } from './chain';
export { chooseImputationCount, columnsToImpute, imputableSample } from './columns';

export const DEFAULT_ITERATIONS = 10;

const MOST_LEVELS = 50;
const MOST_TERMS = 1000;

export interface ChainedSettings extends ChainSettings {
  m: number;
}

/** How one incomplete column was imputed. */
export interface ColumnDiagnostics {
  column: ImputationColumn;
  model: ColumnModel;
  /** For each chain, of the imputed values after each iteration. */
  means: Float64Array[];
  standardDeviations: Float64Array[];
  /** Predictors of which a term was left out at some visit, by name. */
  omitted: Map<string, OmissionReason>;
}

export interface Chained {
  /** For `fitPooled`, or `completedColumn`. */
  imputations: Imputation[];
  /** For the columns that have gaps, in the order given. */
  diagnostics: ColumnDiagnostics[];
}

/** What stops `imputeChained`. */
export function checkImputable(columns: readonly ImputationColumn[]): Problem[] {
  const problems = columns.flatMap((column) => {
    const { name, missingCount, values } = column;
    if (missingCount === values.length) {
      return [refusal(`"${name}" has no observed value in the rows used. Leave it out of the analysis.`, name)];
    }
    const levels = isFactor(column) && missingCount > 0 ? observedLevels(column).length : 0;
    if (levels <= MOST_LEVELS) return [];
    const message = `"${name}" has gaps and ${levels} levels; at most ${MOST_LEVELS} can be imputed. Merge levels, or leave it out.`;
    return [refusal(message, name)];
  });
  const terms = countTerms(columns);
  if (terms <= MOST_TERMS) return problems;
  const message =
    `The columns make ${formatCount(terms)} terms; imputation takes up to ${formatCount(MOST_TERMS)}. Use fewer ` +
    'columns or levels.';
  return [...problems, refusal(message)];
}

/**
 * Multiple imputation by chained equations (van Buuren 2018, algorithm 4.3): each of m chains starts from observed
 * values drawn at random, then draws each incomplete column in turn from its regression on all the others.
 * The work runs in WebAssembly kernels. With `random` in the same state, every shift meets the same random numbers.
 */
export async function imputeChained(
  columns: readonly ImputationColumn[],
  { m, iterations, continuous, shift }: ChainedSettings,
  { random, threads, progress }: { random: Random; threads: Threads; progress: Progress },
): Promise<Chained> {
  const [problem] = checkImputable(columns);
  if (problem) throw new Refusal(problem.message, problem.columns);
  if (shift) requireShiftable(columns, shift.column);

  // As in a model's formula; then fewest gaps first; then by name, so that the analyst's order cannot matter.
  const ordered = inNameOrder(columns).sort(
    (first, second) => priorityOf(first) - priorityOf(second) || first.missingCount - second.missingCount,
  );
  const visited = ordered.filter(({ missingCount }) => missingCount > 0);
  const seeds = Array.from({ length: m }, () => random.nextSeed());
  const report = (fraction: number): void => progress(fraction, 'Imputing');
  report(0);
  const chains = await threads.map(
    chainTask,
    { columns: ordered, settings: { iterations, continuous, shift } },
    seeds,
    report,
  );

  const incomplete = columns
    .filter(({ missingCount }) => missingCount > 0)
    .map((column) => ({ column, rows: gapRows(column), place: visited.indexOf(column) }));
  return {
    imputations: chains.map((chain) =>
      incomplete.map(({ column, rows, place }) => ({ name: column.name, rows, fills: chain[place].fills })),
    ),
    diagnostics: incomplete.map(({ column, place }) => ({
      column,
      model: modelFor(column, continuous),
      means: chains.map((chain) => chain[place].means),
      standardDeviations: chains.map((chain) => chain[place].standardDeviations),
      omitted: new Map(chains.flatMap((chain) => [...chain[place].omitted])),
    })),
  };
}

function requireShiftable(columns: readonly ImputationColumn[], name: string): void {
  const column = columns.find((candidate) => candidate.name === name);
  if (!column) throw new Refusal(`"${name}" is not among the imputed columns. Choose one that is.`, [name]);
  if (!isFactor(column) || ['logistic', 'proportional odds'].includes(modelFor(column, 'pmm'))) return;
  throw new Refusal(
    `The imputed values of "${name}" cannot be shifted: it needs two observed levels, or ordered ones. Choose another column.`,
    [name],
  );
}
