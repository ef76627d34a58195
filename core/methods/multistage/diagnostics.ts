import { countOf, formatCount, formatPercent, formatSignificant } from '../../common/words';
import { sum } from '../../compute/vector';
import type { Column } from '../../table/column';
import { weightColumn } from '../../models/weighting/used-rows';
import { describeWeights, type WeightFindings } from '../../models/weighting/weight-findings';
import { RECORDED } from './check';
import type { Settings } from './estimator';
import { describeOverlap, patternTable } from './exhibits';
import type { MultistageFit } from './fit';
import type { Study } from './study';
import type { Subjects } from './subjects';

/** The patterns, the weights L and, of a mean or an effect, the overlap. */
export function describeStages(
  study: Study,
  subjects: Subjects,
  settings: Settings,
  fit: MultistageFit,
): WeightFindings & { weights: Column } {
  const { main, estimator, models, effort } = fit;
  const rows = estimator.rows(models, 'weighting', main.tilt, effort);
  const [weights, seen] = [new Float64Array(subjects.count), new Float64Array(subjects.count)];
  rows.owners.forEach((subject, row) => {
    weights[subject] = rows.weights[row];
    seen[subject] = 1;
  });
  const remedy = 'See whether the estimators agree, or leave out the predictors with the most gaps.';
  const described = describeWeights({
    recorded: RECORDED,
    seen,
    weights,
    probabilities: weights.map((weight) => (weight > 0 ? 1 / weight : 0)),
    positivity: { least: 0.05, among: 'seen', remedy },
  });
  const weightTotal = sum(weights) / subjects.count;
  const overlap = main.solution.chances && describeOverlap(study, subjects.arms!, chancesOfSubjects(subjects, fit));
  const hasGaps = subjects.patterns.length > 0;
  return {
    weights: weightColumn(weights),
    statistics: { ...described.statistics, weightTotal },
    details: [
      ...described.details,
      ...(hasGaps
        ? [{ label: 'Weights’ total over rows', value: `${formatSignificant(weightTotal)} (should be near 1)` }]
        : []),
    ],
    // Only a complete row has a known chance of being complete, so the weights have no plot of overlap.
    exhibits: [
      ...(hasGaps ? [patternTable(study, subjects, models), described.exhibits[0]] : []),
      ...(overlap ? [overlap.exhibit] : []),
    ],
    warnings: [...described.warnings, ...(overlap?.warnings ?? [])],
    adjustments: describeFallbacks(subjects, settings, fit),
  };
}

/** Averaged over each subject's completions. NaN where it has none. */
function chancesOfSubjects({ count }: Subjects, { main, estimator, models, effort }: MultistageFit): Float64Array {
  const { owners, weights } = estimator.rows(models, main.variant, main.tilt, effort);
  const [totals, sizes] = [new Float64Array(count), new Float64Array(count)];
  owners.forEach((subject, row) => {
    totals[subject] += Math.max(weights[row], 0) * main.solution.chances![row];
    sizes[subject] += Math.max(weights[row], 0);
  });
  return totals.map((total, subject) => total / sizes[subject]);
}

function describeFallbacks(
  { patterns }: Subjects,
  settings: Settings,
  { main, others, models }: MultistageFit,
): string[] {
  const { odds, forms, outcomeUse } = models;
  const plainer = patterns.filter((_, index) => odds[index].form !== settings.odds);
  const plainerRows = countOf(sum(plainer.map(({ rows }) => rows.length)), 'row');
  const penalised = odds.filter(({ isPenalised }) => isPenalised).length;
  const censored = [main, ...others].find(({ variant }) => variant === 'multiplyRobust')?.solution?.censoredShare;
  const some = (count: number): string => `${formatCount(count)} of ${countOf(patterns.length, 'pattern')} of gaps`;
  return [
    plainer.length > 0 &&
      `${some(plainer.length)} (${plainerRows}) had under 10 rows to a term, so the odds of being in them have a ` +
        'plainer model, as the table of patterns shows. No pattern was dropped.',
    penalised > 0 &&
      `For ${some(penalised)}, some rows could be told perfectly from the complete ones (separation), so the odds ` +
        'were slightly penalised.',
    outcomeUse === 'main' &&
      (forms.includes('chain') || forms.includes('discriminant')) &&
      'The complete rows are too few for interactions with the outcome, so the missing values were modelled by main ' +
        'effects alone. That can bias regression adjustment.',
    censored !== undefined &&
      `The multiply robust fit had no solution over the whole follow-up, so it censors the last ${formatPercent(censored, 1)} ` +
        'of the events, where its negative weights cancel the rest.',
    main.solution.models.some(({ isPenalised }) => isPenalised) &&
      'A model of the adjustment had no finite estimates (separation), so it was slightly penalised.',
  ].filter((text) => text !== false);
}
