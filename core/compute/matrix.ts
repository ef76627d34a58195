/** A dense float64 matrix, row by row: entry (i, j) is `data[i * columns + j]`. */
export interface Matrix {
  readonly rows: number;
  readonly columns: number;
  readonly data: Float64Array;
}

export function zeros(rows: number, columns: number): Matrix {
  return { rows, columns, data: new Float64Array(rows * columns) };
}

export function identity(size: number): Matrix {
  const matrix = zeros(size, size);
  for (let index = 0; index < size; index++) matrix.data[index * size + index] = 1;
  return matrix;
}

export function fromRows(rows: readonly (readonly number[])[]): Matrix {
  return { rows: rows.length, columns: rows[0].length, data: Float64Array.from(rows.flat()) };
}

/** Views a vector as a one-column matrix, without copying. */
export function asColumn(vector: Float64Array): Matrix {
  return { rows: vector.length, columns: 1, data: vector };
}

/** A view of one row. */
export function rowOf(matrix: Matrix, row: number): Float64Array {
  return matrix.data.subarray(row * matrix.columns, (row + 1) * matrix.columns);
}

/** A view of the rows from `start` up to but not including `end`. */
export function rowRange(matrix: Matrix, start: number, end: number): Matrix {
  const { columns, data } = matrix;
  return { rows: end - start, columns, data: data.subarray(start * columns, end * columns) };
}

export function columnOf(matrix: Matrix, column: number): Float64Array {
  const values = new Float64Array(matrix.rows);
  for (let row = 0; row < matrix.rows; row++) values[row] = matrix.data[row * matrix.columns + column];
  return values;
}

export function diagonal(matrix: Matrix): Float64Array {
  return Float64Array.from({ length: matrix.rows }, (_, index) => matrix.data[index * matrix.columns + index]);
}

export function transpose(matrix: Matrix): Matrix {
  const { rows, columns, data } = matrix;
  const result = zeros(columns, rows);
  for (let i = 0; i < rows; i++) for (let j = 0; j < columns; j++) result.data[j * rows + i] = data[i * columns + j];
  return result;
}

export function submatrix(matrix: Matrix, rows: ArrayLike<number>, columns: ArrayLike<number>): Matrix {
  const result = zeros(rows.length, columns.length);
  for (let i = 0; i < rows.length; i++) {
    for (let j = 0; j < columns.length; j++) {
      result.data[i * columns.length + j] = matrix.data[rows[i] * matrix.columns + columns[j]];
    }
  }
  return result;
}

export function appendColumns(matrix: Matrix, added: readonly Float64Array[]): Matrix {
  const result = zeros(matrix.rows, matrix.columns + added.length);
  for (let row = 0, at = 0; row < matrix.rows; row++) {
    for (let j = 0; j < matrix.columns; j++) result.data[at++] = matrix.data[row * matrix.columns + j];
    for (let j = 0; j < added.length; j++) result.data[at++] = added[j][row];
  }
  return result;
}
