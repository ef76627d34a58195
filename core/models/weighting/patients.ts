import { Refusal, warning, type Problem } from '../../common/refusal';
import { countOf } from '../../common/words';
import { COLUMN_TYPES, type Column, type ColumnType } from '../../table/column';
import { groupRows } from '../groups';

/** The types of a column that says whose each row is. */
export const PATIENT_TYPES: readonly ColumnType[] = COLUMN_TYPES.filter((type) => type !== 'date' && type !== 'binary');

const FEW_PATIENTS = 30;

/** The rows of each patient, in order of first appearance. Refuses a row that has no patient. */
export function groupPatients(patient: Column): Int32Array[] {
  const { name, missingCount, values } = patient;
  if (missingCount === 0) return groupRows([patient], values.length);
  const message =
    `"${name}" is missing in ${countOf(missingCount, 'row')}, and a patient cannot be imputed. ` +
    'Fill it in, or filter those rows out.';
  throw new Refusal(message, [name]);
}

/**
 * For intervals that treat patients as the independent units. Only patients with a row that is `seen` count, since the
 * others say little about an incomplete column. The patients' totals sum to zero, so a covariance of `terms`
 * coefficients needs more patients than that.
 */
export function checkPatients(patient: Column, terms: number, seen?: Float64Array): Problem[] {
  const { name, values } = patient;
  const patients = groupPatients(patient);
  const count = seen ? patients.filter((rows) => rows.some((row) => seen[row] === 1)).length : patients.length;
  const has = `"${name}" has only ${countOf(count, 'patient')}${count < patients.length ? ' with a complete row' : ''}`;
  if (count <= terms) {
    const remedy = 'Check that it identifies patients, or use fewer predictors.';
    throw new Refusal(`${has}, too few for the intervals of ${countOf(terms, 'term')}. ${remedy}`, [name]);
  }
  if (patients.length === values.length) {
    return [warning(`No value of "${name}" occurs twice, so each row counts as a patient of its own.`, name)];
  }
  if (count >= FEW_PATIENTS) return [];
  return [
    warning(`${has}. With under ${FEW_PATIENTS}, intervals that allow for repeated rows tend to be too narrow.`, name),
  ];
}
