import { Refusal } from '../../common/refusal';
import { countOf, formatCount, quotedList } from '../../common/words';
import { range } from '../../compute/vector';
import { inNameOrder } from '../../models/estimates';
import { varies } from '../../models/neural/checks';
import { filledColumn } from '../../models/row-outputs';
import { groupPatients } from '../../models/weighting/patients';
import { takeRows, type Column } from '../../table/column';

export type Prior = 'independent' | 'regression' | 'temporal' | 'longitudinal';

/** Which column plays which part. It holds for the table with hidden cells too. */
export interface Design {
  prior: Prior;
  /** The features that are covariates. The others are measurements. */
  covariates: string[];
  /** The covariates that never change within a patient. */
  baseline: string[];
  /** Complete, and a further covariate. */
  time?: Column;
  /** Under the longitudinal prior, each patient's rows in order of time. */
  patients?: Int32Array[];
  patient?: Column;
}

export interface Study extends Design {
  /** The features, at the rows that have a time. */
  columns: Column[];
  /** Those rows, where they are not all. */
  rows?: Int32Array;
  adjustments: string[];
}

/** A patient's visits share one dense covariance matrix. */
const MOST_VISITS = 100;
const FEWEST_PATIENTS = 20;

export function prepareStudy(
  chosen: { features: Column[]; patient?: Column; visit?: Column },
  options: { prior: Prior | 'auto'; covariates: string[] | null },
): Study {
  const implied = chosen.patient ? 'longitudinal' : chosen.visit ? 'temporal' : 'independent';
  const prior = options.prior === 'auto' ? implied : options.prior;
  const visit = prior === 'regression' ? undefined : chosen.visit;
  const identifier = prior === 'longitudinal' ? chosen.patient : undefined;
  requireRoles(prior, identifier, visit);

  const rows = visit?.missingCount
    ? range(visit.values.length).filter((row) => !Number.isNaN(visit.values[row]))
    : undefined;
  const kept = (column: Column): Column => (rows ? takeRows(column, rows) : column);
  const columns = inNameOrder(chosen.features).map(kept);
  const [time, patient] = [visit && kept(visit), identifier && kept(identifier)];
  const patients = patient && time && groupVisits(patient, time);

  const varying = columns.filter(varies);
  const steady = patients ? varying.filter((column) => isSteady(column, patients)) : [];
  const automatic = patients
    ? { columns: steady, why: 'never change within a patient' }
    : leastIncomplete(varying, !time);
  const asked = options.covariates;
  const covariates = (asked ? varying.filter(({ name }) => asked.includes(name)) : automatic.columns).map(nameOf);
  requireBothParts(covariates, varying, time);
  const measurements = varying.filter(({ name }) => !covariates.includes(name));
  if (patient && patients && measurements.length > 0) requireMeasured(patient, patients, measurements);

  const unused = [chosen.patient !== identifier && chosen.patient, chosen.visit !== visit && chosen.visit];
  const unusedNames = unused.flatMap((column) => (column ? [column.name] : []));
  const choice =
    covariates.length > 0
      ? `The covariates were taken to be the columns that ${automatic.why}: ${quotedList(covariates)}.`
      : 'Time was taken to be the only covariate.';
  const adjustments = [
    ...(asked ? [] : [`${choice} The other features are the measurements (option "covariates").`]),
    ...(unusedNames.length > 0 ? [`The chosen prior makes no use of ${quotedList(unusedNames)}.`] : []),
    ...(rows && visit
      ? [`Set aside, with any gaps unfilled: ${countOf(visit.missingCount, 'row')} without a time.`]
      : []),
  ];
  const baseline = steady.map(nameOf).filter((name) => covariates.includes(name));
  return { prior, covariates, baseline, time, patients, patient, columns, rows, adjustments };
}

const nameOf = ({ name }: Column): string => name;

function requireRoles(prior: Prior, patient?: Column, visit?: Column): void {
  if (prior === 'longitudinal' && !patient) {
    throw new Refusal('The longitudinal prior needs to know whose each row is. Choose a column for "Patient".');
  }
  if ((prior === 'longitudinal' || prior === 'temporal') && !visit) {
    throw new Refusal(`The ${prior} prior needs the time of each row. Choose a column for "Time of visit".`);
  }
  if (visit && !varies(visit)) {
    throw new Refusal(`"${visit.name}" has fewer than two different times. Choose another time of visit.`, [
      visit.name,
    ]);
  }
}

function requireBothParts(covariates: string[], varying: Column[], time?: Column): void {
  // With fewer than two columns that vary, the checks of any network say so.
  if (varying.length < (time ? 1 : 2)) return;
  if (covariates.length === varying.length) {
    throw new Refusal(
      'Every feature that varies is a covariate, which leaves no measurement to model. Add measurements to the ' +
        'features, or choose fewer covariates (option "covariates").',
      covariates,
    );
  }
  if (covariates.length === 0 && !time) {
    throw new Refusal('The model needs a covariate that varies. Choose at least one (option "covariates").');
  }
}

function groupVisits(patient: Column, { values: times }: Column): Int32Array[] {
  const patients = groupPatients(patient).map((rows) => rows.sort((a, b) => times[a] - times[b]));
  const longest = patients.reduce((most, { length }) => Math.max(most, length), 0);
  const refuse = (fault: string, remedy: string): never => {
    throw new Refusal(`"${patient.name}" ${fault}. ${remedy}`, [patient.name]);
  };
  if (longest === 1) refuse('has no patient with a second row', 'Leave "Patient" empty.');
  if (longest > MOST_VISITS) {
    const fault = `has a patient with ${formatCount(longest)} rows, and the longitudinal prior takes up to ${MOST_VISITS}`;
    refuse(fault, 'Keep fewer visits, or leave "Patient" empty for the temporal prior.');
  }
  return patients;
}

function requireMeasured({ name }: Column, patients: Int32Array[], measurements: Column[]): void {
  const isMeasured = (row: number): boolean => measurements.some(({ values }) => !Number.isNaN(values[row]));
  const count = patients.filter((rows) => rows.some(isMeasured)).length;
  if (count >= FEWEST_PATIENTS) return;
  const message =
    `"${name}" has ${countOf(count, 'patient')} with a measurement, and the longitudinal prior needs at least ` +
    `${FEWEST_PATIENTS}. Leave "Patient" empty for the temporal prior.`;
  throw new Refusal(message, [name]);
}

/** A column that is seldom recorded twice in a patient cannot show that it is constant. */
const FEWEST_REPEATS = 10;

function isSteady({ values }: Column, patients: Int32Array[]): boolean {
  let repeats = 0;
  for (const rows of patients) {
    let first = NaN;
    for (const row of rows) {
      if (Number.isNaN(values[row])) continue;
      if (Number.isNaN(first)) first = values[row];
      else if (values[row] === first) repeats++;
      else return false;
    }
  }
  return repeats >= FEWEST_REPEATS;
}

/** The model imputes measurements better than covariates, so a column with gaps is a covariate only as a last resort. */
function leastIncomplete(columns: Column[], needsOne: boolean): { columns: Column[]; why: string } {
  const complete = columns.filter(({ missingCount }) => missingCount === 0);
  if (complete.length < columns.length && (complete.length > 0 || !needsOne)) {
    return { columns: complete, why: 'have no gaps' };
  }
  return { columns: columns.toSorted((a, b) => a.missingCount - b.missingCount).slice(0, 1), why: 'have fewest gaps' };
}

/** Gives a patient's gaps the value of the first visit that has one. */
export function copyAcrossVisits(column: Column, patients: Int32Array[]): Column {
  const known = new Float64Array(column.values.length);
  for (const rows of patients) {
    const value = column.values[rows.find((row) => !Number.isNaN(column.values[row])) ?? rows[0]];
    for (const row of rows) known[row] = value;
  }
  return filledColumn(column, (row) => known[row]);
}
