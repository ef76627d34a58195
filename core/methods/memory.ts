import { countTerms } from '../models/design-matrix';
import { chooseImputationCount } from '../models/imputation/columns';
import { imputationCountOption } from './imputation-options';
import type { AnyInputs, Method } from './method';

/** What the memory of a run depends on. */
export interface Size {
  rows: number;
  /** Of all the chosen columns, the outcome among them, with the intercept. */
  terms: number;
  incompleteColumns: number;
  /** Missing cells. */
  gaps: number;
  /** In how many ways a row's missing categories can be filled, on average, were the gaps independent. */
  fillings: number;
  /** The option `m`, or the default of `imputationCountOption`. Otherwise 0. */
  imputations: number;
}

/**
 * The peak of a run, in float64 numbers, with what awaits the garbage collector. The multiples in these estimates are
 * measured, and test/validation/memory.test.ts holds each method to its own.
 */
export interface MemoryNeed {
  once: number;
  /** For each thread at work. 0 where the method uses one only. */
  perThread: number;
}

export function sizeOf({ options: declared }: Method, { columns, options }: AnyInputs): Size {
  const chosen = Object.values(columns)
    .flat()
    .filter((column) => column !== columns.patient);
  const rows = chosen[0].values.length;
  const gaps = chosen.map(({ missingCount }) => missingCount).filter((count) => count > 0);
  const modelled = chosen.filter((column) => ![columns.auxiliary].flat().includes(column));
  return {
    rows,
    terms: countTerms(chosen),
    incompleteColumns: gaps.length,
    gaps: gaps.reduce((total, count) => total + count, 0),
    fillings: chosen.reduce(
      (ways, { levels, missingCount }) => ways * (1 + (Math.max(levels.length - 1, 0) * missingCount) / rows),
      1,
    ),
    imputations:
      options.m === null && declared.m === imputationCountOption
        ? chooseImputationCount(modelled)
        : Number(options.m ?? 0),
  };
}

/** So many copies of the design and of its cross-product, and about twenty vectors over the rows. */
export function designCopies({ rows, terms }: Size, copies: number): number {
  return copies * terms * (rows + Math.min(rows, terms)) + 20 * rows;
}

/** The imputed values, and a copy on their way from a thread. */
export function imputedValues({ gaps, imputations }: Size): number {
  return 2 * gaps * imputations;
}

/** For a method that declares no figure of its own. */
export function generalMemory(size: Size): MemoryNeed {
  return { once: designCopies(size, 10) + imputedValues(size), perThread: designCopies(size, 3) };
}
