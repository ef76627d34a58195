import type { TableExhibit } from '../../models/exhibit';
import type { Clustering } from './fit';
import { clearestLines, departure, isUnseen, subgroupName } from './profile-exhibits';

/** In standard deviations: Cohen's "medium". */
const NOTABLE = 0.5;
const MOST_TRAITS = 3;

/** Each subgroup in a line of words. */
export function traitTable(fit: Clustering): TableExhibit[] {
  const { mixture } = fit.chosen;
  if (mixture.length === 1) return [];
  const lines = clearestLines(fit);
  const rows = mixture.map((cluster, k) => {
    const traits = lines
      .map((line) => ({ line, size: isUnseen(fit, k, line.j) ? 0 : departure(fit, k, line) }))
      .filter(({ size }) => Math.abs(size) >= NOTABLE)
      .sort((first, second) => Math.abs(second.size) - Math.abs(first.size))
      .slice(0, MOST_TRAITS)
      .map(({ line, size }) => {
        const [up, down] = line.isShare ? ['more often', 'less often'] : ['higher', 'lower'];
        return `${size > 0 ? up : down} “${line.label.replace(/ \*$/, '')}”`;
      });
    return [subgroupName(k), cluster.proportion, traits.join(', ') || 'near the average in every feature'];
  });
  return [
    {
      kind: 'table',
      title: 'What marks each subgroup',
      caption:
        'The features in which it lies furthest from all patients together, by half a standard deviation or more.',
      leading: true,
      columns: [
        { heading: 'Subgroup', format: 'text' },
        { heading: 'Share', format: 'percent' },
        { heading: 'Marked by', format: 'text' },
      ],
      rows,
    },
  ];
}
