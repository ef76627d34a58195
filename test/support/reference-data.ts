import { readDataset } from '../../core/table/read';
import { columnNamed, factorColumn, numberColumn, withColumns } from './columns';
import { readReference, sharedPath } from './shared';

const cellsOf = ({ values, levels }) => Array.from(values, (value) => (levels.length > 0 ? levels[value] : value));

function derive(dataset, name, rule) {
  const logged = /^natural log of (.+)$/.exec(rule);
  if (logged) return numberColumn(name, columnNamed(dataset, logged[1]).values.map(Math.log));
  const coded = /^(\w+) .*as /.exec(rule);
  if (coded)
    return numberColumn(
      name,
      columnNamed(dataset, coded[1]).values.map((level) => level + 1),
    );
  const [, source, level] = /^1 if (.+) is (.+), else 0$/.exec(rule);
  return factorColumn(
    name,
    cellsOf(columnNamed(dataset, source)).map((cell) => Number(String(cell) === level)),
  );
}

function withLevels(column, levels) {
  const codes = cellsOf(column).map((cell) => levels.indexOf(String(cell)));
  return factorColumn(
    column.name,
    codes.map((code) => (code < 0 ? NaN : code)),
    levels,
  );
}

/** A shared data set as R saw it: with the reference's derived columns and level orders, other numbers as numbers. */
export async function readReferenceData(name) {
  const reference = readReference(name);
  const file = await readDataset(sharedPath(reference.data));
  const factors = Object.entries(reference.categorical_levels ?? {}).filter(([key]) => key !== 'about');
  const codedOneTwo = file.columns.filter(({ type, levels }) => type === 'binary' && levels.join() === '1,2');
  const dataset = withColumns(
    file,
    ...codedOneTwo.map((column) => numberColumn(column.name, cellsOf(column).map(Number))),
    ...factors.map(([column, levels]) => withLevels(columnNamed(file, column), levels)),
    ...Object.entries(reference.derived_columns ?? {}).map(([column, rule]) => derive(file, column, rule)),
  );
  return { dataset, reference };
}

/** The roles of an R formula, `y ~ a + b`. */
export function rolesOfFormula(formula) {
  const [outcome, predictors] = formula.split(' ~ ');
  const [, time, event] = /^Surv\((.+), (.+)\)$/.exec(outcome) ?? [];
  return { ...(time ? { time: [time], event: [event] } : { outcome: [outcome] }), predictors: predictors.split(' + ') };
}
