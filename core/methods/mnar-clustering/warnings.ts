import { countOf, formatCount, formatPercent, listOf, quotedList } from '../../common/words';
import { bestOf } from './candidate';
import { SURE } from './classify';
import type { Clustering } from './fit';
import { LARGEST_BETA, SMALLEST_CLUSTER } from './mixture';
import { MODELS } from './models';
import { isUnseen } from './profile-exhibits';

/** What only the fit reveals. */

const MANY_UNCERTAIN = 0.25;
const FEW_OBSERVED = 0.2;
/** On the scale of a log Bayes factor. */
const CLEAR_DIFFERENCE = 3;

export function fitWarnings(fit: Clustering): string[] {
  return [...clusterWarnings(fit), ...choiceWarnings(fit), ...courseWarnings(fit)].filter((text) => text !== false);
}

function subgroups(clusters: readonly number[]): string {
  return `${clusters.length === 1 ? 'subgroup' : 'subgroups'} ${listOf(clusters.map((k) => String(k + 1)))}`;
}

function clusterWarnings(fit: Clustering): (string | false)[] {
  const { chosen, columns, weights, certainty } = fit;
  const { mixture } = chosen;
  const clusters = [...mixture.keys()];
  /** The columns and the clusters in which `test` holds, or false. */
  const where = (
    test: (k: number, j: number) => boolean,
  ): { names: string; among: string; several: boolean } | false => {
    const names = columns.filter((_, j) => clusters.some((k) => test(k, j))).map(({ name }) => name);
    const among = clusters.filter((k) => columns.some((_, j) => test(k, j)));
    return (
      names.length > 0 && {
        names: quotedList(names),
        among: subgroups(among),
        several: names.length > 1 && among.length > 1,
      }
    );
  };
  const small = clusters.filter((k) => weights[k].size < SMALLEST_CLUSTER - 0.5);
  const collapsed = where((k, j) => mixture[k].collapsed.includes(j));
  const unseen = where((k, j) => !small.includes(k) && isUnseen(fit, k, j));
  const scarce = where((k, j) => {
    const { size, gaps } = weights[k];
    const isFew = size - gaps[j] < Math.max(SMALLEST_CLUSTER - 0.5, FEW_OBSERVED * size);
    return isFew && !small.includes(k) && !isUnseen(fit, k, j);
  });
  const steep = where((k, j) => Math.abs(mixture[k].probit?.beta[j] ?? 0) > 0.99 * LARGEST_BETA);
  const uncertain = certainty.filter((value) => value < SURE).length / certainty.length;
  return [
    small.length > 0 &&
      `There are fewer than ${SMALLEST_CLUSTER} patients in ${subgroups(small)}. They may be outliers or errors; try fewer subgroups.`,
    collapsed &&
      `In ${collapsed.among}, there is almost no spread in ${collapsed.names}${mixture[0].covariance ? ', alone or combined' : ''}. ` +
        'A ceiling or a spike of equal values can make a subgroup by itself and inflate ICL. Leave such a column out, ' +
        'or make it categorical.',
    unseen &&
      `In ${unseen.among}, every patient lacks ${unseen.several ? 'one or more of ' : ''}${unseen.names}. ` +
        'Those gaps are filled from the estimate for all patients, which the data cannot check.',
    scarce &&
      `In ${scarce.among}, few patients (under ${SMALLEST_CLUSTER}, or under ${formatPercent(FEW_OBSERVED)}) have a value for ` +
        `${scarce.several ? 'one or more of ' : ''}${scarce.names}. Those few may be untypical, yet the profile and the ` +
        'filled gaps rest on them.',
    steep &&
      `The chance of a gap in ${steep.names} rises as steeply as the model allows. That suggests a detection limit, or ` +
        'values that are not bell-shaped within a subgroup.',
    uncertain > MANY_UNCERTAIN &&
      `The subgroups overlap: ${formatPercent(uncertain)} of patients are placed with a probability under ${formatPercent(SURE)}.`,
  ];
}

function choiceWarnings({ chosen, candidates, scope, sample }: Clustering): (string | false)[] {
  const k = chosen.mixture.length;
  const rivals = candidates.filter(({ model, mixture }) => scope.models.includes(model) && mixture.length !== k);
  const rival = rivals.length > 0 && bestOf(rivals);
  const ignoring = bestOf(candidates.filter(({ model }) => model === 'MCAR'));
  return [
    rival &&
      k === scope.clusterCounts.at(-1) &&
      `The score that chooses the number (ICL) was still rising at ${k} subgroups, the most that were tried. Skewed or correlated columns often cause this, ` +
        'so read the subgroups as a summary of the patients, not as distinct kinds.',
    rival &&
      chosen.icl - rival.icl < CLEAR_DIFFERENCE &&
      `A fit with ${countOf(rival.mixture.length, 'subgroup')} scores almost as well, so the number is not settled.`,
    ignoring.icl - chosen.icl > CLEAR_DIFFERENCE &&
      `Ignoring the gaps scores better by ICL than your model, in which missingness ${MODELS[chosen.model].meaning}.`,
    chosen.parameters > sample.rowCount &&
      `The model has ${formatCount(chosen.parameters)} parameters for ${countOf(sample.rowCount, 'row')}, so the ` +
        'subgroups may be noise. Use fewer features or subgroups.',
  ];
}

function courseWarnings({ chosen: { course, mixture }, inputs, columns }: Clustering): (string | false)[] {
  const { converged, trace, starts, algorithm, unsettled } = course;
  const remedy = algorithm === 'em' && inputs.options.starts < 200 ? 'Try more random starts' : 'Try another seed';
  return [
    unsettled.length > 0 &&
      `Stochastic EM did not settle on how the gaps in ${quotedList(unsettled.map((j) => columns[j].name))} depend on ` +
        'the value, so their curves and filled values are unreliable. Try a simpler model of the gaps.',
    !converged &&
      (algorithm === 'sem'
        ? 'A subgroup was nearly empty in most draws, so stochastic EM could hardly move. Try fewer subgroups.'
        : `The fit was still improving when it stopped, after ${countOf(trace.length, 'iteration')}. Try fewer subgroups.`),
    mixture.length > 1 &&
      starts.finished > 1 &&
      starts.agreeing === 1 &&
      `Only one of the random starts reached this fit, so a better grouping may exist. ${remedy}, and see whether the subgroups hold.`,
  ];
}
