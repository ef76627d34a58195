import { countOf, formatCount, formatPercent, formatSignificant } from '../../common/words';
import type { Findings } from '../../models/findings';
import { isFarFromNormal } from '../../models/selection/standardise';
import { labelsOf, present, selectionHeadline } from '../../models/selection/words';
import { columnLabel, completeRows, isFactor } from '../../table/column';
import { FEWEST_RESIDUAL_DF } from './confirm';
import type { Fit } from './fit';
import { MOST_SIMPLEX_ROWS, VARIANTS, type Options } from './options';
import type { Ranked } from './selection';

/** The confirmation has been tested from this many rows up. */
const TESTED_ROWS = 300;

export function headlineOf({ sample, settings, ranked, selected, kept }: Fit): string {
  const among = `Of ${countOf(ranked.length, 'variable')} in ${countOf(sample.rows.length, 'row')}`;
  const related = `as related to “${columnLabel(sample.outcome)}”`;
  const were = (variables: Ranked[]): string => `${variables.length} ${variables.length === 1 ? 'was' : 'were'}`;
  if (selected.length === 0 || !settings.confirm)
    return selectionHeadline(ranked.length, sample, columnLabel(sample.outcome), selected);
  if (kept.length === 0)
    return `${among}, none was confirmed ${related}. Selected, but not confirmed: ${labelsOf(selected)}.`;

  const others = selected.filter((variable) => !kept.includes(variable));
  const lead = `${among}, ${were(kept)} confirmed ${related}: ${labelsOf(kept)}.`;
  if (others.length === 0) return lead;
  return sample.rows.length < TESTED_ROWS
    ? `${lead} Selected, but not confirmed: ${labelsOf(others)}.`
    : `${lead} Another ${were(others)} selected but not confirmed.`;
}

export function accountOf({ sample, settings, ranked, refit }: Fit): string {
  const { variant, dictionaries, nullDraws, nulls, alpha, keep, threshold } = settings;
  const cut =
    keep !== null
      ? `keeping at most the ${countOf(keep, 'strongest variable')}`
      : threshold !== null
        ? `with a fixed threshold of ${threshold}`
        : `with the quantile universal threshold at level ${alpha} from ${nullDraws} ` +
          (nulls === 'permutation' ? 'permutations of the outcome' : 'normal null outcomes');
  return present([
    `${VARIANTS[variant]} was run on ${countOf(ranked.length, 'variable')} in ${countOf(sample.rows.length, 'row')}, ` +
      'with any gaps filled by column means' +
      `${dictionaries > 0 ? ` and ${countOf(dictionaries, 'noise dictionary', 'noise dictionaries')}` : ''}, ${cut}.`,
    settings.confirm &&
      'Selected variables were confirmed by backward elimination in least squares on the rows complete for them, ' +
        `at p < ${alpha}/${sample.terms.length}${refit ? `; the final fit used ${countOf(refit.rowsUsed, 'row')}` : ''}.`,
  ]).join(' ');
}

export function detailsOf({ sample, settings, search, quantile, threshold, refit }: Fit): Findings['details'] {
  const { solver, dictionaries, nullDraws, nulls, iterations } = settings;
  const kind = solver === 'admm-cosine' ? 'cosine' : 'Gaussian';
  const perSd = `${formatSignificant(threshold * sample.outcomeScale)} per SD`;
  const corruptible = search.corruptible.reduce((count, free) => count + free, 0);
  return [
    ['Variant', VARIANTS[settings.variant]],
    ['Terms searched', formatCount(sample.terms.length)],
    ['Solver', solver === 'simplex' ? 'Simplex (exact)' : `ADMM, ${formatCount(iterations)} iterations`],
    ['Noise dictionaries', dictionaries > 0 ? `${dictionaries}, ${kind}` : 'None'],
    [
      'Noise outcomes',
      nullDraws > 0 ? `${nullDraws}, ${nulls === 'gaussian' ? 'normal' : 'the outcome shuffled'}` : 'None',
    ],
    ['Threshold', quantile === undefined ? perSd : `Score ${formatSignificant(quantile)}, or ${perSd}`],
    ['Rows open to discounting', `${formatCount(corruptible)}${corruptible > 0 ? `, at cost ${settings.lambda}` : ''}`],
    ...(refit
      ? [['Refit', `${countOf(refit.rowsUsed, 'row')}, R² ${formatSignificant(refit.statistics.rSquared, 2)}`]]
      : []),
  ].map(([label, value]) => ({ label, value }));
}

/** Confirmed numbers whose sign in the refit is not their sign in the search. */
function reversed({ kept, refit }: Fit): Ranked[] {
  return kept.filter(
    ({ column, median, positions }) =>
      (!isFactor(column) || positions.length === 1) &&
      refit?.estimates.filter((term) => term.column === column.name).every((term) => term.estimate * median < 0),
  );
}

export function warningsOf(fit: Fit): string[] {
  const { sample, settings, selected, doubts, refit } = fit;
  const rows = sample.rows.length;
  const lacking = selected.length > 0 ? 1 - completeRows(selected.map(({ column }) => column)).length / rows : 0;
  const untested = selected.filter((variable) => doubts.get(variable) === 'too few rows');
  const turned = reversed(fit);
  const isSkewed = isFarFromNormal(sample.y);
  return present([
    'A variable that was not selected may still have an effect.' +
      (lacking > 0.5
        ? ` Here ${formatPercent(lacking)} of rows lack a selected variable, which makes effects harder to find.`
        : ''),
    refit !== undefined &&
      'The estimates are from a refit of the confirmed variables. They ignore that these were picked from the same ' +
        'data, so the intervals are too narrow and the p-values too small.',
    settings.confirm &&
      selected.length > 0 &&
      rows < TESTED_ROWS &&
      `The confirmation step is untested below ${TESTED_ROWS} rows. Report the selected variables as well as the confirmed.`,
    untested.length > 0 &&
      `${labelsOf(untested)} could not be tested: a refit needs ${FEWEST_RESIDUAL_DF} more complete rows than terms, ` +
        'and each variable must vary in them. Leaving out the predictors with the most gaps may help.',
    turned.length > 0 &&
      `The search and the refit disagree on the direction of ${labelsOf(turned)}. Do not rely on either.`,
    isSkewed &&
      settings.nullDraws > 0 &&
      settings.nulls === 'gaussian' &&
      'The outcome is skewed or has long tails, so normal noise outcomes may set the threshold wrongly. Shuffle the outcome instead.',
    isSkewed &&
      settings.confirm &&
      selected.length > 0 &&
      'The outcome is skewed or has long tails, so a few patients can sway the confirmation. Consider its logarithm.',
  ]);
}

export function adjustmentsOf({ sample, settings, refit }: Fit, options: Options): string[] {
  return present([
    ...sample.adjustments,
    options.solver === 'auto' &&
      settings.solver === 'admm-cosine' &&
      `With over ${MOST_SIMPLEX_ROWS} rows, the search used the quicker, approximate solver (ADMM with cosine dictionaries).`,
    options.nulls === 'auto' &&
      settings.nulls === 'permutation' &&
      settings.nullDraws > 0 &&
      'The outcome is skewed or has long tails, so the noise outcomes were made by shuffling it.',
    ...(refit?.adjustments ?? []),
  ]);
}

export function notesOf({ settings }: Fit): string[] {
  const { confirm, nullDraws, solver, variant } = settings;
  const additions = present([
    confirm && 'the confirmation step',
    nullDraws > 0 && 'the adjusted p-values, from using the same dictionaries for the outcome and the noise',
    solver !== 'simplex' && 'the ADMM solver',
    solver === 'admm-cosine' && 'cosine dictionaries',
  ]);
  return present([
    'It assumes that a few variables act on the outcome, in straight lines, and that only a minority of rows lack one ' +
      'of those. Why values are missing is not modelled.',
    variant === 'plain' &&
      'Plain Lasso-Zero takes the filled values as true, so it finds less where extreme values go missing.',
    nullDraws > 0 &&
      'The false alarm rate is the chance of selecting anything when no variable matters, not the share of selections that are false.',
    confirm
      ? 'The refit is unbiased, even under MNAR, provided that among patients with the same predictors having a ' +
        'gap is unrelated to the outcome.'
      : 'The estimates are the coefficients of the search. They are shrunk towards zero, and are not measures of effect.',
    additions.length > 0 && `Beyond the paper: ${additions.join('; ')}.`,
  ]);
}
