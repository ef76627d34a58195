import { datasetFromColumns } from '../../core/table/dataset';

const countMissing = (values) => values.reduce((count, value) => count + Number(Number.isNaN(value)), 0);

/** NaN is missing. */
export function numberColumn(name, numbers, type = 'continuous') {
  const values = Float64Array.from(numbers);
  return { name, type, values, levels: [], missingCount: countMissing(values) };
}

/** `codes` index `levels`; NaN is missing. */
export function factorColumn(name, codes, levels = ['0', '1']) {
  return { ...numberColumn(name, codes), type: levels.length === 2 ? 'binary' : 'categorical', levels };
}

/** A copy of the data set with these columns added, or put in place of those of the same name. */
export function withColumns(dataset, ...columns) {
  const kept = dataset.columns.filter(({ name }) => !columns.some((column) => column.name === name));
  return datasetFromColumns([...kept, ...columns]);
}

export const columnNamed = (dataset, name) => dataset.columns.find((column) => column.name === name);
