/** What the analyst decides about a report, and the plain declarations from which a form is drawn. */

/** In the order of a report of analyses: what was found, then from `question` on the supplement. */
export const REPORT_SECTIONS = [
  { id: 'summary', title: 'Summary', help: 'The findings, and a methods paragraph ready to paste.' },
  { id: 'results', title: 'Results', help: 'Each analysis and comparison, the primary first.' },
  { id: 'sensitivity', title: 'Sensitivity analysis', help: 'Tipping points.' },
  { id: 'interpretation', title: 'Interpretation', help: 'Your conclusions and limitations.' },
  { id: 'notes', title: 'Analyst’s notes', help: 'Printed only if there are any.' },
  { id: 'question', title: 'Question and plan', help: 'The model, and which analysis is primary.' },
  { id: 'flow', title: 'Flow of participants', help: 'Rows read, left out and used; missing codes.' },
  { id: 'amount', title: 'Amount and pattern', help: 'What is missing, where, and why.' },
  { id: 'records', title: 'Complete against incomplete rows', help: 'How they differ, and what predicts a gap.' },
  { id: 'assumption', title: 'Assumption', help: 'MCAR, MAR or MNAR, and what the data say.' },
  { id: 'method', title: 'Method', help: 'Reference, software and settings.' },
  { id: 'diagnostics', title: 'Diagnostics', help: 'Convergence, imputed values and automatic adjustments.' },
  { id: 'reproducibility', title: 'Reproducibility', help: 'Checksum, seeds, version and commands.' },
  { id: 'checklist', title: 'Checklist', help: 'Where each reporting item is addressed.' },
] as const;

export type SectionId = (typeof REPORT_SECTIONS)[number]['id'];

/** What only the analyst knows. Each is printed word for word in its section, or as "not stated" unless it is for trials only. */
export const REPORT_FIELDS = [
  { id: 'question', section: 'question', label: 'Research question', help: 'With the exposure of interest.' },
  {
    id: 'estimand',
    section: 'question',
    label: 'Estimand (trials)',
    help:
      'Population, treatment, endpoint, summary measure and the strategy for intercurrent events. ' +
      'Stopping treatment or dying is an event, not a missing value.',
  },
  {
    id: 'reasons',
    section: 'amount',
    label: 'Why values are missing',
    help: 'A full sentence or two: they also go into the methods paragraph.',
  },
  {
    id: 'plausibility',
    section: 'assumption',
    label: 'Why the assumption is plausible',
    help: 'From what you know of how the data were collected.',
  },
  {
    id: 'difference',
    section: 'results',
    label: 'Why the complete-case result differs',
    help: 'Where it leads to another conclusion.',
  },
  {
    id: 'shift',
    section: 'sensitivity',
    label: 'Whether such a shift is plausible',
    help: 'Could the missing values lie as far from the imputed ones as the tipping point?',
  },
  {
    id: 'conservative',
    section: 'sensitivity',
    label: 'Conservative analysis (trials)',
    help: 'Which analysis is unlikely to favour the new treatment, and why.',
  },
  {
    id: 'conclusions',
    section: 'interpretation',
    label: 'Conclusions',
    help: 'In light of the missing data and of clinical relevance.',
  },
  { id: 'limitations', section: 'interpretation', label: 'Limitations', help: 'What the gaps leave in doubt.' },
] as const satisfies readonly { id: string; section: SectionId; label: string; help: string }[];

export type FieldId = (typeof REPORT_FIELDS)[number]['id'];

export const TIMINGS = { planned: 'Planned', later: 'Added later' } as const;

export type Timing = keyof typeof TIMINGS;

export interface ReportSettings {
  /** Where empty, the file's name. */
  title: string;
  sections: SectionId[];
  /** Counts from 1 to one under this are hidden. 0 hides none. */
  hideCountsUnder: number;
  /** The name of the arm or exposure by which missing values are also counted. */
  groupBy?: string;
  /** The number of the primary analysis, as in `ReportInput.numbers`. */
  primary?: number;
  /** The numbers of the results that the analyst has unticked. */
  leftOut?: number[];
  /** By the analysis's number. One that is absent is "not stated". */
  timings: { analysis: number; timing: Timing }[];
  fields: Partial<Record<FieldId, string>>;
  notes: string;
}

export const DEFAULT_REPORT_SETTINGS: ReportSettings = {
  title: '',
  sections: REPORT_SECTIONS.map(({ id }) => id),
  hideCountsUnder: 0,
  timings: [],
  fields: {},
  notes: '',
};

export const LARGEST_THRESHOLD = 100;
