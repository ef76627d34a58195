import type { Block } from '../document';
import { REPORT_FIELDS, type FieldId, type ReportSettings } from '../settings';
import type { ItemId } from './checklist';

/** A block on its way into a report. */
export type Draft = Block & {
  /**
   * Passes the screen for small counts, because it holds the analyst's words, or no count, or counts that have been
   * through the `Threshold`. The title, caption and headings of a table or chart are screened even so.
   */
  cleared?: boolean;
  /** The items of the checklist that it addresses. */
  addresses?: ItemId[];
};

export interface DraftSection {
  title: string;
  blocks: Draft[];
}

export const NOT_STATED = 'Not stated';

/** Most studies are no trial, so only the checklist says that these are empty. */
const FOR_TRIALS: FieldId[] = ['estimand', 'conservative'];

export function cleared(blocks: Draft[]): Draft[] {
  return blocks.map((block) => ({ ...block, cleared: true }));
}

export function addressing(item: ItemId, blocks: Draft[]): Draft[] {
  return blocks.map((block) => ({ ...block, addresses: [...(block.addresses ?? []), item] }));
}

export function heading(text: string): Draft {
  return { kind: 'heading', text, cleared: true };
}

/** A paragraph that holds no count of patients. */
export function fixedText(text: string, style?: 'lead' | 'quiet'): Draft {
  return { kind: 'paragraph', text, style, cleared: true };
}

export function stated({ fields }: ReportSettings, id: FieldId): string | undefined {
  return fields[id]?.trim() || undefined;
}

/** The analyst's own words, or that there are none. */
export function fieldFacts(settings: ReportSettings, ...ids: FieldId[]): Draft {
  const isShown = (id: FieldId): boolean => ids.includes(id) && !(FOR_TRIALS.includes(id) && !stated(settings, id));
  const items = REPORT_FIELDS.filter(({ id }) => isShown(id)).map(({ id, label }) => ({
    label,
    value: stated(settings, id) ?? NOT_STATED,
  }));
  return { kind: 'facts', items, cleared: true };
}
