import { countOf, formatCount, formatPercent, listOf, quotedList } from '../../common/words';
import type { Findings } from '../../models/findings';
import { modelInput } from '../../models/row-outputs';
import { columnLabel, isFactor, type Column } from '../../table/column';
import { imputationOf } from '../../table/filled-gaps';
import { adjustedRandIndex } from '../../models/agreement';
import { SURE, membershipColumns, type Classifier } from './classify';
import type { Clustering } from './fit';
import { agreementTable, certaintyExhibits, choiceExhibits, formatCriterion, tracePlot } from './fit-exhibits';
import { MODELS, dependsOnValue, modelLabel } from './models';
import { clearestLines, gapCurves, gapMap, profileMap, sizeTable, spreadTables } from './profile-exhibits';
import { traitTable } from './traits';
import { fitWarnings } from './warnings';

const ALGORITHMS = { em: 'EM', exact: 'direct maximisation of the exact likelihood', sem: 'stochastic EM' };

export function describeClustering(fit: Clustering): Findings {
  const { sample, chosen, imputations } = fit;
  const parameters: Classifier = { features: sample.features, mixture: chosen.mixture };
  return {
    rowsUsed: sample.rowCount,
    exclusions: [],
    headline: headline(fit),
    account: account(fit),
    estimates: [],
    comparisons: [],
    statistics: statistics(fit),
    exhibits: [
      ...traitTable(fit),
      profileMap(fit),
      sizeTable(fit),
      ...gapMap(fit),
      ...gapCurves(fit),
      ...[...spreadTables(fit), ...choiceExhibits(fit), ...agreementTable(fit), ...certaintyExhibits(fit)].map(
        (exhibit) => ({ ...exhibit, diagnostic: true }),
      ),
      ...tracePlot(fit),
    ],
    details: details(fit),
    warnings: fitWarnings(fit),
    adjustments: adjustments(fit).filter((text) => text !== false),
    notes: notes(fit).filter((text) => text !== false),
    rowOutputs: [...fit.filled, ...membershipColumns(fit.memberships)],
    ...(imputations && { imputations: imputations.map((filled) => imputationOf(fit.columns, filled)) }),
    fitted: { inputs: fit.columns.map(modelInput), parameters },
  };
}

const hasGaps = ({ filled }: Clustering): boolean => filled.length > 0;

const uncertainRows = ({ certainty }: Clustering): number => certainty.filter((value) => value < SURE).length;

function headline(fit: Clustering): string {
  const { chosen, sample, scope, columns } = fit;
  const k = chosen.mixture.length;
  const patients = countOf(sample.rowCount, 'patient');
  const searched = scope.clusterCounts.length > 1;
  if (k === 1) {
    return searched
      ? `No distinct subgroups were found: the ${patients} are best described as one group.`
      : `The ${patients} were described as one group, as you asked.`;
  }
  const sizes = listOf(
    chosen.mixture.map(({ proportion }) => formatPercent(proportion)),
    'and',
    Infinity,
  );
  const clearest = [...new Set(clearestLines(fit).map(({ j }) => `“${columnLabel(columns[j])}”`))].slice(0, 3);
  const gaps = chosen.model === 'MCAR' ? '' : ` In this model, missingness ${MODELS[chosen.model].meaning}.`;
  const sure = formatPercent(1 - uncertainRows(fit) / sample.rowCount);
  // At the end of the range tried, nothing shows that this number is the best.
  const isBest = searched && k !== scope.clusterCounts.at(-1);
  return (
    `The ${patients} ${isBest ? 'are best described by' : 'were divided into'} ${k} subgroups (${sizes} of them), whose ` +
    (`values differ most in ${listOf(clearest)}.${gaps} ${gaps ? 'It' : 'The model'} places ${sure} of patients ` +
      `with at least ${formatPercent(SURE)} probability.`)
  );
}

function account(fit: Clustering): string {
  const { chosen, scope, columns, inputs } = fit;
  const chosenByIcl = [
    ...(scope.clusterCounts.length > 1 ? [`the number of subgroups (from 1 to ${scope.clusterCounts.at(-1)})`] : []),
    ...(scope.models.length > 1 ? [`the model of missingness (among ${scope.models.length})`] : []),
  ];
  const gaps =
    chosen.model === 'MCAR'
      ? 'Missingness was taken to be ignorable, and every observed value was used.'
      : `Missingness was modelled jointly with the values, assuming that it ${MODELS[chosen.model].meaning} (${chosen.model}).`;
  return [
    `Patients were clustered on ${countOf(columns.length, 'feature')} with a mixture model of ` +
      `${countOf(chosen.mixture.length, 'subgroup')} (Sportisse et al.), fitted by ${ALGORITHMS[chosen.course.algorithm]}.`,
    hasGaps(fit) && gaps,
    chosenByIcl.length > 0 && `The integrated completed likelihood (ICL) chose ${listOf(chosenByIcl)}.`,
    fit.errors && `Standard errors came from ${formatCount(inputs.options.bootstrap ?? 0)} bootstrap samples.`,
  ]
    .filter(Boolean)
    .join(' ');
}

function statistics(fit: Clustering): Findings['statistics'] {
  const { chosen, constant, againstIgnoring, errors } = fit;
  return {
    logLikelihood: chosen.logLikelihood + constant,
    icl: chosen.icl + constant,
    bic: chosen.bic + constant,
    k: chosen.mixture.length,
    parameters: chosen.parameters,
    uncertainRows: uncertainRows(fit),
    startsAtBest: chosen.course.starts.agreeing,
    ...(againstIgnoring && { adjustedRandAgainstMcar: adjustedRandIndex(againstIgnoring) }),
    ...Object.fromEntries(chosen.mixture.map(({ proportion }, k) => [`share${k + 1}`, proportion])),
    ...Object.fromEntries((errors ?? []).map(({ proportion }, k) => [`share${k + 1}Se`, proportion])),
  };
}

function details({ chosen, constant, sample, scope, imputations }: Clustering): Findings['details'] {
  const { algorithm, starts, trace, proportions } = chosen.course;
  const count = (kind: string): number => sample.features.filter((feature) => feature.kind === kind).length;
  const kinds = [
    count('gaussian') > 0 && `${count('gaussian')} normal (${scope.fullCovariance ? 'correlated' : 'independent'})`,
    count('count') > 0 && `${count('count')} Poisson`,
    count('categorical') > 0 && `${count('categorical')} categorical`,
  ];
  const approximate = scope.fullCovariance && dependsOnValue(chosen.model) ? ' (approximate)' : '';
  const fitting =
    algorithm === 'sem'
      ? `By stochastic EM: ${countOf(proportions.length, 'iteration')}, the second half averaged`
      : `By ${ALGORITHMS[algorithm]}: ${countOf(trace.length, 'iteration')}`;
  const startsMade = `${starts.made} made, ${starts.finished} run to the end, ${starts.agreeing} of those reaching this fit`;
  return [
    {
      label: 'Model of the gaps',
      value: chosen.model === 'MCAR' ? 'None is needed under MCAR or MAR' : modelLabel(chosen.model),
    },
    { label: 'Features', value: listOf(kinds.filter((kind) => kind !== false)) },
    { label: 'Fitted', value: fitting },
    ...(starts.made > 1 ? [{ label: 'Starts', value: startsMade }] : []),
    { label: 'Log likelihood', value: `${formatCriterion(chosen.logLikelihood + constant)}${approximate}` },
    { label: 'ICL', value: `${formatCriterion(chosen.icl + constant)}${approximate}` },
    { label: 'Parameters', value: formatCount(chosen.parameters) },
    ...(imputations ? [{ label: 'Imputations', value: `${imputations.length}, each from a bootstrap refit` }] : []),
  ];
}

function adjustments(fit: Clustering): (string | false)[] {
  const { inputs, columns, sample, chosen, scope } = fit;
  const { options } = inputs;
  const named = (some: Column[], sentence: (names: string) => string): string | false =>
    some.length > 0 && sentence(quotedList(some.map(({ name }) => name)));
  const offsetOf = (j: number): number | undefined => sample.features[j].logOffset;
  const byValue = dependsOnValue(chosen.model);
  return [
    named(
      inputs.columns.features.filter((column) => !columns.includes(column)),
      (names) => `Left out, since every observed value is the same: ${names}.`,
    ),
    scope.clusterCounts.length > 1 &&
      `ICL chose ${countOf(chosen.mixture.length, 'subgroup')}, from 1 to ${scope.clusterCounts.at(-1)}.`,
    options.k === null &&
      scope.capacity < options.largestK &&
      `There are too few rows to try more than ${scope.capacity} subgroups.`,
    scope.models.length > 1 &&
      `Of ${scope.models.length} models of the gaps, ICL chose the one in which missingness ` +
        `${MODELS[chosen.model].meaning} (${chosen.model}).`,
    !hasGaps(fit) && 'No value is missing, so no model of the gaps was needed and nothing was imputed.',
    options.model === 'all' &&
      hasGaps(fit) &&
      !scope.models.some(dependsOnValue) &&
      'Only categorical columns have gaps, so the models in which missingness depends on the value were not fitted.',
    options.covariance === 'full' &&
      !scope.fullCovariance &&
      'With fewer than two continuous features, there are no correlations to fit.',
    named(
      columns.filter((_, j) => offsetOf(j) !== undefined),
      (names) => `Logs were taken of ${names}. Their profiles and filled values are geometric means.`,
    ),
    named(
      columns.filter((_, j) => (offsetOf(j) ?? 0) > 0),
      (names) => `Because of zeros, half the smallest positive value was added to ${names} before taking logs.`,
    ),
    named(
      columns.filter(({ type }) => type === 'ordinal'),
      (names) => `The order of the levels of ${names} was not used.`,
    ),
    byValue &&
      named(
        columns.filter((column) => isFactor(column) && column.missingCount > 0),
        (names) =>
          `Gaps in ${names} depend on the subgroup alone: for a category, the data cannot tell how they depend on the value.`,
      ),
    byValue &&
      options.centre &&
      MODELS[chosen.model].alpha !== 'both' &&
      'In the model of the gaps, values were centred at their observed means. The columns share a baseline, so ' +
        'another origin would give another model.',
    chosen.mixture.some(({ collapsed }) => collapsed.length > 0) &&
      'No variance within a subgroup was allowed below 0.001 of the column’s variance.',
  ];
}

function notes(fit: Clustering): (string | false)[] {
  const { chosen, scope, inputs } = fit;
  const shape = scope.fullCovariance
    ? 'measurements are taken to be jointly normal, and other features independent'
    : 'features are taken to be independent, and measurements normal';
  return [
    `Within a subgroup, ${shape}. ` +
      'Where that fails, extra subgroups appear. They describe these patients and need not be distinct diseases.',
    hasGaps(fit) &&
      (inputs.mechanism === 'mnar'
        ? 'ICL compares assumed models. It cannot prove that values are missing not at random.'
        : 'The subgroups are the same under MCAR and MAR. The log likelihood includes one rate of gaps for each incomplete column.'),
    dependsOnValue(chosen.model) &&
      'How gaps depend on the value is inferred from departures from the assumed shape, so skew can imitate it.',
    chosen.course.algorithm === 'exact' &&
      'The exact likelihood goes beyond the paper, which fits this model by stochastic EM.',
    hasGaps(fit) &&
      (fit.imputations
        ? 'Multiple imputation goes beyond the paper. It takes the model and the number of subgroups as given.'
        : 'Exported gaps hold expected values, which vary less than real ones. For further analysis, ask for several imputations.'),
  ];
}
