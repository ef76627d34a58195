import { countOf, formatCount, listOf } from '../common/words';
import type { GapKind } from '../table/column';
import type { Dataset } from '../table/dataset';
import { DEFAULT_MISSING_CODES, isMissingByDefault } from '../table/missing-codes';
import { settingsOfColumn } from '../table/settings';
import { summariseDataset, type ColumnSummary } from '../table/summary';
import type { Block, TableBlock } from './document';
import { quietParagraph } from './missingness/words';
import { ABSENT } from './numbers';

/** How the file's cells and rows became those that were analysed. */

/** Such as -9, -99, 88, 997 and 9999, or Stata's .a and Excel's #N/A. */
const CUSTOMARY_CODE = /^(?:-\d|-?(?:9+\d|88+|77+)|\.[a-z_]|#[A-Z/0]+[!?]?)$/i;

/** In a longer table, the columns that share a code and a reason share a line. */
const MOST_GAP_LINES = 30;
const MOST_NAMED = 4;

interface GapLine {
  names: Set<string>;
  /** The code and the reason. */
  cells: string[];
  /** Unknown, and not applicable. */
  counts: number[];
}

function summariesAsRead(dataset: Dataset): ColumnSummary[] {
  return summariseDataset({ ...dataset, columns: dataset.columnsAsRead ?? dataset.columns }).columns;
}

/** A text that only one cell has, such as an impossible weight or a clerk's remark, is that patient's and no code. */
function privateCodes({ gapKinds }: ColumnSummary, { missingCodes = [] }: Dataset['settings']): string[] {
  const isCode = (code: string): boolean =>
    isMissingByDefault(code) || CUSTOMARY_CODE.test(code) || missingCodes.includes(code);
  return gapKinds.filter(({ code, count }) => count === 1 && !isCode(code)).map(({ code }) => code);
}

/** Whether the settings, and so a command that repeats them, name a patient or quote one's cell. */
export function settingsQuoteCells(dataset: Dataset): boolean {
  const { settings, preparation = [] } = dataset;
  if (preparation.some(({ description, inFull = description }) => inFull !== description)) return true;
  if (settings.columns?.some(({ replacements }) => replacements?.length)) return true;
  const coded = (settings.columns ?? []).filter(
    (column) => column.missingCodes?.length || column.notApplicableCodes?.length,
  );
  const names = new Set(coded.map(({ name }) => name));
  return (
    names.size > 0 &&
    summariesAsRead(dataset).some((column) => names.has(column.name) && privateCodes(column, settings).length > 0)
  );
}

/** The codes that the settings count as missing, and those that they count as not applicable. */
export function codeFacts(dataset: Dataset): { label: string; value: string }[] {
  const { settings } = dataset;
  const quoted = (codes: readonly string[]): string[] => codes.filter(Boolean).map((code) => `“${code}”`);
  const named = new Set(settings.columns?.map(({ name }) => name));
  const columns = summariesAsRead(dataset).filter(({ name }) => named.has(name));
  const byColumn = (list: 'missingCodes' | 'notApplicableCodes', also: string): string[] =>
    columns.flatMap((column) => {
      const codes = settingsOfColumn({ columns: settings.columns }, column.name)[list] ?? [];
      const hidden = privateCodes(column, settings);
      const shown = codes.filter((code) => !hidden.some((other) => other === code || Number(other) === Number(code)));
      const others = shown.length < codes.length ? [countOf(codes.length - shown.length, 'single cell')] : [];
      const items = [...(shown.includes('') ? ['blank'] : []), ...quoted(shown), ...others];
      return items.length > 0 ? [`in ${column.name} ${also}${listOf(items, 'and', Infinity)}`] : [];
    });
  const everywhere = ['Blank', ...quoted([...DEFAULT_MISSING_CODES, ...(settings.missingCodes ?? [])])].join(', ');
  const notApplicable = byColumn('notApplicableCodes', '').join('; ');
  return [
    { label: 'Counted as missing', value: [everywhere, ...byColumn('missingCodes', 'also ')].join('; ') },
    { label: 'Not applicable', value: notApplicable.replace(/^i/, 'I') },
  ];
}

/** The stray cells that the analyst gave a value, and those that still have none. They are counted, never quoted. */
export function strayFacts(dataset: Dataset): { label: string; value: string }[] {
  const replaced = (dataset.columnsAsRead ?? dataset.columns).flatMap(({ name, replacedCount }) => {
    const texts = settingsOfColumn(dataset.settings, name).replacements?.length;
    if (!texts || replacedCount === 0) return [];
    return `${replacedCount ? countOf(replacedCount, 'cell') : countOf(texts, 'distinct entry', 'distinct entries')} in ${name}`;
  });
  const unread = summariesAsRead(dataset).flatMap(({ name, unreadCount }) =>
    unreadCount > 0 ? `${countOf(unreadCount, 'cell')} in ${name}` : [],
  );
  return [
    { label: 'Replaced by a chosen value', value: replaced.join('; ') },
    { label: 'Not yet read', value: unread.join('; ') },
  ];
}

/** The columns whose gaps say more than "blank" or "NA". */
export function gapTable(dataset: Dataset): TableBlock[] {
  const isTelling = ({ code, reason, notApplicable }: GapKind): boolean =>
    Boolean(reason || notApplicable) || !isMissingByDefault(code);
  const asRead = new Map(summariesAsRead(dataset).map((column) => [column.name, column]));
  // A made column repeats the gaps of its sources.
  const columns = summariseDataset(dataset).columns.filter(
    ({ name, gapKinds }) => asRead.has(name) && gapKinds.some(isTelling),
  );
  const linesOf = (some: ColumnSummary[]): GapLine[] => {
    const lines = new Map<string, GapLine>();
    for (const { name, gapKinds } of some) {
      const hidden = privateCodes(asRead.get(name)!, dataset.settings);
      for (const { code, reason, notApplicable, count } of gapKinds) {
        const cells = [hidden.includes(code) ? 'Single cells' : code ? `“${code}”` : 'Blank', reason ?? ABSENT];
        const line = lines.get(JSON.stringify(cells)) ?? { names: new Set<string>(), cells, counts: [0, 0] };
        line.names.add(name);
        line.counts[notApplicable ? 1 : 0] += count;
        lines.set(JSON.stringify(cells), line);
      }
    }
    return [...lines.values()];
  };
  const rowOf = (name: string, { cells, counts }: GapLine): string[] => [
    name,
    ...cells,
    ...counts.map((count) => (count > 0 ? formatCount(count) : ABSENT)),
  ];
  const each = columns.flatMap((column) =>
    linesOf([column]).map((line, at) => rowOf(at === 0 ? column.name : '', line)),
  );
  const rows =
    each.length <= MOST_GAP_LINES
      ? each
      : linesOf(columns).map((line) =>
          rowOf(line.names.size > MOST_NAMED ? countOf(line.names.size, 'column') : [...line.names].join(', '), line),
        );
  if (rows.length === 0) return [];
  return [
    {
      kind: 'table',
      title: 'Missing codes and their reasons',
      caption:
        `Cells${dataset.sourceRows ? ', in the rows kept' : ''}. An unknown value exists but was not recorded. ` +
        'One that is not applicable does not exist, and is never imputed.',
      columns: [
        { heading: 'Column', align: 'left' },
        { heading: 'Written as', align: 'left' },
        { heading: 'Reason', align: 'left' },
        { heading: 'Unknown', align: 'right' },
        { heading: 'Not applicable', align: 'right' },
      ],
      rows,
    },
  ];
}

/** Labels change no figure. Those of levels follow the table as text; those of columns are in the table of variables. */
export function preparationTable({ preparation = [], settings }: Dataset): Block[] {
  const isLabel = (position: number): boolean => settings.steps?.[position]?.do === 'relabel';
  const labels = preparation
    .flatMap(({ description }, position) => ('levelLabels' in (settings.steps?.[position] ?? {}) ? description : []))
    .join(' ');
  const rows = preparation.flatMap(({ description, rowsBefore, rowsAfter }, position) =>
    isLabel(position) ? [] : [[`${position + 1}. ${description}`, formatCount(rowsBefore), formatCount(rowsAfter)]],
  );
  const table: Block = {
    kind: 'table',
    title: 'Preparation',
    caption: 'The steps, in order. The rest of this report describes the data after the last of them.',
    columns: [
      { heading: 'Step', align: 'left' },
      { heading: 'Rows before', align: 'right' },
      { heading: 'Rows after', align: 'right' },
    ],
    rows,
  };
  return [...(rows.length > 0 ? [table] : []), ...(labels ? [quietParagraph(labels)] : [])];
}
