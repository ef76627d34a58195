import { Refusal } from '../../common/refusal';
import { listOf } from '../../common/words';
import type { Mechanism } from '../../methods/vocabulary';
import { countTerms } from '../../models/design-matrix';
import { fillWithMeans, scoreRecovery } from '../../models/recovery';
import { columnLabel, isFactor, MODEL_TYPES, takeRows, type Column } from '../../table/column';
import { completedColumn } from '../../table/filled-gaps';
import { MOST_ROWS, someRows, type Design } from './design';
import { gapsByRow, hideLikeTable, jointScores } from './hiding';
import type { Measure, Scores } from './ranking';

const MEASURES: Measure[] = [
  { id: 'error', heading: 'Error', format: 'number', of: (means) => means[0], loss: (error) => error },
  { id: 'numbers', heading: 'On numbers', format: 'number', of: (means) => means[1] },
  { id: 'levels', heading: 'Levels wrong', format: 'percent', of: (means) => means[2] },
];

/** The columns from which nothing is hidden, and which drive the gaps under MAR. Refuses where nothing is left to hide. */
export function sparedColumns(features: Column[], mechanism: Mechanism): Column[] {
  const whole = features.filter(({ missingCount }) => missingCount === 0);
  const fullest = features.reduce((first, second) => (second.missingCount < first.missingCount ? second : first));
  const spared = whole.length === 0 && mechanism === 'mar' ? [fullest] : whole;
  if (spared.length < features.length) return spared;
  throw new Refusal('These columns have no pattern of gaps to hide values with. Add a column that has gaps.');
}

/** The truth is the observed cells themselves. The real gaps stay, so no imputer's model goes into the replicates. */
export function imputerDesign(features: Column[], others: Column[], mechanism: Mechanism): Design {
  const spared = sparedColumns(features, mechanism);
  const hideable = features.filter((column) => !spared.includes(column));
  const gaps = gapsByRow(hideable);
  const isMixed = hideable.some(isFactor) && !hideable.every(isFactor);

  return {
    tableRows: gaps.length,
    replicateRows: Math.min(gaps.length, MOST_ROWS),
    width: countTerms([...features, ...others.filter(({ type }) => MODEL_TYPES.includes(type))]),
    options: {},
    imputations: 10,
    draw(random) {
      const rows = someRows(gaps.length, MOST_ROWS, random);
      const take = (columns: Column[]): Column[] => columns.map((column) => takeRows(column, rows));
      const [original, kept] = [take(hideable), take(spared)];
      const hidden = hideLikeTable(
        original,
        Array.from(rows, (row) => gaps[row]),
        { mechanism, driver: () => jointScores(kept.map(({ values }) => values)) },
        random,
      );
      const score = (imputations: Column[][]): Scores => {
        const recovery = scoreRecovery(original, hidden, imputations);
        if (!recovery) throw new Refusal('No observed cell was hidden in this replicate.');
        return Float64Array.of(recovery.overall, recovery.numbers ?? NaN, recovery.levels ?? NaN);
      };
      return {
        columns: [...hidden, ...kept, ...take(others)],
        score: ({ imputations, rowOutputs }) =>
          score(imputations?.map((filled) => hidden.map((column) => completedColumn(column, filled))) ?? [rowOutputs]),
        yardstick: () => score([fillWithMeans(hidden)]),
      };
    },
    yardstick: 'Mean or commonest level',
    measures: isMixed ? MEASURES : MEASURES.slice(0, 1),
    criteria: 'error on the hidden cells',
    legend:
      'The error is the root mean squared error in standard deviations for numbers, the share guessed wrongly for ' +
      'levels, and for both together their average by cells. Several imputations count as one guess.',
    account: 'Each replicate hid observed cells, on top of the real gaps, and compared what was imputed with them.',
    drivers: listOf(spared.map(columnLabel), 'and', 5),
    exclusions: [],
    adjustments: spared
      .filter(({ missingCount }) => missingCount > 0)
      .map(
        ({ name }) => `Every column has gaps, so nothing was hidden in "${name}", the fullest, which drove the rest.`,
      ),
    limits: [
      'A small error does not make later estimates or intervals right. It favours a best guess over an honest draw, ' +
        'and best guesses understate the spread. To choose a method for a regression, try methods on that regression.',
      'Only cells that were observed can be scored, and they may be easier than those really missing. Replicates ' +
        'have up to twice the gaps of your table.',
    ],
  };
}
