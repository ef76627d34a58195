import { Refusal } from '../common/refusal';
import { countOf, quotedList } from '../common/words';
import { range } from '../compute/vector';
import type { AnyInputs } from '../methods/method';
import type { Findings } from '../models/findings';
import { filledColumn, outputColumn } from '../models/row-outputs';
import { isNotApplicable, takeRows, type Column } from '../table/column';
import { renumberRows } from '../table/filled-gaps';

/**
 * A value that is not applicable does not exist, so it must never be imputed or modelled as missing. No method has to
 * know that: it is given only the rows to which all its columns apply.
 */
export interface Applicability {
  /** The rows that the method sees. */
  rows: Int32Array;
  /** The chosen columns, over all rows. */
  columns: Column[];
  /** Those that are not applicable somewhere. */
  names: string[];
}

/** Undefined where every column applies to every row. */
export function findApplicableRows(inputs: AnyInputs): Applicability | undefined {
  const columns = Object.values(inputs.columns).flat();
  const partial = columns.filter(
    (column) =>
      column.gaps?.kinds.some((kind) => kind.notApplicable) &&
      column.values.some((_, row) => isNotApplicable(column, row)),
  );
  if (partial.length === 0) return undefined;

  const names = partial.map(({ name }) => name);
  const rows = range(columns[0].values.length).filter((row) => !partial.some((column) => isNotApplicable(column, row)));
  if (rows.length === 0) {
    throw new Refusal(
      `In every row, ${quotedList(names, 'or')} is not applicable. Choose columns that apply to the same patients.`,
      names,
    );
  }
  return { rows, columns, names };
}

export function restrictInputs(inputs: AnyInputs, { rows, names }: Applicability): AnyInputs {
  const take = (column: Column): Column => {
    const taken = takeRows(column, rows);
    if (taken.missingCount < rows.length) return taken;
    const message = `"${column.name}" is empty wherever ${quotedList(names)} can be recorded. Leave one of them out.`;
    throw new Refusal(message, [column.name]);
  };
  const entries = Object.entries(inputs.columns).map(([id, given]) => [
    id,
    Array.isArray(given) ? given.map(take) : take(given),
  ]);
  return { ...inputs, columns: Object.fromEntries(entries) };
}

export function describeApplicability({ rows, columns, names }: Applicability): string {
  return (
    `${countOf(columns[0].values.length - rows.length, 'row')} in which ${quotedList(names, 'or')} is not applicable ` +
    'cannot enter this analysis, since such a value is never imputed. The result describes only the other patients.'
  );
}

/** Findings on the applicable rows, as findings on all: the others are counted as left out, and get no outputs. */
export function extendFindings(findings: Findings, { rows, columns }: Applicability): Findings {
  const rowCount = columns[0].values.length;
  const extend = (output: Column): Column => {
    const values = new Float64Array(rowCount).fill(NaN);
    rows.forEach((row, index) => (values[row] = output.values[index]));
    const source = output.name.startsWith('.') ? undefined : columns.find(({ name }) => name === output.name);
    if (source) return filledColumn(source, (row) => values[row]);
    return { ...output, values, gaps: undefined, missingCount: outputColumn(output.name, values).missingCount };
  };
  return {
    ...findings,
    exclusions: [{ reason: 'a column not applicable', rows: rowCount - rows.length }, ...findings.exclusions],
    rowOutputs: findings.rowOutputs.map(extend),
    ...(findings.imputations && { imputations: renumberRows(findings.imputations, rows) }),
  };
}
