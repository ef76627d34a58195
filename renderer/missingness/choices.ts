import { isFactor } from '../../core/table/column';
import type { ColumnSummary, DatasetSummary } from '../../core/table/summary';
import { createStore, useStore } from '../state/store';

/** What the analyst has chosen in the Missingness step. Whatever is absent has its default. */
export interface Choices {
  tab?: string;
  group?: string;
  explained?: string;
  splitBy?: string;
  distributions?: string[];
  model?: string[];
}

const store = createStore<Choices & { table?: string }>({});

/** The choices outlast a visit to another step, but not the opening of another table. */
export function useChoices({ source }: DatasetSummary): [Choices, (change: Choices) => void] {
  const table = JSON.stringify([source.sha256, source.sheet]);
  const stored = useStore(store);
  const choices = stored.table === table ? stored : {};
  return [choices, (change) => store.set({ ...choices, ...change, table })];
}

export function missingIn({ missingCount, notApplicableCount }: ColumnSummary): number {
  return missingCount - notApplicableCount;
}

/** Those with most missing values first. */
export function withGaps({ columns }: DatasetSummary): ColumnSummary[] {
  return columns.filter((column) => missingIn(column) > 0).sort((a, b) => missingIn(b) - missingIn(a));
}

const GROUP_NAME = /(^|[^a-z])(site|cent(re|er)|hospital|inst|arm|trt|treatment|visit|wave|day)([^a-z]|$)/i;

/** A first column to group by: one named like a site, arm or visit, or else a date, or else any factor. */
export function likelyGroup({ columns }: DatasetSummary): ColumnSummary | undefined {
  return (
    columns.find(({ name }) => GROUP_NAME.test(name)) ??
    columns.find(({ type }) => type === 'date') ??
    columns.find(({ type }) => type === 'categorical') ??
    columns.find(isFactor)
  );
}
