import { Refusal } from '../../common/refusal';
import { countOf, formatCount, quotedList } from '../../common/words';
import { isBlank, type RawColumn, type RawTable } from '../raw-table';
import { Branching } from './branching';
import { answerAt, declare, describeColumns, unlistedCells, type DescribedColumn } from './described-column';
import { ExportRows } from './export-rows';
import { readFields, type DictionaryFile, type Field } from './fields';
import { matchColumns } from './match-columns';
import { recognise } from './recognise';
import { isSystemColumn, STATUS, variablesOf } from './variables';

const MOST_NAMED = 5;

/** Adds to a REDCap export what its dictionary says. Without one, says that one can be added. */
export function applyDictionary(raw: RawTable, dictionary: DictionaryFile | undefined): RawTable {
  if (!dictionary) {
    const advice = recognise(raw);
    return advice ? { ...raw, warnings: [...raw.warnings, advice] } : raw;
  }
  const fields = readFields(dictionary);
  const { described, warnings } = matchDictionary(raw, fields, dictionary.fileName);
  // The first field of a project is always the record's identifier.
  const record = described.find(({ variable }) => variable.field === fields[0])?.raw;
  const rows = new ExportRows(raw, described, record);
  const branching = new Branching(described, rows, raw.rowCount);

  const replacements = new Map<RawColumn, RawColumn>();
  const answeredWhileHidden: string[] = [];
  for (const [field, columns] of byField(described)) {
    const hidden = branching.hiddenRows(field);
    const skipped = hidden?.map((isHidden, row) =>
      Number(isHidden && !columns.some((column) => isAnswered(column, row))),
    );
    if (hidden?.some((isHidden, row) => isHidden !== skipped![row])) answeredWhileHidden.push(field.name);
    const notApplicable = [
      ...(field === fields[0] ? [] : rows.absencesOf(field.form)),
      ...(skipped?.includes(1) ? [{ rows: skipped, reason: `Asked only if ${field.logic.replace(/\s+/g, ' ')}` }] : []),
    ];
    for (const column of columns) {
      const declared = declare(column, column.raw === record);
      const cells = field.type === 'checkbox' && skipped ? withBlanks(declared, skipped) : declared;
      replacements.set(column.raw, { ...cells, declared: { ...declared.declared, notApplicable } });
    }
  }

  warnings.push(...logicWarnings(branching.unreadable, answeredWhileHidden));
  if (rows.event) {
    warnings.push(
      'A dictionary does not say which forms each event has. Where no record has anything in a form at an event, ' +
        'its blanks there count as not applicable.',
    );
  }
  if (described.some(({ variable }) => variable.field.type === 'checkbox')) {
    warnings.push(
      'An unticked checkbox is read as No, or as not applicable where its question was hidden. ' +
        'REDCap exports a checkbox question that nobody answered in the same way.',
    );
  }
  const columns = raw.columns.map((column) => replacements.get(column) ?? column);
  return { ...raw, columns, warnings: [...raw.warnings, ...warnings] };
}

function matchDictionary(
  { columns }: RawTable,
  fields: readonly Field[],
  fileName: string,
): { described: DescribedColumn[]; warnings: string[] } {
  const known = new Set(fields.flatMap(({ name, label }) => [name, label]));
  const asked = columns.filter(({ name }) => known.has(name) || !isSystemColumn(name));
  const variables = matchColumns(
    asked.map(({ name }) => name),
    variablesOf(fields),
  );
  const described = describeColumns(
    variables.flatMap((variable, at) => (variable ? [{ raw: asked[at], variable }] : [])),
  );
  const unknown = asked.filter((_, at) => !variables[at]).map(({ name }) => name);
  const coded = described.filter(
    ({ variable, choiceOfCell }) => choiceOfCell.size > 0 && variable.field.type !== STATUS,
  );
  const misfits = coded.filter((column) => unlistedCells(column).length > 0).map(({ raw }) => raw.name);

  const mismatch = (fact: string): Refusal =>
    new Refusal(
      `${fileName} does not match this file: ${fact}. Choose the dictionary of the project that it came from.`,
    );
  if (described.length <= unknown.length) {
    throw mismatch(`it describes ${formatCount(described.length)} of ${countOf(asked.length, 'column')}`);
  }
  if (misfits.length > Math.max(1, coded.length / 2)) throw mismatch(`its choices do not cover ${quotedList(misfits)}`);

  const warnings = [`The REDCap dictionary ${fileName} describes ${countOf(described.length, 'column')}.`];
  const advice = 'Check that the dictionary is as recent as the export.';
  if (unknown.length > 0) warnings.push(`No single field of the dictionary matches ${quotedList(unknown)}. ${advice}`);
  if (misfits.length > 0) warnings.push(`The dictionary's choices do not cover ${quotedList(misfits)}. ${advice}`);
  return { described, warnings };
}

/** A checkbox field has a column for each box. */
function byField(columns: readonly DescribedColumn[]): Map<Field, DescribedColumn[]> {
  const groups = new Map<Field, DescribedColumn[]>();
  for (const column of columns)
    groups.set(column.variable.field, [...(groups.get(column.variable.field) ?? []), column]);
  return groups;
}

/** REDCap exports the boxes of a hidden question as unticked, not as blank. */
function isAnswered(column: DescribedColumn, row: number): boolean {
  return !isBlank(column.raw, row) && !(column.variable.field.type === 'checkbox' && answerAt(column, row) === '0');
}

function withBlanks(column: RawColumn, rows: Uint8Array): RawColumn {
  const numbers = column.numbers.map((value, row) => (rows[row] ? NaN : value));
  return { ...column, numbers, marks: column.marks.map((mark, row) => (rows[row] ? 0 : mark)) };
}

function logicWarnings(unreadable: Map<Field, string>, answeredWhileHidden: string[]): string[] {
  const warnings = [...unreadable]
    .slice(0, MOST_NAMED)
    .map(([{ name }, cause]) => `The branching logic of "${name}" ${cause}, so Lacuna counts its blanks as missing.`);
  const others = [...unreadable.keys()].slice(MOST_NAMED).map(({ name }) => name);
  if (others.length > 0) warnings.push(`Nor could the branching logic of ${quotedList(others)} be followed.`);
  if (answeredWhileHidden.length > 0) {
    warnings.push(
      `Some rows answer ${quotedList(answeredWhileHidden)} though branching logic hides the question. Those answers are kept.`,
    );
  }
  return warnings;
}
