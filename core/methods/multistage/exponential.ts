import { Refusal } from '../../common/refusal';
import { rowOf, zeros } from '../../compute/matrix';
import { gaussLaguerre } from '../../compute/quadrature';
import { addScaled, dot, mean, sum } from '../../compute/vector';
import { compatibleCells, type Cells } from './cells';
import type { Odds } from './odds';
import type { Subjects } from './subjects';

/** Appendix E.1.1: in each cell x, events come at a constant rate g_x, and censoring at a common rate c. */
export interface ExponentialModel {
  rates: Float64Array;
  /** In proportion to P(x, complete, y, d). */
  weightOf: (subject: number, cell: number) => number;
}

const QUADRATURE = gaussLaguerre(40);
const SETTLED = 1e-9;
const MOST_ITERATIONS = 500;

/** P(complete | x, y, d) = 1 / L, for one cell at each of the given times and event flags. */
function chanceOfComplete(
  { design, outcomeTerms }: Subjects,
  cell: Float64Array,
  odds: readonly Odds[],
  times: Float64Array,
  events: Float64Array,
): Float64Array {
  const rows = zeros(times.length, design.x.columns);
  for (let row = 0; row < rows.rows; row++) {
    rows.data.set(cell, row * rows.columns);
    for (const position of outcomeTerms) {
      const { name, centre, scale } = design.terms[position];
      rows.data[row * rows.columns + position] = ((name === 'time' ? times : events)[row] - centre) / scale;
    }
  }
  const totals = new Float64Array(rows.rows).fill(1);
  for (const one of odds) addScaled(totals, 1, one.at(rows));
  return totals.map((total) => 1 / total);
}

/**
 * Alternates between each row's weights on its compatible cells and g_x = weighted events / weighted time, where
 *
 *   weight = P(x, complete) P(complete | x, y, d) / P(complete | x) g_x^d exp(-g_x y)
 */
export function fitExponential(
  subjects: Subjects,
  cells: Cells,
  odds: readonly Odds[],
  counts: Float64Array,
): ExponentialModel {
  const { y: events, complete, patterns } = subjects;
  const times = subjects.times!;
  const size = cells.x.rows;
  const exposure = dot(counts, times);
  const censoring = (sum(counts) - dot(counts, events)) / exposure;
  const chances = (cell: number, at: Float64Array, flags: Float64Array): Float64Array =>
    chanceOfComplete(subjects, rowOf(cells.x, cell), odds, at, flags);
  const atSubjects = Array.from({ length: size }, (_, cell) => chances(cell, times, events));

  const [shares, ownEvents, ownTimes] = [0, 1, 2].map(() => new Float64Array(size));
  complete.forEach((row, index) => {
    const cell = cells.ofComplete[index];
    shares[cell] += counts[row];
    ownEvents[cell] += counts[row] * events[row];
    ownTimes[cell] += counts[row] * times[row];
  });
  const incomplete = patterns.flatMap((pattern) => {
    const compatible = compatibleCells(subjects, cells, pattern);
    return [...pattern.rows].filter((row) => counts[row] > 0).map((row) => ({ row, among: compatible(row) }));
  });

  const integrate = (rate: number, cell: number): number => {
    const at = QUADRATURE.nodes.map((node) => node / (rate + censoring));
    const [ifCensored, ifEvent] = [0, 1].map((d) =>
      dot(
        QUADRATURE.weights,
        chances(
          cell,
          at,
          at.map(() => d),
        ),
      ),
    );
    return (rate * ifEvent + censoring * ifCensored) / (rate + censoring);
  };
  let rates = new Float64Array(size).fill(dot(counts, events) / exposure);
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    const current = rates;
    const priors = current.map((rate, cell) => shares[cell] / integrate(rate, cell));
    const weightOf = (row: number, cell: number): number =>
      priors[cell] * atSubjects[cell][row] * (events[row] ? current[cell] : 1) * Math.exp(-current[cell] * times[row]);
    const [allEvents, allTimes, weights] = [ownEvents.slice(), ownTimes.slice(), new Float64Array(size)];
    for (const { row, among } of incomplete) {
      let total = 0;
      for (const cell of among) total += weights[cell] = weightOf(row, cell);
      for (const cell of among) {
        allEvents[cell] += (counts[row] * events[row] * weights[cell]) / total;
        allTimes[cell] += (counts[row] * times[row] * weights[cell]) / total;
      }
    }
    rates = allEvents.map((total, cell) => total / allTimes[cell]);
    if (rates.every((rate, cell) => Math.abs(rate / current[cell] - 1) < SETTLED)) return { rates, weightOf };
  }
  throw new Refusal('The exponential model did not settle. Leave the option "imputationModel" unset.');
}

/** The transformed MLE: for each term, the mean log ratio of rates over the pairs of cells that differ only in it. */
export function transformedRates({ design, width }: Subjects, { x }: Cells, rates: Float64Array): Float64Array {
  const isOn = (cell: number, position: number): boolean => x.data[cell * width + position] > 0;
  const terms = design.terms.slice(1, width).map((_, index) => index + 1);
  const cells = [...rates.keys()];
  return Float64Array.from(terms, (term) => {
    const ratios = cells
      .filter((cell) => isOn(cell, term))
      .flatMap((cell) =>
        cells
          .filter((other) => terms.every((k) => isOn(other, k) === (k !== term && isOn(cell, k))))
          .map((other) => Math.log(rates[cell] / rates[other])),
      );
    return mean(ratios);
  });
}
