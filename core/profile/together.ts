import { countCommon, countRows } from '../compute/bits';
import { sum } from '../compute/vector';
import type { Column } from '../table/column';
import { applicableRows, emptiestFirst, gapsOf, named } from './column-gaps';
import { averageLinkage, cutTree } from './linkage';
import { atMostRows } from './sample-rows';
import type { Together } from './types';

const MOST_COLUMNS = 1000;
/** Rows times pairs of columns, which keeps the count to about a second. */
const MOST_WORK = 1e10;
/** Columns whose gaps correlate this much on average form a group. */
export const TOGETHER = 0.7;
const MOST_LINES = 36;

/** Clusters the columns by the correlation of their being missing. Undefined unless two have values and lack some. */
export function findTogether(all: readonly Column[]): Together | undefined {
  const chosen = emptiestFirst(all)
    .filter(({ missingCount, values }) => missingCount < values.length)
    .slice(0, MOST_COLUMNS);
  if (chosen.length < 2) return undefined;
  const columns = atMostRows(chosen, MOST_WORK / ((chosen.length * (chosen.length - 1)) / 2));
  const correlations = gapCorrelations(columns);
  const tree = averageLinkage(correlations);
  const placeInFile = new Map(all.map((column, place) => [column, place]));
  const inFileOrder = (j: number, k: number): number => placeInFile.get(chosen[j])! - placeInFile.get(chosen[k])!;
  const clusters = cutTree(tree, TOGETHER).map(({ members }) => members.toSorted(inFileOrder));
  const cellsOf = new Map(
    clusters.map((members) => [members, sum(members.map((column) => gapsOf(chosen[column]).missingCount))]),
  );

  const placeOf = new Map(tree.members.map((column, place) => [column, place]));
  const placesOf = (members: number[]): number[] => members.map((column) => placeOf.get(column)!);
  const meanCorrelation = (first: number[], second: number[]): number => {
    if (first === second && first.length === 1) return 1;
    let [total, pairs] = [0, 0];
    for (const j of first)
      for (const k of second) if (j !== k) [total, pairs] = [total + correlations[j][k], pairs + 1];
    return total / pairs;
  };

  // With too many columns to draw, each group takes one line, and the lines with most missing values are kept.
  const largestFirst = clusters.toSorted((first, second) => cellsOf.get(second)! - cellsOf.get(first)!);
  const kept = new Set(largestFirst.slice(0, MOST_LINES));
  const lines =
    columns.length <= MOST_LINES ? tree.members.map((column) => [column]) : clusters.filter((line) => kept.has(line));
  return {
    columns: tree.members.map((column) => named(columns[column])),
    groups: largestFirst
      .filter((members) => members.length > 1)
      .map((members) => ({
        positions: placesOf(members),
        rows: Math.round(cellsOf.get(members)! / members.length),
        correlation: meanCorrelation(members, members),
      })),
    map: {
      lines: lines.map(placesOf),
      correlations: lines.map((first) => lines.map((second) => meanCorrelation(first, second))),
    },
    rowsUsed: columns[0].values.length,
  };
}

/** Pearson's correlation of being missing (phi), over the rows to which both columns apply; 0 where either is constant. */
export function gapCorrelations(columns: readonly Column[]): Float64Array[] {
  const gaps = columns.map(gapsOf);
  const applicable = columns.map(applicableRows);
  const applicableCounts = applicable.map(countRows);
  const missingWhereApplies = (j: number, k: number): number =>
    gaps[k].setAside ? countCommon(gaps[j].missing, applicable[k]) : gaps[j].missingCount;

  const correlations = columns.map(() => new Float64Array(columns.length).fill(1));
  for (let j = 0; j < columns.length; j++) {
    for (let k = 0; k < j; k++) {
      const rows =
        gaps[j].setAside && gaps[k].setAside
          ? countCommon(applicable[j], applicable[k])
          : Math.min(applicableCounts[j], applicableCounts[k]);
      const [first, second] = [missingWhereApplies(j, k), missingWhereApplies(k, j)];
      const both = countCommon(gaps[j].missing, gaps[k].missing);
      const spread = Math.sqrt(first * (rows - first) * second * (rows - second));
      correlations[j][k] = correlations[k][j] = spread > 0 ? (rows * both - first * second) / spread : 0;
    }
  }
  return correlations;
}
