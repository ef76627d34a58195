import { outputColumn } from '../../models/row-outputs';
import type { Column } from '../../table/column';
import { expectRows, likeliest } from './likelihood';
import type { Mixture } from './mixture';
import { encodeSample, type Feature } from './sample';

export interface Classifier {
  features: Feature[];
  mixture: Mixture;
}

/** A row whose likeliest cluster has less than this probability is flagged. */
export const SURE = 0.8;

/** `.cluster`, counted from 1; its `.probability`; the flag `.uncertain`; then the probability of every cluster. */
export function membershipColumns(memberships: readonly Float64Array[]): Column[] {
  const { labels, certainty } = likeliest(memberships);
  const known = (of: (row: number) => number): Float64Array =>
    certainty.map((value, row) => (Number.isNaN(value) ? NaN : of(row)));
  return [
    outputColumn(
      '.cluster',
      known((row) => labels[row]),
      memberships.map((_, k) => String(k + 1)),
    ),
    outputColumn('.probability', certainty),
    outputColumn(
      '.uncertain',
      known((row) => Number(certainty[row] < SURE)),
    ),
    ...memberships.map((own, k) => outputColumn(`.probability${k + 1}`, own)),
  ];
}

/** One E-step. A row at a level that the fit never saw gets no cluster: a gap in its place would count as evidence. */
export function classifyRows({ features, mixture }: Classifier, columns: Column[]): Column[] {
  const sample = encodeSample(features, columns);
  const { memberships } = expectRows(sample, mixture);
  sample.values.forEach((values, j) =>
    values.forEach((value, row) => {
      if (Number.isNaN(value) && !Number.isNaN(columns[j].values[row])) for (const own of memberships) own[row] = NaN;
    }),
  );
  return membershipColumns(memberships);
}
