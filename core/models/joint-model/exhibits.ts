import { listOf } from '../../common/words';
import { columnLabel } from '../../table/column';
import { inColumnOrder } from '../estimates';
import type { Exhibit } from '../exhibit';
import type { Estimate } from '../findings';
import type { JointFit } from './fit';
import { BURN_IN } from './saem';
import type { Subset } from './selection';
import type { Study } from './study';

const MOST_PANELS = 6;

/** The names of the columns in a subset, in the analyst's order. */
export function namesIn({ kept }: Subset, { predictors, chosen }: Study): string[] {
  return chosen.map(({ name }) => name).filter((name) => kept[predictors.findIndex((one) => one.name === name)]);
}

export function labelsOf(names: readonly string[], { predictors }: Study): string[] {
  return names.flatMap((name) => predictors.filter((one) => one.name === name).map(columnLabel));
}

export function selectionExhibits({ selection, bic }: JointFit, study: Study): Exhibit[] {
  if (!selection) return [];
  const { best, full, exhaustive } = selection;
  const describe = (subset: Subset): string =>
    subset === full
      ? 'All predictors'
      : listOf(labelsOf(namesIn(subset, study), study), 'and', Infinity) || 'No predictor';
  return [
    {
      kind: 'table',
      title: 'Which predictors BIC keeps',
      caption:
        `The best ${exhaustive ? 'of all sets of predictors' : 'sets found by adding and dropping one predictor at a time'}, ` +
        'best first. A difference under 2 is too small to choose by. The other results keep every predictor.',
      columns: [
        { heading: 'Predictors kept', format: 'text' },
        { heading: 'Terms', format: 'count' },
        { heading: 'BIC', format: 'count' },
        { heading: 'Above the best', format: 'number' },
      ],
      rows: [...new Set([...best, full])].map((subset) => [
        describe(subset),
        subset.active.length - 1,
        Math.round(bic + subset.score - full.score),
        (subset.score - best[0].score).toFixed(1),
      ]),
    },
    ...(selection.estimates ? [chosenModel(selection.estimates, study)] : []),
  ];
}

function chosenModel(estimates: Estimate[], { chosen, model }: Study): Exhibit {
  const isRatio = model.effect === 'odds ratio';
  return {
    kind: 'table',
    title: 'The model that BIC prefers',
    caption: 'These intervals are too narrow, since the same data chose the predictors. Report the main estimates.',
    columns: [
      { heading: 'Term', format: 'text' },
      { heading: isRatio ? 'Odds ratio' : 'Estimate', format: 'number' },
      { heading: '95% CI from', format: 'number' },
      { heading: 'to', format: 'number' },
    ],
    rows: inColumnOrder(estimates, chosen)
      .slice(1)
      .map(({ label, estimate, lower = estimate, upper = estimate }) => {
        const figures = [estimate, lower, upper].map((value) => (isRatio ? Math.exp(value) : value));
        // Two digits of the distance to the lower limit, which an odds ratio near 1 would otherwise lose.
        const decimals = Math.min(12, Math.max(0, 1 - Math.floor(Math.log10(figures[0] - figures[1]))));
        return [label, ...figures.map((value) => value.toFixed(decimals).replace('-', '−'))];
      }),
  };
}

export function traceExhibit({ saem, em, model, point, logLikelihood }: JointFit, study: Study): Exhibit {
  const x = { title: 'Iteration', format: 'count' } as const;
  if (!saem) {
    const shift = logLikelihood - point.objective;
    return {
      kind: 'plot',
      title: 'Convergence',
      trace: true,
      caption: 'The log-likelihood after each iteration of EM. It levels off at its maximum.',
      x,
      y: { title: 'Log-likelihood' },
      series: [
        {
          name: 'EM',
          mark: em.trace.length > 60 ? 'line' : 'line and points',
          points: em.trace.map((value, iteration) => ({ x: iteration, y: value + shift })),
        },
      ],
    };
  }
  const slopes = inColumnOrder(
    model.layout.terms.map((term, position) => ({ ...term, position })),
    study.chosen,
  ).slice(1);
  const points = slopes
    .slice(0, MOST_PANELS)
    .flatMap(({ label, position }) => saem.path.map((b, index) => ({ panel: label, x: index + 1, y: b[position] })));
  return {
    kind: 'plot',
    title: 'Convergence',
    trace: true,
    caption:
      `Each coefficient after each iteration of SAEM. It wanders for ${BURN_IN} iterations and should then settle.` +
      (slopes.length > MOST_PANELS ? ` Shown are the first ${MOST_PANELS} terms.` : ''),
    x,
    y: { title: 'Coefficient per SD' },
    series: [{ name: 'SAEM', mark: 'line', points }],
    rules: [{ axis: 'x', value: BURN_IN }],
  };
}
