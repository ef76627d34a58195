import type { Application } from '../analysis/apply';
import { countOf, formatCount, formatSignificant, quotedList } from '../common/words';
import type { ModelDescription } from '../models/findings';
import type { OutputColumn, RowTable } from '../table/write/row-table';
import { notices, type Block, type TableBlock } from './document';

/** What an export of rows will hold. For the window and the terminal, never for a report. */

const PREVIEW = { rows: 6, columns: 14 };

/** What the analyst would not guess from opening the file. */
export function rowNotes({ columns, imputationCount }: RowTable, model?: ModelDescription): string[] {
  const filled = columns.filter(({ origin }) => origin === 'filled').map(({ name }) => name);
  const added = columns.filter(({ origin }) => origin === 'added');
  const notes = added.flatMap(({ name, givenName = name }) => {
    const meaning = meaningOf(givenName, model);
    return [
      ...(name === givenName ? [] : [`The file has its own "${givenName}", so the new one is called "${name}".`]),
      ...(meaning ? [`"${name}" is ${meaning}.`] : []),
    ];
  });
  if (filled.length > 0) notes.push(`The gaps in ${quotedList(filled)} are filled with estimates.`);
  if (added.some(({ givenName = '' }) => givenName.startsWith('.member1.'))) {
    notes.push(
      'The ".member" columns are the tables of a prediction ensemble, and the gaps hold their mean or commonest level. ' +
        "Average predictions over the tables; do not pool them by Rubin's rules.",
    );
  }
  if (imputationCount > 0) {
    notes.push(
      `The original rows come first, then the same rows for each of ${countOf(imputationCount, 'imputation')}.`,
    );
  }
  return added.length + filled.length > 0 ? notes : ['This method adds nothing to the rows.'];
}

function meaningOf(name: string, model?: ModelDescription): string | undefined {
  const isRisk = model?.effect === 'odds ratio';
  const meanings = new Map([
    ['.prediction', model && `the predicted ${isRisk ? 'probability' : 'mean'} of “${model.outcome}”`],
    ['.sd', 'the standard deviation of the outcome around that prediction'],
    ['.lower', `the start of a 95% range for ${isRisk ? 'the risk, were the gaps measured' : 'the outcome'}`],
    ['.upper', 'its end. The range leaves out the uncertainty of the coefficients'],
    ['.flagged', 'whether the risk is above the threshold'],
    ['.filled', 'the number of predictors that the row lacks'],
    ['.weight', 'how many rows this one stands for'],
    ['.misfit', 'how much of the row’s outcome the search set aside'],
    ['.cluster', 'the most probable subgroup'],
    ['.probability', 'the probability of that subgroup; the numbered columns give it for each'],
    ['.uncertain', '1 where that probability is low'],
  ]);
  return meanings.get(name);
}

/** `used` names the columns of the analysis. */
export function exportBlocks(table: RowTable, used: readonly string[], model?: ModelDescription): Block[] {
  return [previewTable(table, used), ...notices('information', 'What is added', rowNotes(table, model))];
}

export function applicationBlocks(applied: Application, used: readonly string[], model?: ModelDescription): Block[] {
  const { table, rowsWithGaps, treatedAsMissing, warnings } = applied;
  const rows = (count: number, kind = ''): { value: string; label: string } => ({
    value: formatCount(count),
    label: `${count === 1 ? 'row' : 'rows'}${kind}`,
  });
  return [
    { kind: 'figures', items: [rows(table.rowCount), rows(rowsWithGaps, ' with gaps in the model’s columns')] },
    ...notices('warning', 'Treated as missing', treatedAsMissing),
    ...notices('warning', 'Read with care', warnings),
    ...exportBlocks(table, used, model),
  ];
}

/** The first column, which mostly names the patient, then what is added, then the columns of the analysis. */
function previewTable({ columns, rowCount }: RowTable, used: readonly string[]): TableBlock {
  const shown = [
    ...new Set([
      columns[0],
      ...columns.filter(({ origin }) => origin === 'added'),
      ...columns.filter(({ name }) => used.includes(name)),
    ]),
  ].slice(0, PREVIEW.columns);
  const rows = Array.from({ length: Math.min(rowCount, PREVIEW.rows) }, (_, row) => row);
  return {
    kind: 'table',
    title: 'Preview',
    caption: `The saved file will have ${countOf(rowCount, 'row')} and ${countOf(columns.length, 'column')}, unrounded.`,
    columns: shown.map(({ name }, position) => ({ heading: name, align: position === 0 ? 'left' : 'right' })),
    rows: rows.map((row) => shown.map((column) => previewText(column, row))),
  };
}

function previewText(column: OutputColumn, row: number): string {
  const cell = column.cell(row) ?? '';
  if (typeof cell === 'object') return cell.spelling;
  if (typeof cell === 'string') return cell.length > 30 ? `${cell.slice(0, 29)}…` : cell;
  if (column.givenName?.startsWith('.probability')) return cell.toFixed(3);
  const isLong = column.origin === 'added' || String(cell).length > 8;
  return isLong && !Number.isInteger(cell) ? formatSignificant(cell) : String(cell);
}
