import { sigmoid } from '../../compute/distributions';
import type { Random } from '../../compute/random';
import { MOST_COMBINATIONS } from './cells';
import type { Link } from './chain';
import type { Completer, Departure, RowTable } from './row-table';
import type { Pattern, Subjects } from './subjects';

/** Where levels must be drawn, the tilt is by reweighting, which needs this many. */
const FEWEST_DRAWN_COMBINATIONS = 25;

/**
 * Lists every combination of the missing levels with its chance, or draws them if they are too many, and then draws the
 * numbers given each. These are jointly normal, so their tilt is exact: each residual's mean moves by its variance
 * times its whole effect on rho'x.
 */
export function chainCompleter(subjects: Subjects, pattern: Pattern, links: readonly Link[]): Completer {
  const { design, groups, factors } = subjects;
  const { data, columns } = design.x;
  const size = links.length;
  const levelCount = links.filter(({ deviations }) => !deviations).length;
  const combinations = pattern.missing.reduce(
    (ways, source) => ways * (factors[source] ? design.positions[source].length + 1 : 1),
    1,
  );
  const isListed = combinations <= MOST_COMBINATIONS;
  const positions = Int32Array.from(links, ({ position }) => position);
  const [terms, others] = [0, 1].map((side) =>
    links.map(({ features }) => Int32Array.from(features, (feature) => feature.positions[side])),
  );
  const earlierLinks = terms.map((own) => own.map((term) => positions.indexOf(term)));
  const [off, on] = [0, 1].map((state) =>
    Float64Array.from(positions, (position) => (state - design.terms[position].centre) / design.terms[position].scale),
  );
  // For the subject in hand, link s has the linear predictor bases[s] + sum over t < s of slopes[s, t] values[t].
  const [bases, values, deviations, effects, noise] = [0, 1, 2, 3, 4].map(() => new Float64Array(size));
  const slopes = new Float64Array(size * size);
  let job: { table: RowTable; subject: number; pairs: number; departure: Departure; random: Random };
  let normaliser = 0;

  function predictor(s: number): number {
    let total = bases[s];
    for (let t = 0; t < s; t++) total += slopes[s * size + t] * values[t];
    return total;
  }

  function condition(subject: number): void {
    const start = subject * columns;
    for (let s = 0; s < size; s++) {
      const { coefficients } = links[s];
      const term = terms[s];
      const other = others[s];
      const earlier = earlierLinks[s];
      let base = 0;
      for (let t = 0; t < s; t++) slopes[s * size + t] = 0;
      for (let k = 0; k < coefficients.length; k++) {
        const slope = coefficients[k] * data[start + other[k]];
        if (earlier[k] < 0) base += slope * data[start + term[k]];
        else slopes[s * size + earlier[k]] += slope;
      }
      bases[s] = base;
      deviations[s] = links[s].deviations?.[groups[subject]] ?? 0;
    }
  }

  function append(weight: number): void {
    const start = job.table.append(job.subject, weight);
    for (let s = 0; s < size; s++) job.table.x[start + positions[s]] = values[s];
  }

  function drawNumbers(chance: number): void {
    const { pairs, departure, random } = job;
    const { tilts, pull } = departure;
    let exponent = 0;
    for (let s = 0; s < size; s++) {
      if (s >= levelCount) values[s] = predictor(s);
      exponent += tilts[positions[s]] * values[s] + (effects[s] * deviations[s]) ** 2 / 2;
    }
    const weight = chance * Math.exp(exponent);
    normaliser += weight;
    if (levelCount === size) return append(weight);
    for (let draw = 0; draw < 2 * pairs; draw++) {
      for (let s = levelCount; s < size; s++) {
        noise[s] = draw % 2 === 0 ? deviations[s] * random.normal() : -noise[s];
        const mean = predictor(s) + effects[s] * deviations[s] ** 2;
        values[s] = mean + noise[s];
        if (pull?.position !== positions[s]) continue;
        const k = 1 + 2 * pull.strength * deviations[s] ** 2;
        values[s] = pull.towards + (mean - pull.towards) / k + noise[s] / Math.sqrt(k);
      }
      append(weight / (2 * pairs));
    }
  }

  /** `taken` is the factor, by its first position, whose level was last settled. */
  function chooseLevels(s: number, chance: number, taken?: number): void {
    if (s === levelCount) return drawNumbers(chance);
    const { factorStart } = links[s];
    let share = factorStart === taken ? 0 : sigmoid(predictor(s));
    if (!isListed) share = Number(job.random.uniform() < share);
    values[s] = on[s];
    if (share > 0) chooseLevels(s + 1, chance * share, factorStart);
    values[s] = off[s];
    if (share < 1) chooseLevels(s + 1, chance * (1 - share), taken);
  }

  return (table, subject, pairs, departure, random) => {
    condition(subject);
    for (let s = size - 1; s >= levelCount; s--) {
      effects[s] = departure.tilts[positions[s]];
      for (let later = s + 1; later < size; later++) effects[s] += effects[later] * slopes[later * size + s];
    }
    const rounds = isListed ? 1 : Math.max(levelCount === size ? 2 * pairs : pairs, FEWEST_DRAWN_COMBINATIONS);
    job = { table, subject, pairs: isListed ? Math.ceil(pairs / combinations) : 1, departure, random };
    const first = table.count;
    normaliser = 0;
    for (let round = 0; round < rounds; round++) chooseLevels(0, 1 / rounds);
    table.scale(first, 1 / normaliser);
    return normaliser;
  };
}
