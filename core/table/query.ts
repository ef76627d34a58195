import type { ColumnSettings, LayoutSettings } from './dataset';

/** A change to the read settings. Lists add to those already there; any other field replaces. */
export interface SettingsChange {
  layout?: LayoutSettings;
  columns?: ColumnSettings[];
}

/** Something about the file that Lacuna will not decide in silence. It may quote cells, so it never enters a report. */
export interface Query {
  /** Until a `question` is answered, its columns cannot be analysed. A `suggestion` can be ignored. */
  kind: 'question' | 'suggestion';
  /** Names the cause. */
  message: string;
  /** Empty where it is about the whole file. */
  columns: string[];
  /** The first few cells at issue; rows count from 1. */
  cells?: { row: number; text: string }[];
  answers: { label: string; change: SettingsChange }[];
  /** A cell's text for which the analyst may also type a value of their own. */
  replaceable?: string;
}
