import { countOf, formatSignificant, quotedList } from '../../common/words';
import { medianInPlace } from '../../compute/order-statistics';
import type { Findings } from '../../models/findings';
import { formatRate, labelsOf, present, rowAccount, selectionHeadline } from '../../models/selection/words';
import type { Column } from '../../table/column';
import { LEAST_SEPARATION } from './covariance';
import { exhibitsOf, listedByLikelihood } from './exhibits';
import { AGGREGATIONS, type Options } from './options';
import type { Run } from './run';

export function describeRun(run: Run, outcome: Column, given: Options): Findings {
  const { contest, options, draws, verdict, variables, byEm, opinion } = run;
  const { sample, adjusters, binary, ranked } = contest;
  const selected = variables.filter((variable) => variable.selected);
  const listed = listedByLikelihood(run);
  const separation = medianInPlace(Float64Array.from(draws, (draw) => draw.separation));
  const aware = options.filling === 'outcome-aware';
  const failures = byEm ? draws.filter(({ estimator }) => estimator !== 'em').length : 0;
  const unconfirmed = listed ? selected.filter((variable) => !listed.includes(variable)) : [];
  const flagged = selected.filter(({ standsInFor }) => standsInFor.length > 0);
  const rule =
    AGGREGATIONS[options.aggregation] + (options.aggregation === 'quantile' ? `, at ${options.quantile}` : '');
  return {
    ...rowAccount(sample, outcome),
    headline:
      selectionHeadline(variables.length, sample, contest.outcomeName, selected) +
      (listed
        ? ` A likelihood fit lists ${listed.length === 0 ? 'none' : `${listed.length}: ${labelsOf(listed)}`}.`
        : ''),
    account:
      `Variables were selected from ${variables.length} in ${countOf(sample.rows.length, 'row')} by missKnockoff, at a target ` +
      `false discovery rate of ${formatRate(options.fdr)}, with ${countOf(draws.length, 'draw')} of the missing values ` +
      `(${aware ? 'given' : 'without'} the outcome) and of Gaussian knockoffs. Each was scored by a cross-validated ` +
      `${binary ? 'logistic ' : ''}lasso${ranked ? ' on the ranks of the outcome' : ''}` +
      `${adjusters.length > 0 ? `, adjusted for ${labelsOf(adjusters)}` : ''}.`,
    estimates: [],
    comparisons: [],
    selected: selected.map(({ column }) => column.name),
    statistics: {
      candidates: variables.length,
      separation,
      ...(verdict.threshold !== undefined && { threshold: verdict.threshold }),
      ...(listed && { listedByLikelihood: listed.length }),
    },
    exhibits: exhibitsOf(run),
    details: [
      { label: 'Target false discovery rate', value: formatRate(options.fdr) },
      { label: 'Draws', value: `${draws.length}. ${rule}` },
      {
        label: 'Covariance',
        value: aware
          ? 'Ledoit-Wolf, of the filled rows'
          : byEm
            ? 'EM, on resampled rows'
            : 'Ledoit-Wolf corrected for the gaps, on resampled rows',
      },
      { label: 'Separation of the decoys (s)', value: `${formatSignificant(separation)}, where 1 is best` },
    ],
    warnings: present([
      selected.length === 0 && explainEmpty(run),
      unconfirmed.length > 0 &&
        `Selected by the knockoffs but not by the likelihood fit, and so in doubt: ${labelsOf(unconfirmed)}.`,
      flagged.length > 0 &&
        `Correlated with a selected variable that has gaps, and perhaps only standing in for it: ${labelsOf(flagged)}.`,
      (run.nearDuplicates.length > 0 || separation < LEAST_SEPARATION) &&
        'Some predictors nearly determine each other, or are seldom observed ' +
          `together${run.nearDuplicates.length > 0 ? `: ${quotedList(run.nearDuplicates.map(({ name }) => name))}` : ''}. ` +
          ('That makes every decoy too like its variable, so real effects are missed and the wrong one of a pair ' +
            'may be selected. Remove one of each such set.'),
      failures > 0 &&
        `EM found no covariance in ${failures} of the ${countOf(draws.length, 'draw')}. Those used an estimate ` +
          'that needs MCAR, not just MAR.',
    ]),
    adjustments: present([
      ...sample.adjustments,
      adjusters.length > 0 &&
        'Categories can have no normal decoy, so these were adjusted for and could not be selected: ' +
          `${quotedList(adjusters.map(({ column }) => column.name))}.`,
      ranked && given.ranks === 'auto' && `"${outcome.name}" is far from normal, so its ranks were used.`,
      options.aggregation !== given.aggregation &&
        'The draws were combined with an offset of 1, as drawing with the outcome requires.',
      opinion !== undefined &&
        'unavailable' in opinion &&
        `No likelihood fit is shown for comparison. ${opinion.unavailable}`,
    ]),
    notes: present([
      'Knockoffs give no effect sizes. For those, ask “How is an outcome related to other variables?” and use ' +
        `${binary ? 'logistic' : 'linear'} regression by EM or multiple imputation.`,
      'The method takes the numeric predictors to be jointly normal. Its draws are random: run it with another ' +
        'seed to see which selections are stable.',
      aware && 'Drawing the missing values with the outcome goes beyond the paper, and assumes a linear model.',
      byEm &&
        'The covariance by EM, for MAR, goes beyond the paper. It does not allow for gaps that depend on the outcome.',
      options.aggregation === 'quantile' &&
        'The good power that the paper reports for the quantile rule does not reproduce: in its own design, the ' +
          'rule selects almost nothing.',
    ]),
    rowOutputs: [],
  };
}

function explainEmpty({ options: { aggregation, fdr }, draws, verdict }: Run): string {
  if (verdict.threshold !== undefined)
    return 'Some draws passed the threshold, but no variable did so in most of them.';
  const needed = Math.ceil((aggregation === 'average' ? 1 / draws.length : 1) / fdr - 1e-9);
  return (
    `Nothing met the target of ${formatRate(fdr)}. ` +
    (needed > 1
      ? `This rule selects nothing unless at least ${needed} variables clearly beat their decoys, so a few real effects can go unselected.`
      : 'The decoys won too often for any threshold to be trusted, which also happens when real effects are weak.')
  );
}
