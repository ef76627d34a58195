import { Refusal } from '../../core/common/refusal';
import { notices, type Block } from '../../core/report/document';
import type { Dataset } from '../../core/table/dataset';
import type { Query } from '../../core/table/query';
import { readFlags, shellLine } from './read-flags';

/** The command cannot ask, so it gives each of the reader's queries with the flags that answer it. */

type Reading = Pick<Dataset, 'warnings' | 'queries'>;

function answersOf({ answers, columns, replaceable }: Query): { label: string; flags: string[] }[] {
  const listed = answers.map(({ label, change }) => ({ label, flags: readFlags(change) }));
  if (replaceable === undefined) return listed;
  const own = { name: columns[0], replacements: [{ text: replaceable, value: 'VALUE' }] };
  return [...listed, { label: 'Read it as a value of your own', flags: readFlags({ columns: [own] }) }];
}

function queryText(query: Query): string {
  const answers = answersOf(query).map(({ label, flags }) => `\n${label}: ${shellLine(flags)}`);
  return query.message + answers.join('');
}

function plainWarnings({ warnings, queries = [] }: Reading): string[] {
  return warnings.filter((warning) => !queries.some(({ message }) => warning.includes(message)));
}

export function readingWarnings(reading: Reading): string[] {
  return [...plainWarnings(reading), ...(reading.queries ?? []).map(queryText)];
}

export function queriesJson({ queries = [] }: Reading): object[] {
  return queries.map((query) => ({
    kind: query.kind,
    message: query.message,
    columns: query.columns,
    answers: answersOf(query),
  }));
}

/** What the analyst should see before the answer. */
export function readingBlocks(dataset: Dataset): Block[] {
  const { queries = [], preparation = [] } = dataset;
  const texts = (wanted: Query['kind']): string[] => queries.filter(({ kind }) => kind === wanted).map(queryText);
  return [
    ...notices('warning', 'Questions about the file', texts('question')),
    ...notices('warning', 'On reading the file', plainWarnings(dataset)),
    ...notices('information', 'Suggestions', texts('suggestion')),
    ...notices(
      'information',
      'Preparation',
      preparation.map(({ description }) => description),
    ),
  ];
}

/** If `work` is refused, adds how to answer the questions that bear on it. */
export async function withAnswers<Value>(
  { queries = [] }: Reading,
  work: () => Value | Promise<Value>,
): Promise<Value> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const open = queries.filter(
      ({ kind, columns }) =>
        kind === 'question' && (columns.length === 0 || columns.some((name) => error.columns.includes(name))),
    );
    const texts = open.map((query) => queryText(query).replaceAll('\n', '\n  '));
    const [only] = open;
    const added =
      open.length === 1 && error.message.includes(only.message)
        ? texts[0].slice(only.message.length)
        : texts.map((text) => `\n${text}`).join('');
    throw new Refusal(error.message + added, error.columns);
  }
}
