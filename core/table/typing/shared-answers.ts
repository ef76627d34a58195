import { formatCount } from '../../common/words';
import type { Query } from '../query';
import type { Answer } from './asking';
import { groupBy } from './group-by';

/** Where several columns raise the same matter, such as -99, the first of them offers to settle it in all. */
export function withSharedAnswers(queries: Query[]): Query[] {
  const keyOf = ({ change }: Answer): string => JSON.stringify({ ...change.columns![0], name: '' });
  const matterOf = ({ kind, answers }: Query): string => kind + answers.map(keyOf).join();
  const alike = groupBy(queries, matterOf);
  return queries.map((query) => {
    const group = alike.get(matterOf(query))!;
    // Whether 0 can be a true value is a matter for each column.
    const isZero = query.answers[0].change.columns![0].missingCodes?.[0] === '0';
    if (group.length < 2 || group[0] !== query || isZero) return query;
    const shared = query.answers.flatMap(({ label, change }, at): Answer[] => {
      if (change.columns![0].type) return [];
      const columns = group.flatMap(({ answers }) => answers[at].change.columns!);
      return [
        {
          label: `${label.replace(/ \(.*\)$/, '')}, in all ${formatCount(group.length)} such columns`,
          change: { columns },
        },
      ];
    });
    return { ...query, answers: [...query.answers, ...shared] };
  });
}
