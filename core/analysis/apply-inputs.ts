import { Refusal } from '../common/refusal';
import { countOf, formatCount, formatSignificant, listOf, quotedList } from '../common/words';
import type { ModelInput } from '../models/findings';
import { isWord, nameCells, readCells, rowsWhere, type Cells } from '../table/cells';
import { isFactor, isNotApplicable, type Column } from '../table/column';
import type { ColumnSettings } from '../table/dataset';
import { isCount } from '../table/infer-type';
import { spelledLevels } from '../table/levels';
import { numberIn } from '../table/notation';
import { isDigitCode, parseNumber } from '../table/numbers';
import type { RawColumn, RawTable } from '../table/raw-table';
import { conventionsOf, type Conventions } from '../table/typing/conventions';
import { gapsOf } from '../table/typing/gaps';
import { remarkOnNumbers } from '../table/typing/notation-remarks';
import { foldSpelling } from '../table/typing/spelling';

/** A column that the model needs, with what the study file says about reading it. */
export interface ExpectedInput extends ModelInput {
  /** From `settingsOfColumn`. */
  settings: ColumnSettings;
  /** Of a number: the least and the greatest in the study file. */
  range?: [number, number];
}

export interface AlignedInput {
  /** With the model's type and levels. What the model does not know is missing. */
  column: Column;
  /** An absent column or new levels: what was found, and how to put it right in the file. */
  unknown?: { finding: string; remedy: string };
  warnings: string[];
}

/** Reads one of the model's inputs from another file. The model's type decides: one row cannot show a type. */
export function alignInput(table: RawTable, input: ExpectedInput): AlignedInput {
  const raw = table.columns.find(({ name }) => name === input.name);
  if (!raw) return absentInput(table, input);
  const file = conventionsOf(table);
  const cells = readInput(raw, input, file);
  const aligned = isFactor(input) ? alignLevels(cells, input) : alignNumbers(cells, input, file);
  const gaps = gapsOf(cells);
  if (!gaps) return aligned;
  // A level that the model never saw becomes a gap of a kind of its own, which leaves the others as they are.
  const isUnseen = (row: number): boolean => isWord(cells, row) || !Number.isNaN(cells.numbers[row]);
  const kindOfRow = Uint32Array.from(gaps.kindOfRow, (kind, row) => (isUnseen(row) ? gaps.kinds.length : kind));
  const column = {
    ...aligned.column,
    gaps: aligned.unknown ? { kinds: [...gaps.kinds, { code: '' }], kindOfRow } : gaps,
  };
  return { ...aligned, column, unknown: aligned.unknown ?? notApplicableRows(column) };
}

/** The new file may be written in another way than the study's, so the study's decimal mark only settles a doubt. */
function readInput(raw: RawColumn, input: ExpectedInput, file: Conventions): Cells {
  const settings = { ...input.settings, type: input.type };
  const cells = readCells(raw, { ...settings, decimalMark: undefined }, file);
  if (cells.notation.mark || !settings.decimalMark) return cells;
  const settled = readCells(raw, settings, file);
  return { ...settled, notation: { ...settled.notation, example: cells.notation.example } };
}

function notApplicableRows(column: Column): AlignedInput['unknown'] {
  if (!column.gaps?.kinds.some(({ notApplicable }) => notApplicable)) return undefined;
  const rows = [...column.values.keys()].filter((row) => isNotApplicable(column, row));
  if (rows.length === 0) return undefined;
  return {
    finding:
      `"${column.name}" is not applicable in ${countOf(rows.length, 'row')} (first in data row ` +
      `${formatCount(rows[0] + 1)}), and the model has no answer for such patients.`,
    remedy: 'Take those rows out of the file.',
  };
}

function columnOf({ name, label, type, levels, levelLabels }: ModelInput, values: Float64Array): Column {
  const missingCount = values.reduce((count, value) => count + Number(Number.isNaN(value)), 0);
  return { name, label, type, levels, levelLabels, values, missingCount };
}

function absentInput({ columns, rowCount }: RawTable, input: ModelInput): AlignedInput {
  const letters = (name: string): string => name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');
  const alike = columns.find(({ name }) => letters(name) === letters(input.name));
  return {
    column: columnOf(input, new Float64Array(rowCount).fill(NaN)),
    unknown: {
      finding: `The column "${input.name}" is absent (${countOf(rowCount, 'row')}).`,
      remedy: alike ? `If "${alike.name}" is the same, rename it in the file.` : 'Add it to the file under that name.',
    },
    warnings: [],
  };
}

function alignLevels(cells: Cells, input: ExpectedInput): AlignedInput {
  const known = new Map(input.knownLevels.map((position) => [input.levels[position], position]));
  // Where the study's levels are all numbers they went by value, so 1.0 is the level 1.
  const byValue = input.levels.every((level) => String(parseNumber(level)) === level);
  const spelled = spelledLevels(cells);
  const alike = new Map([...known].map(([level, position]) => [foldSpelling(level), position]));
  const mayFold = !input.settings.keepSpellings && alike.size === known.size;
  const respelled: string[] = [];
  const positions = spelled.levels.map((text) => {
    if (byValue && !isDigitCode(text))
      return known.get(String(numberIn(text, cells.notation.mark ?? 'point'))) ?? known.get(text) ?? NaN;
    if (known.has(text) || !mayFold || !alike.has(foldSpelling(text))) return known.get(text) ?? NaN;
    respelled.push(text);
    return alike.get(foldSpelling(text))!;
  });
  const warnings =
    respelled.length > 0
      ? [
          `In "${input.name}", capitals and spacing were ignored to match ${quotedList(respelled)} to the study's levels.`,
        ]
      : [];
  const values = spelled.values.map((level) => positions[level] ?? NaN);
  const rows = rowsWhere(cells, (row) => Number.isNaN(values[row]));
  const unknown = {
    finding: `"${input.name}" has a level that the model never saw in ${countOf(rows.length, 'row')}: ${nameCells(cells, rows)}.`,
    remedy: `Recode it in the file as ${quotedList([...known.keys()], 'or')}.`,
  };
  return { column: columnOf(input, values), unknown: rows.length > 0 ? unknown : undefined, warnings };
}

function alignNumbers(cells: Cells, input: ExpectedInput, file: Conventions): AlignedInput {
  const { name, type } = input;
  const { mark, example } = cells.notation;
  if (!mark) {
    throw new Refusal(
      `In the new file, "${example}" in "${name}" could have either decimals or thousands. ` +
        "Save the file without thousands separators, or choose the column's decimal mark in the study file.",
      [name],
    );
  }
  const words = rowsWhere(cells, (row) => isWord(cells, row));
  if (words.length > 0) {
    throw new Refusal(
      `The model needs numbers in "${name}", but the new file has ${nameCells(cells, words)}. ` +
        'Correct it in the file or, if it means "missing", add it to the missing codes of the study file.',
      [name],
    );
  }
  const misfits = type === 'count' ? rowsWhere(cells, (row) => !isCount(cells.numbers[row])) : [];
  if (misfits.length > 0) {
    throw new Refusal(
      `The model takes "${name}" as a count, a whole number of 0 or more, but the new file has ` +
        `${nameCells(cells, misfits)}. Correct it in the file, or give the column the type continuous and run again.`,
      [name],
    );
  }
  const warnings = [...farValues(cells, input), ...remarkOnNumbers(cells, false, file).warnings];
  return { column: columnOf(input, cells.numbers), warnings };
}

/** Some new patients always lie just outside the study's range; half its width beyond suggests a code or other units. */
function farValues(cells: Cells, { name, range }: ExpectedInput): string[] {
  if (!range) return [];
  const [least, greatest] = range;
  const rows = rowsWhere(cells, (row) => Math.abs(cells.numbers[row] - (least + greatest) / 2) > greatest - least);
  if (rows.length === 0) return [];
  const named = listOf(
    rows.map((row) => formatCount(row + 1)),
    'and',
    6,
  );
  return [
    `"${name}" is far outside the study's range of ${formatSignificant(least)} to ${formatSignificant(greatest)} in ` +
      `${countOf(rows.length, 'row')} (data row ${named}). Check its units and its missing codes.`,
  ];
}
