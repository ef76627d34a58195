import type { TopLevelSpec } from 'vega-lite';

/** What the window and the report both draw. Plain data; every string is text, never markup. */

export interface TableBlock {
  kind: 'table';
  title: string;
  caption?: string;
  /** Neighbouring columns with the same `group` share a heading above their own. */
  columns: { heading: string; group?: string; align: 'left' | 'right' }[];
  /** Already formatted. */
  rows: string[][];
  footnote?: string;
}

export type Theme = 'light' | 'dark';

export interface ChartBlock {
  kind: 'chart';
  title: string;
  /** Also the chart's text alternative. */
  caption: string;
  /** Self-contained, and at most `CHART_WIDTH` wide. Reports use the light one. */
  specifications: Record<Theme, TopLevelSpec>;
}

/** In CSS pixels: the text width of the report's page. */
export const CHART_WIDTH = 680;

export type Block =
  | { kind: 'heading'; text: string }
  | { kind: 'paragraph'; text: string; style?: 'lead' | 'quiet' }
  | { kind: 'notices'; tone: 'warning' | 'information'; title: string; items: string[] }
  /** A few large figures in a row: { value: '418', label: 'rows' }. */
  | { kind: 'figures'; items: { value: string; label: string }[] }
  | { kind: 'facts'; items: { label: string; value: string }[] }
  | TableBlock
  | ChartBlock;

/** A block of notices, or none if there is nothing to say. */
export function notices(tone: 'warning' | 'information', title: string, items: readonly string[]): Block[] {
  return items.length > 0 ? [{ kind: 'notices', tone, title, items: [...items] }] : [];
}
