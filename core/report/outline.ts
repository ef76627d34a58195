import type { Result } from '../analysis/result';
import { VERSION } from '../common/version';
import { listOf } from '../common/words';
import type { Profile } from '../profile/types';
import type { Dataset } from '../table/dataset';
import type { Block } from './document';
import { amountBlocks } from './sections/amount';
import { assumptionBlocks } from './sections/assumption';
import { checklistTable, type Coverage } from './sections/checklist';
import { contextOf, type Context } from './sections/context';
import { diagnosticBlocks } from './sections/diagnostics';
import { fixedText, type Draft, type DraftSection } from './sections/draft';
import { flowBlocks } from './sections/flow';
import { methodBlocks } from './sections/method';
import { questionBlocks } from './sections/question';
import { recordSectionBlocks } from './sections/records';
import { reproducibilityBlocks } from './sections/reproducibility';
import { resultSections, sensitivitySections } from './sections/results';
import { interpretationBlocks, summaryBlocks } from './sections/summary';
import { REPORT_SECTIONS, type ReportSettings, type SectionId } from './settings';

export interface ReportInput {
  dataset: Dataset;
  profile: Profile;
  results: readonly Result[];
  /** The results' numbers in the window, which skip those left out. By default 1, 2, 3. */
  numbers?: readonly number[];
  /** For each result, the `lacuna` command that repeats it. */
  commands?: readonly (string | undefined)[];
  /** For each result, why it no longer matches the data, as a sentence; undefined where it does. */
  stale?: readonly (string | undefined)[];
  /** For each result, what the analyst wrote about it. */
  notes?: readonly (string | undefined)[];
  settings?: Partial<ReportSettings>;
  date: Date;
}

export interface Section {
  title: string;
  startsPage?: boolean;
  blocks: Block[];
}

/** What a report says and in what order, whatever format it is then written in. */
export interface Outline {
  kind: string;
  title: string;
  byline: string;
  sections: Section[];
}

/** What a clinician reads. With no analysis, the amount missing is the finding and joins them. */
const MAIN_SECTIONS: SectionId[] = ['summary', 'results', 'sensitivity', 'interpretation', 'notes'];

const SUPPLEMENT: Section = {
  title: 'Supplement',
  startsPage: true,
  blocks: [
    { kind: 'paragraph', style: 'quiet', text: 'The rest is for a statistician or a reviewer who checks the work.' },
  ],
};

export function outlineReport(input: ReportInput): Outline {
  const context = contextOf(input);
  const { dataset, settings } = context;
  const day = input.date.toLocaleDateString('en-GB', { day: 'numeric', month: 'long', year: 'numeric' });
  const coverage: Coverage = { shown: new Set(), withheld: new Set() };

  const draft = (id: SectionId, title: string): DraftSection[] => {
    if (id === 'results') return resultSections(context);
    if (id === 'sensitivity') return sensitivitySections(context);
    const writers = {
      summary: summaryBlocks,
      question: questionBlocks,
      flow: flowBlocks,
      amount: amountBlocks,
      records: recordSectionBlocks,
      assumption: assumptionBlocks,
      method: methodBlocks,
      diagnostics: diagnosticBlocks,
      interpretation: interpretationBlocks,
      reproducibility: () => reproducibilityBlocks(context, day),
      notes: () => settings.notes.split(/\n\s*\n/).flatMap((note) => (note.trim() ? [fixedText(note.trim())] : [])),
      // The last section, so `coverage` is complete.
      checklist: () => [checklistTable(context, coverage)],
    };
    return [{ title, blocks: writers[id](context) }];
  };
  const isMain = ({ id }: { id: SectionId }): boolean =>
    MAIN_SECTIONS.includes(id) || (id === 'amount' && context.analyses.length === 0);
  const chosen = REPORT_SECTIONS.filter(({ id }) => settings.sections.includes(id));
  const isClosing = ({ id }: { id: SectionId }): number => Number(id === 'interpretation' || id === 'notes');
  const [main, supplement] = [
    chosen.filter(isMain).sort((first, second) => isClosing(first) - isClosing(second)),
    chosen.filter((section) => !isMain(section)),
  ].map((part) =>
    part
      .flatMap(({ id, title }) =>
        draft(id, title).map((one) => ({ ...one, blocks: release(one.blocks, context, coverage) })),
      )
      .filter(({ blocks }) => blocks.length > 0),
  );
  const sections = [...main, ...(main.length > 0 && supplement.length > 0 ? [SUPPLEMENT] : []), ...supplement];

  const title = settings.title.trim();
  const byline = [
    title && dataset.source.fileName,
    day,
    `Lacuna ${VERSION}`,
    context.threshold.active && `Counts under ${context.threshold.least} are hidden`,
  ];
  return {
    kind: 'Missing-data report',
    title: title || dataset.source.fileName,
    byline: byline.filter(Boolean).join(' · '),
    sections,
  };
}

/** The only way into a report: whatever is not cleared passes the screen for small counts. */
function release(drafts: Draft[], { screen }: Context, coverage: Coverage): Block[] {
  const withheld = new Set<string>();
  const blocks = drafts.flatMap(({ cleared, addresses = [], ...block }) => {
    if (block.kind === 'facts' && block.items.length === 0) return [];
    const shown = cleared ? screen.wording(block) : screen.block(block);
    for (const item of addresses) coverage[shown ? 'shown' : 'withheld'].add(item);
    if (block.kind === 'chart' && !shown) withheld.add(screen.text(block.title.replace(/, part \d+ of \d+$/, '')));
    return shown ?? [];
  });
  if (withheld.size === 0) return blocks;
  const titles = listOf(
    [...withheld].map((title) => `“${title}”`),
    'and',
    Infinity,
  );
  return [
    ...blocks,
    { kind: 'paragraph', style: 'quiet', text: `Withheld, since a chart could show a small count: ${titles}.` },
  ];
}
