import { partOf } from '../../common/progress';
import { countOf, formatCount, formatPercent, formatSignificant, listOf, quotedList } from '../../common/words';
import { Random } from '../../compute/random';
import type { Findings } from '../../models/findings';
import { hideAndRecover } from '../../models/imputation/hide-and-recover';
import { singleImputationFindings } from '../../models/imputation/single';
import { modelInput } from '../../models/row-outputs';
import { columnLabel, type Column } from '../../table/column';
import type { RunContext } from '../method';
import { componentExhibits, correlationMaps, formatFigure, momentsTable, shiftsBySet, spreadChart } from './exhibits';
import { fitPpca, type PpcaFit } from './fit';
import { ESTIMATORS, type Options } from './options';
import { assignRoles, LARGEST_PIVOT_GAPS, namesOf, type Roles } from './roles';
import { imputeFromScores, scoreColumns, scoreRows } from './scores';
import { summarise, type Summary } from './summaries';
import { fitWarnings } from './warnings';

export const TITLE = 'MNAR probabilistic PCA';

export async function runPpca(features: Column[], options: Options, context: RunContext): Promise<Findings> {
  const { random, threads, progress } = context;
  progress(0, 'Correcting the means and covariances');
  const roles = assignRoles(features, options);
  const setSeed = random.nextSeed();
  const fit = fitPpca(roles, options, new Random(setSeed));
  const { columns, components } = fit;
  const rank = components.loadings.rows;
  const scores = scoreRows(components, columns);
  const imputation = imputeFromScores(components, columns, scores);

  const onProgress = (fraction: number): void => progress(0.05 + 0.6 * fraction, 'Bootstrapping the corrections');
  const resampled = await summarise(roles, fit, options, { random: random.fork(), threads, onProgress });
  const summaries = features.flatMap((column) => resampled.summaries.filter((one) => one.column === column));
  const sortedShifts = shiftsBySet(fit, resampled.summaries);
  const shifts = summaries.map(({ column }) => sortedShifts[roles.mnar.indexOf(column)]);

  const recovery = await hideAndRecover(
    features,
    (hidden) => {
      const thinned = (chosen: Column[]): Column[] => chosen.map((column) => hidden[features.indexOf(column)]);
      const [mnar, pivots, uncorrected] = [roles.mnar, roles.pivots, roles.uncorrected].map(thinned);
      const refit = fitPpca({ mnar, pivots, uncorrected }, { ...options, rank }, new Random(setSeed));
      const filled = imputeFromScores(refit.components, refit.columns, scoreRows(refit.components, refit.columns));
      return [{ label: TITLE, imputations: [filled] }];
    },
    { random: random.fork(), threads, progress: partOf(progress, 0.65, 1) },
  );

  return singleImputationFindings(features, imputation, {
    headline: headlineOf(summaries),
    account:
      `The means and covariances of ${listOf(summaries.map(({ column }) => columnLabel(column)))} were corrected for ` +
      `missingness that depends on the value itself, by the ${options.estimator} estimator with ` +
      `${countOf(roles.pivots.length, 'pivot')}; 95% intervals are percentiles of ${formatCount(options.resamples)} ` +
      `bootstrap samples. Gaps were filled once from a probabilistic PCA with ${countOf(rank, 'component')}.`,
    statistics: {
      rank,
      noiseVariance: components.noiseVariance,
      ...Object.fromEntries(summaries.flatMap(statisticsOf)),
      ...recovery.statistics,
    },
    exhibits: [
      momentsTable(summaries),
      ...correlationMaps(fit, features, roles.mnar),
      ...spreadChart(summaries, shifts),
      ...componentExhibits(fit, features, scores),
      ...recovery.exhibits,
    ],
    details: [
      { label: 'MNAR columns', value: listOf(namesOf(roles.mnar), 'and', Infinity) },
      { label: 'Pivots', value: listOf(namesOf(roles.pivots), 'and', Infinity) },
      { label: 'Estimator', value: ESTIMATORS[options.estimator] },
      { label: 'Components', value: String(rank) },
      { label: 'Noise variance', value: formatSignificant(components.noiseVariance) },
    ],
    warnings: [...fitWarnings(fit, summaries, shifts, imputation), ...recovery.warnings],
    adjustments: adjustmentsOf(roles, fit, options, resampled.failures),
    notes: NOTES,
    rowOutputs: scoreColumns(scores),
    fitted: { inputs: columns.map(modelInput), parameters: components },
  });
}

function headlineOf(summaries: Summary[]): string {
  const sound = summaries.filter(({ variances }) => variances[2].value > 0);
  if (sound.length === 0) return 'The correction gave an impossible variance, so these data do not support it.';
  // The best-supported correction leads: the largest is often that of the weakest pivots.
  const { column, means } = sound.reduce((best, one) => (one.rSquared > best.rSquared ? one : best));
  const [observed, mar, mnar] = means.map((figure) => formatFigure({ ...means[2], value: figure.value }));
  return (
    `If “${columnLabel(column)}” is missing because of its own value, its mean is ${mnar.value} (95% CI ` +
    `${mnar.interval}), against ${observed.value} in the observed values and ${mar.value} under MAR.` +
    (summaries.length > 1 ? ` Of the ${summaries.length} corrected columns, it has the strongest pivots.` : '')
  );
}

function statisticsOf({ column: { name }, rSquared, means, variances }: Summary): [string, number][] {
  const figures = {
    mean: means[2].value,
    meanLower: means[2].lower,
    meanUpper: means[2].upper,
    variance: variances[2].value,
    marMean: means[1].value,
    rSquared,
  };
  return Object.entries(figures).map(([figure, value]) => [`${figure}:${name}`, value]);
}

function adjustmentsOf(
  { mnar, pivots }: Roles,
  { columns, components }: PpcaFit,
  options: Options,
  failures: number,
): string[] {
  const rank = components.loadings.rows;
  const counts = namesOf(columns.filter(({ type, missingCount }) => type === 'count' && missingCount > 0));
  return [
    options.mnarColumns === null &&
      `No column was marked as MNAR, so ${quotedList(namesOf(mnar))} ${mnar.length === 1 ? 'was' : 'were'} taken to be. ` +
        `The pivots are the fullest columns (as a rule, up to ${formatPercent(LARGEST_PIVOT_GAPS)} missing), and the other ` +
        'columns that they predict best are corrected. The data cannot show which are MNAR: mark them from what you know.',
    options.rank === null &&
      options.estimator !== 'graphical' &&
      `The number of components, ${rank}, was read from the steepest drop in the pivots' scree plot.`,
    options.noiseVariance === null &&
      (rank < pivots.length
        ? "The noise variance is the mean of the pivots' remaining eigenvalues."
        : 'With no spare pivot, the noise variance is the mean of the remaining eigenvalues of all columns, and is ' +
          'taken as zero for correlations that pass through the pivots.'),
    counts.length > 0 && `Filled values of ${quotedList(counts)} were rounded to whole numbers, no less than zero.`,
    failures > 0 && `${countOf(failures, 'bootstrap sample')} could not be fitted and went unused.`,
  ].filter((text) => text !== false);
}

const NOTES = [
  'The chance that an MNAR value is missing may depend on that value in any way, but on nothing else. The correction ' +
    'is not safe under MAR: where a pivot drives the gaps, it can err further than the observed mean, in the other direction.',
  'Report the corrected figures, never those of the filled table. A filled value does not use the fact that it was ' +
    'missing, so with weak pivots it leans towards the observed side.',
  'Two MNAR columns that are seldom observed together get the correlation that the components imply.',
  'The pooled estimator, the intervals and the choice of components and noise go beyond the paper. Its printed noise ' +
    "corrections inflate the variances and are left out, as in the authors' code.",
];
