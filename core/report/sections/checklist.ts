import { REPORT_SECTIONS, type FieldId, type SectionId } from '../settings';
import { isKind, unreported, type Context } from './context';
import { NOT_STATED, stated, type Draft } from './draft';
import { comparedWithCompleteCases } from './results';
import { isSummarised } from './summary';

const NOT_DONE = 'Not done';
const NOT_APPLICABLE = 'Does not apply';

interface Item {
  text: string;
  section: SectionId;
  source?: string;
  /** Of an item that only the analyst can answer. */
  isStated?(context: Context): boolean;
  applies?(context: Context): boolean;
  /** Where no block addresses it. By default, "Not done". */
  otherwise?: string;
}

const field =
  (...ids: FieldId[]) =>
  ({ settings }: Context): boolean =>
    ids.every((id) => stated(settings, id));
const analysed = ({ analyses }: Context): boolean => analyses.length > 0;
const hasGaps = ({ profile }: Context): boolean => profile.missingCells > 0;
const hasModel = ({ fits }: Context): boolean => fits.some(({ result }) => result.model);
const imputes = ({ fits }: Context): boolean =>
  fits.some(({ result }) => result.plan.method === 'mice' || result.estimates.some(({ fmi }) => fmi !== undefined));
const iterates = ({ fits }: Context): boolean => fits.some(({ result }) => result.plan.method !== 'complete-case');

// prettier-ignore
const ITEMS = {
  question: { text: 'Research question and exposure', section: 'question', source: 'TARMOS', isStated: field('question') },
  model: { text: 'Outcome, covariates, model and quantity estimated', section: 'question', source: 'TARMOS', applies: analysed },
  primary: {
    text: 'Which analysis is primary', section: 'question', source: 'TARMOS, EMA', applies: analysed,
    isStated: ({ analyses }) => analyses.some(({ isPrimary }) => isPrimary),
  },
  timing: {
    text: 'Whether each was planned or added later', section: 'question', source: 'TARMOS, EMA', applies: analysed,
    isStated: ({ analyses, settings }) =>
      analyses.every(({ number }) => settings.timings.some(({ analysis }) => analysis === number)),
  },
  estimand: { text: 'Trials: the estimand', section: 'question', source: 'ICH E9(R1)', applies: analysed, isStated: field('estimand') },
  'all analyses': {
    text: 'Every analysis kept in the study', section: 'question', source: 'TARMOS',
    applies: (context) => analysed(context) || unreported(context).length > 0,
  },
  flow: { text: 'Rows read, excluded, used and complete', section: 'flow', source: 'STROBE 13' },
  codes: { text: 'Codes treated as missing; preparation', section: 'flow', source: 'TRIPOD' },
  amount: { text: 'Number missing for each variable', section: 'amount', source: 'STROBE 14b' },
  groups: { text: 'The same by arm or exposure', section: 'amount', source: 'van Buuren', applies: hasGaps },
  patterns: { text: 'Commonest patterns', section: 'amount', source: 'van Buuren', applies: hasGaps },
  reasons: { text: 'Reasons for missing values', section: 'amount', source: 'STROBE 12c', applies: hasGaps, isStated: field('reasons') },
  records: { text: 'Complete and incomplete rows side by side', section: 'records', source: 'van Buuren', applies: hasGaps },
  predictors: { text: 'What predicts being missing', section: 'records', applies: hasGaps },
  assumption: { text: 'The assumption, in words', section: 'assumption', source: 'STROBE 12c', applies: analysed },
  plausibility: { text: 'Why it is plausible', section: 'assumption', source: 'van Buuren', applies: analysed, isStated: field('plausibility') },
  'complete-case validity': {
    text: 'Whether complete cases would do', section: 'assumption', source: 'TARMOS',
    applies: (context) => hasGaps(context) && hasModel(context),
  },
  'limits of tests': { text: 'What a test can and cannot show', section: 'assumption', applies: hasGaps },
  method: { text: 'Method, reference, software and settings', section: 'method', source: 'STROBE 12c', applies: analysed },
  imputation: { text: 'Imputation: number, variables, models, pooling', section: 'method', source: 'Sterne', applies: imputes },
  'other models': { text: 'Other methods: model and standard errors', section: 'method', otherwise: NOT_APPLICABLE },
  convergence: { text: 'Convergence', section: 'diagnostics', source: 'van Buuren', applies: iterates, otherwise: 'Not shown' },
  'imputed values': { text: 'Observed against imputed values', section: 'diagnostics', source: 'van Buuren', applies: imputes, otherwise: 'Not shown' },
  information: { text: 'Missing information and Monte Carlo error', section: 'diagnostics', otherwise: NOT_APPLICABLE },
  adjustments: { text: 'Automatic adjustments', section: 'diagnostics', applies: analysed },
  estimates: { text: 'Estimates and rows used', section: 'results', applies: hasModel },
  'beside complete cases': {
    text: 'The complete-case result beside them', section: 'results', source: 'van Buuren',
    applies: (context) => hasModel(context) && iterates(context),
  },
  difference: {
    text: 'Why the two differ, if they do', section: 'results', source: 'van Buuren', isStated: field('difference'),
    applies: (context) => comparedWithCompleteCases(context) !== undefined,
  },
  prediction: { text: 'Prediction: discrimination and calibration', section: 'results', source: 'TRIPOD+AI 23a', applies: hasModel },
  'tipping point': { text: 'Estimates over a range of shifts; tipping point', section: 'sensitivity', source: 'TARMOS, ICH E9(R1)', applies: analysed },
  shift: {
    text: 'Whether that shift is plausible', section: 'sensitivity', isStated: field('shift'),
    applies: ({ analyses }) => analyses.some((analysis) => isKind(analysis, 'sensitivity')),
  },
  conservative: { text: 'Trials: a conservative analysis', section: 'sensitivity', source: 'EMA', applies: analysed, isStated: field('conservative') },
  conclusions: { text: 'Conclusions', section: 'interpretation', source: 'TARMOS', isStated: field('conclusions') },
  limitations: { text: 'Limitations', section: 'interpretation', source: 'TARMOS', isStated: field('limitations') },
  provenance: { text: 'File, checksum, version and date', section: 'reproducibility' },
  commands: { text: 'Seed and command for each analysis', section: 'reproducibility', applies: analysed, otherwise: 'Not all shown' },
} satisfies Record<string, Item>;

export type ItemId = keyof typeof ITEMS;

/** The items that the report's blocks address, and those whose blocks were withheld. */
export interface Coverage {
  shown: Set<ItemId>;
  withheld: Set<ItemId>;
}

/** Judged from what was printed, so that it cannot claim what the report lacks. */
export function checklistTable(context: Context, { shown, withheld }: Coverage): Draft {
  const sectionOf = (id: ItemId, { section }: Item): SectionId =>
    (id === 'question' || id === 'conclusions') && isSummarised(context, id) ? 'summary' : section;
  const statusOf = (id: ItemId, item: Item): string => {
    if (item.applies?.(context) === false) return NOT_APPLICABLE;
    if (!context.settings.sections.includes(sectionOf(id, item))) return 'Left out';
    if (id === 'all analyses' && unreported(context).length > 0) return 'Some left out';
    if (item.isStated) return item.isStated(context) ? 'Addressed' : NOT_STATED;
    if (withheld.has(id)) return shown.has(id) ? 'Partly withheld' : 'Withheld';
    return shown.has(id) ? 'Addressed' : (item.otherwise ?? NOT_DONE);
  };
  const rows = (Object.entries(ITEMS) as [ItemId, Item][]).map(([id, item]) => [
    item.text,
    item.source ?? '',
    REPORT_SECTIONS.find((section) => section.id === sectionOf(id, item))!.title,
    statusOf(id, item),
  ]);
  const inapplicable = rows.filter((row) => row.at(-1) === NOT_APPLICABLE);
  return {
    kind: 'table',
    title: 'Where each item is addressed',
    caption:
      '“Addressed” means that the report has something on the item, not that it is adequate. “Not stated” awaits the ' +
      'analyst; “left out” is in a section that was not chosen.',
    columns: ['Item', 'Asked for by', 'Section', 'Status'].map((heading) => ({ heading, align: 'left' })),
    rows: rows.filter((row) => !inapplicable.includes(row)),
    footnote:
      (inapplicable.length > 0 ? `${NOT_APPLICABLE}: ${inapplicable.map(([text]) => `“${text}”`).join(', ')}. ` : '') +
      'Sterne: BMJ (2009). TARMOS: Lee and others, Journal of Clinical Epidemiology (2021). van Buuren: Flexible ' +
      'Imputation of Missing Data (2018). EMA: its guideline on missing data in confirmatory trials.',
    cleared: true,
  };
}
