import { refusal, warning, type Problem } from '../../common/refusal';
import { countOf, formatCount } from '../../common/words';
import { sum } from '../../compute/vector';
import type { Column } from '../../table/column';

/** In standard deviations. Chance alone goes so far about once in 16,000 studies. */
const IMPLAUSIBLE = 4;

/**
 * Checks the column in the `probability` role on the rows used. `seen` and `recorded` are as in `Weighting`.
 * `patients` lets a patient's rows be sampled together.
 */
export function checkKnownProbabilities(
  { name, values, missingCount }: Column,
  seen: Float64Array,
  recorded: string,
  patients?: readonly Int32Array[],
): Problem[] {
  const refuse = (fault: string, remedy: string): Problem[] => [
    refusal(`"${name}" ${fault}. ${remedy}, or leave the column out so that the chances are estimated.`, name),
  ];
  const rowsWhere = (test: (chance: number, row: number) => boolean): number => values.filter(test).length;
  if (missingCount > 0) {
    return refuse(`is missing in ${countOf(missingCount, 'row')}`, 'Give every row its chance, measured or not');
  }
  const impossible = rowsWhere((chance) => !(chance > 0 && chance <= 1));
  if (impossible > 0) {
    const fault = `is no chance in ${countOf(impossible, 'row')}: it must be above 0 and at most 1`;
    return refuse(fault, 'Give fractions, not percentages or weights');
  }
  const broken = rowsWhere((chance, row) => chance === 1 && seen[row] === 0);
  if (broken > 0) {
    const fault = `is 1, a certainty, in ${countOf(broken, 'row')} without ${recorded}`;
    return refuse(`${fault}, so the design does not explain every gap`, 'Correct it');
  }

  const surprises = values.map((chance, row) => seen[row] - chance);
  const independent = sum(values.map((chance) => chance * (1 - chance)));
  const clustered = sum((patients ?? []).map((rows) => rows.reduce((total, row) => total + surprises[row], 0) ** 2));
  if (Math.abs(sum(surprises)) <= IMPLAUSIBLE * Math.sqrt(Math.max(independent, clustered))) return [];
  const message =
    `By "${name}", about ${countOf(Math.round(sum(values)), 'row')} should have ${recorded}, but ` +
    `${formatCount(sum(seen))} do. If values are also missing for other reasons than the design, these weights are ` +
    'wrong: leave the column out so that the chances are estimated.';
  return [warning(message, name)];
}
