import type { Result } from '../analysis/result';
import { VERSION } from '../common/version';
import { countOf } from '../common/words';
import { MECHANISMS, ROLES, type RoleId } from '../methods/vocabulary';
import { hasMissing } from '../profile/column-gaps';
import { compareRecords, completeCaseCost } from '../profile/complete-cases';
import type { Profile } from '../profile/types';
import type { Column } from '../table/column';
import type { Dataset } from '../table/dataset';
import { rowFlowTable, sourceBlocks, variableTable } from './data-blocks';
import type { Block } from './document';
import { mechanismEvidence } from './evidence';
import { headline } from './headline';
import { costBlocks, recordBlocks } from './missingness/complete-cases';
import { sentences } from './phrases';
import { REPORT_ROWS, profileBlocks } from './profile-blocks';
import { detailBlocks, findingBlocks } from './result-blocks';
import type { ReportSettings } from './settings';
import { amountParagraph, methodParagraph } from './summary';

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

/** A longer list of variables goes to the end, out of the reader's way. */
const MOST_VARIABLES_IN_TEXT = 50;

export function outlineReport(input: ReportInput): Outline {
  const { dataset, profile, results, date } = input;
  const variables = variableTable(dataset, profile);
  const appended = variables.rows.length > MOST_VARIABLES_IN_TEXT;
  const data: Block[] = [
    ...sourceBlocks(dataset),
    ...(results.length > 0 ? [rowFlowTable(results, numbersOf(input))] : []),
    ...(appended ? [] : [variables]),
  ];
  return {
    kind: 'Missing-data report',
    title: dataset.source.fileName,
    byline: `${formatDay(date)} · Lacuna ${VERSION}`,
    sections: [
      { title: 'Summary', blocks: summaryBlocks(input) },
      { title: 'The data', blocks: data },
      { title: 'What is missing', blocks: [...profileBlocks(profile), ...wholeRecordBlocks(input)] },
      ...results.map((result, index) => ({
        title: `${analysisName(index, input)}: ${result.method.title}`,
        startsPage: true,
        blocks: analysisBlocks(index, input),
      })),
      { title: 'Reproducibility', blocks: reproducibilityBlocks(input) },
      ...(appended ? [{ title: 'Appendix', startsPage: true, blocks: [variables] }] : []),
    ],
  };
}

function formatDay(date: Date): string {
  return date.toLocaleDateString('en-GB', { day: 'numeric', month: 'long', year: 'numeric' });
}

/** None where there is only a first analysis. */
function numbersOf({ results, numbers = results.map((_, index) => index + 1) }: ReportInput): readonly number[] {
  return numbers.some((number) => number > 1) ? numbers : [];
}

function analysisName(index: number, input: ReportInput): string {
  return `Analysis ${numbersOf(input)[index] ?? ''}`.trim();
}

function summaryBlocks(input: ReportInput): Block[] {
  const { profile, results } = input;
  const analyses = results.flatMap((result, index): Block[] => {
    const { warnings, method } = result;
    const finding = sentences(
      headline(result),
      method.standing === 'exploratory' && 'The method is exploratory.',
      warnings.length > 0 &&
        `See the ${warnings.length > 1 ? countOf(warnings.length, 'warning') : 'warning'} beside the results.`,
    );
    const heading: Block[] =
      results.length > 1 ? [{ kind: 'heading', text: `${analysisName(index, input)}: ${method.title}` }] : [];
    return [...heading, { kind: 'paragraph', text: methodParagraph(result) }, { kind: 'paragraph', text: finding }];
  });
  return [{ kind: 'paragraph', text: amountParagraph(profile) }, ...analyses];
}

function columnsNamed({ columns }: Dataset, names: readonly string[]): Column[] {
  const wanted = new Set(names);
  return columns.filter(({ name }) => wanted.has(name));
}

/** With an analysis, the comparison that matters is the one for its columns. */
function wholeRecordBlocks({ dataset, profile, results }: ReportInput): Block[] {
  if (results.length > 0) return [];
  const columns = columnsNamed(
    dataset,
    profile.columns.map(({ name }) => name),
  );
  return recordBlocks(compareRecords(columns), REPORT_ROWS);
}

/** For the columns of the model, and only once for analyses that share them. */
function completeCaseBlocks(index: number, input: ReportInput): Block[] {
  const models = input.results.map(({ plan }) =>
    columnsNamed(input.dataset, Object.values({ ...plan.roles, auxiliary: [] }).flat()),
  );
  const columns = models[index];
  if (!columns.some(hasMissing)) return [];
  const first = models.findIndex(
    (other) => other.length === columns.length && other.every((column, j) => column === columns[j]),
  );
  const same: Block = { kind: 'paragraph', text: `The columns are the same as in ${analysisName(first, input)}.` };
  return [
    { kind: 'heading', text: 'Complete and incomplete rows' },
    ...(first < index ? [same] : costBlocks(completeCaseCost(columns), REPORT_ROWS)),
  ];
}

function analysisBlocks(index: number, input: ReportInput): Block[] {
  const [result, profile] = [input.results[index], input.profile];
  const { mechanism } = result.plan;
  const { title, name, meaning } = MECHANISMS[mechanism];
  // As it stands, the meaning and the example after its colon would read as facts about this study.
  const assumed = meaning[0].toLowerCase() + meaning.slice(1).replace(/: (.*)\.$/, ' (for example, $1).');
  return [
    { kind: 'heading', text: 'Assumption' },
    { kind: 'paragraph', text: `${title} (${name}): the analysis assumes that ${assumed}` },
    { kind: 'paragraph', text: mechanismEvidence(profile)[mechanism] },
    { kind: 'heading', text: 'Method' },
    { kind: 'paragraph', text: result.account },
    { kind: 'heading', text: 'Results' },
    ...findingBlocks(result),
    ...completeCaseBlocks(index, input),
    { kind: 'heading', text: 'Details of the fit' },
    ...detailBlocks(result),
  ];
}

function reproducibilityBlocks(input: ReportInput): Block[] {
  const { dataset, results } = input;
  const text = sentences(
    `This report was written by Lacuna ${VERSION} from ${dataset.source.fileName}. It holds summaries only, and no patient’s row.`,
    results.length > 0 &&
      'To repeat an analysis, open the file with the checksum, column types, missing codes and steps given under “The data”, and choose as follows.',
  );
  const items = results.map((result, index) => ({ label: analysisName(index, input), value: describePlan(result) }));
  return [{ kind: 'paragraph', text }, ...(items.length > 0 ? [{ kind: 'facts' as const, items }] : [])];
}

function describePlan({ plan, method }: Result): string {
  const roles = (Object.entries(plan.roles) as [RoleId, string[]][])
    .filter(([, names]) => names.length > 0)
    .map(([role, names]) => `${ROLES[role].label}: ${names.join(', ')}.`);
  const changed = Object.entries(method.options).flatMap(([name, option]) => {
    const value = plan.options[name] ?? option.default;
    return value === option.default ? [] : [`${name} = ${value}`];
  });
  return sentences(
    `${method.title} under ${MECHANISMS[plan.mechanism].name}.`,
    ...roles,
    `Options: ${changed.length > 0 ? `${changed.join(', ')}, otherwise ` : ''}the defaults.`,
    `Seed: ${plan.seed}.`,
  );
}
