import { Refusal } from '../../common/refusal';
import { countOf, formatCount, listOf, quotedList } from '../../common/words';
import { rowOf, rowRange, zeros, type Matrix } from '../../compute/matrix';
import { Random } from '../../compute/random';
import { dot } from '../../compute/vector';
import { termsOf, type Term } from '../design-matrix';
import { inNameOrder } from '../estimates';
import { isConstant } from '../regression/collinearity';
import { completeRows, takeRows, type Column } from '../../table/column';
import { FEWEST_ROWS_PER_LEVEL, poolLevels, rareLevels, withoutRareLevels } from './levels';
import { standardise } from './standardise';

/** A predictor that takes part in the search. */
export interface Candidate {
  /** Over all rows of the file. */
  source: Column;
  /** At the rows used, with its `rare` levels pooled. */
  column: Column;
  rare: number[];
  /** Its rows of `Sample.predictors`. */
  positions: number[];
}

/** The rows that have an outcome, as the search sees them. */
export interface Sample {
  rows: Int32Array;
  outcome: Column;
  /** The outcome with mean 0 and variance 1; `outcomeScale` undoes that. */
  y: Float64Array;
  outcomeScale: number;
  /** A term to a row: filled with its mean, and only then centred and scaled to length sqrt(n). */
  predictors: Matrix;
  terms: Term[];
  candidates: Candidate[];
  adjustments: string[];
}

/** Each thread holds a few copies of the design. */
const MOST_CELLS = 2e7;

export function prepareSample(columns: { outcome: Column; predictors: Column[] }): Sample {
  const rows = completeRows([columns.outcome]);
  const outcome = takeRows(columns.outcome, rows);
  const all = inNameOrder(columns.predictors).map((source) => {
    const used = takeRows(source, rows);
    const rare = rareLevels(used);
    const column = poolLevels(used, rare);
    const searched = withoutRareLevels(column);
    return { source, column, rare, searched, terms: isConstant(searched) ? [] : termsOf(searched) };
  });
  const termCount = all.reduce((count, { terms }) => count + terms.length, 0);
  if (termCount * rows.length > MOST_CELLS) {
    throw new Refusal(
      `${countOf(termCount, 'term')} on ${countOf(rows.length, 'row')} is too much to search: their product may be at ` +
        `most ${formatCount(MOST_CELLS)}. Use fewer predictors or levels.`,
    );
  }

  const predictors = zeros(termCount, rows.length);
  const findTwin = twinFinder(predictors);
  const terms: Term[] = [];
  const duplicates: string[] = [];
  const candidates = all.map(({ source, column, rare, searched, terms: own }): Candidate => {
    const positions = own.flatMap((term) => {
      const scale = writeFilled(rowOf(predictors, terms.length), searched.values, term);
      const twin = findTwin(terms.length);
      if (twin === undefined) return [terms.push({ ...term, scale }) - 1];
      duplicates.push(`"${term.name}" (the same as "${terms[twin].name}")`);
      return [];
    });
    return { source, column, rare, positions };
  });

  const namesWhere = (test: (item: (typeof all)[number]) => boolean): string[] =>
    all.filter(test).map(({ source }) => source.name);
  const y = outcome.values.slice();
  return {
    rows,
    outcome,
    outcomeScale: writeFilled(y, outcome.values, termsOf(outcome)[0]),
    y,
    predictors: rowRange(predictors, 0, terms.length),
    terms,
    candidates: candidates.filter(({ positions }) => positions.length > 0),
    adjustments: describeChanges(
      namesWhere((item) => item.terms.length === 0),
      namesWhere((item) => item.terms.length > 0 && item.rare.length > 0),
      duplicates,
    ),
  };
}

/** Returns the SD, with divisor n, that the filled term had in the file's units. */
function writeFilled(target: Float64Array, values: Float64Array, { level, centre }: Term): number {
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    target[row] = Number.isNaN(value) ? 0 : (level === undefined ? value : Number(value === level)) - centre;
  }
  const scale = Math.sqrt(dot(target, target) / target.length);
  standardise(target);
  return scale;
}

/** Finds the earlier term that equals this one or its negative. Twins would share a coefficient and split its median. */
function twinFinder(predictors: Matrix): (position: number) => number | undefined {
  const size = predictors.columns;
  // Only terms that agree along one fixed direction need to be compared in full.
  const random = new Random(1);
  const probe = standardise(new Float64Array(size).map(() => random.normal()));
  const prints: number[] = [];
  return (position) => {
    const values = rowOf(predictors, position);
    prints[position] = Math.abs(dot(values, probe)) / size;
    for (let other = 0; other < position; other++) {
      if (Math.abs(prints[other] - prints[position]) > 1e-5) continue;
      if (Math.abs(dot(values, rowOf(predictors, other))) > size * (1 - 1e-11)) return other;
    }
    return undefined;
  };
}

function describeChanges(constant: string[], pooled: string[], duplicates: string[]): string[] {
  const few = `under ${FEWEST_ROWS_PER_LEVEL} rows`;
  return [
    constant.length > 0 && `Left out as constant, apart from any levels with ${few}: ${quotedList(constant)}.`,
    pooled.length > 0 &&
      `Levels with ${few} were pooled in ${quotedList(pooled)}. Where that still left ${few}, the search counted ` +
        'them with the reference level.',
    duplicates.length > 0 && `Left out of the search as duplicates: ${listOf(duplicates)}.`,
  ].filter((sentence) => sentence !== false);
}
