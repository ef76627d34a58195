import { mean } from '../../compute/vector';
import type { PlotExhibit, TableExhibit } from '../../models/exhibit';
import { fillWithMeans } from '../../models/recovery';
import { columnLabel, isFactor, type Column } from '../../table/column';
import { imputationOf, type Imputation } from '../../table/filled-gaps';
import { describeModel, describeStart } from './candidates';
import { lowersCost, type Model } from './optimise';
import type { Settings } from './options';
import type { Run } from './runs';
import type { Choice } from './search';
import { hiddenErrors } from './validation';

export function candidateTable({ ranked, by, baseline }: Choice, { criterion }: Settings): TableExhibit[] {
  if (by === 'nothing') return [];
  const rows = ranked.map(({ model, start, score = 0 }, place): [string, string, number, string] => [
    describeModel(model),
    describeStart(start),
    score,
    place === 0 ? 'Chosen' : '',
  ]);
  if (baseline !== undefined) {
    const place = rows.findIndex(([, , score]) => score > baseline);
    rows.splice(place < 0 ? rows.length : place, 0, ['Mean or commonest level', '', baseline, 'Baseline']);
  }
  const error =
    criterion === 'mae'
      ? 'the mean absolute error on numbers, in SDs, plus the share of levels wrong'
      : 'the root of the mean squared error on numbers, in SDs, plus the share of levels wrong';
  return [
    {
      kind: 'table',
      title: 'Candidates, best first',
      caption:
        by === 'cost'
          ? 'The cost that each run ended with. The lowest is kept, though it need not be the most accurate.'
          : `All were scored on the same hidden values, by ${error}. Small differences are chance.`,
      columns: [
        { heading: 'Model', format: 'text' },
        { heading: 'Start', format: 'text' },
        { heading: by === 'cost' ? 'Final cost' : 'Validation error', format: 'number' },
        { heading: 'Note', format: 'text' },
      ],
      rows,
    },
  ];
}

export function errorTable(columns: readonly Column[], hidden: readonly Column[], guess: Imputation): TableExhibit[] {
  const means = imputationOf(hidden, fillWithMeans(hidden));
  const rows = columns.flatMap((column, place) => {
    if (isFactor(column) || hidden[place].missingCount === column.missingCount) return [];
    return [[columnLabel(column), ...[guess, means].map((fills) => mean(hiddenErrors(column, hidden[place], fills)))]];
  });
  if (rows.length === 0) return [];
  return [
    {
      kind: 'table',
      title: "Error in each column's own units",
      caption: 'How far an imputed number lay from the hidden one, on average.',
      columns: [
        { heading: 'Column', format: 'text' },
        { heading: 'This method', format: 'number' },
        { heading: 'Column mean', format: 'number' },
      ],
      rows,
    },
  ];
}

export function costTrace(model: Model, runs: readonly Run[]): PlotExhibit[] {
  if (runs.every(({ costs }) => costs.length < 2)) return [];
  return [
    {
      kind: 'plot',
      title: 'Cost trace',
      caption: lowersCost(model)
        ? 'The cost after each iteration, which cannot rise. It should level off.'
        : 'The cost after each iteration. For this model it need not fall, but it should level off.',
      countFree: true,
      trace: true,
      x: { title: 'Iteration', format: 'count' },
      y: { title: 'Cost' },
      series: runs.map(({ costs }, member) => ({
        name: runs.length > 1 ? `Table ${member + 1}` : 'Cost',
        mark: 'line and points',
        points: costs.map((y, index) => ({ x: index + 1, y })),
      })),
    },
  ];
}
