import { MOST_CELLS, MOST_PARAMETERS } from '../models/joint-model/check';
import { designCopies, type MemoryNeed, type Size } from './memory';

/** The design, a copy of a row for each way of filling its categories, and the information matrix with its factors. */
export function jointModelMemory(size: Size): MemoryNeed {
  const { rows, terms, incompleteColumns, fillings } = size;
  const copies = Math.min((fillings - 1) * rows * terms, MOST_CELLS);
  const parameters = Math.min(terms * (1 + incompleteColumns), MOST_PARAMETERS);
  return { once: designCopies(size, 10) + 10 * copies + 8 * parameters ** 2, perThread: 0 };
}
