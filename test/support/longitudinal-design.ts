import { sigmoid } from '../../core/compute/distributions';
import { Random } from '../../core/compute/random';
import { datasetFromColumns } from '../../core/table/dataset';
import { factorColumn, numberColumn } from './columns';

const LOADINGS = [
  [0.9, 0],
  [0.8, 0.3],
  [0.7, -0.4],
  [0, 0.9],
  [0.3, 0.8],
  [-0.4, 0.7],
];
export const MEASUREMENTS = LOADINGS.map((_, index) => `y${index + 1}`);

/**
 * Patients with four to eight irregular visits. Six measurements load on two factors, with noise of SD 0.4. Each factor
 * is a patient's own level and slope plus an effect of age, or of the arm over time. A fifth of the visits have no
 * measurement, and in the others each is missing with probability 0.3. Arm and age are each unknown for a tenth of the
 * patients, and left blank at a further fifth of the visits.
 */
export function longitudinalDesign(seed, patients = 250) {
  const random = new Random(seed);
  const rows = Array.from({ length: patients }, (_, id) => {
    const [age, arm] = [random.normal(), random.integer(2)];
    const own = [0, 1].map(() => [0.8 * random.normal(), 0.3 * random.normal()]);
    const [hasAge, hasArm] = [random.uniform() > 0.1, random.uniform() > 0.1];
    return Array.from({ length: 4 + random.integer(5) }, () => {
      const time = 4 * random.uniform();
      const shared = [0.6 * age, 2 * (arm - 0.5) * sigmoid(2 * time - 1)];
      const [first, second] = own.map(([level, slope], k) => shared[k] + level + (slope * (time - 2)) / 2);
      const values = LOADINGS.map(([a, b]) => a * first + b * second + 0.4 * random.normal());
      const isAttended = random.uniform() > 0.2;
      const isSeen = [hasAge, hasArm].map((has) => has && random.uniform() > 0.2);
      isSeen.push(...values.map(() => isAttended && random.uniform() > 0.3));
      return { id, time, full: [age, arm, ...values], isSeen };
    });
  }).flat();

  const features = (valueOf) =>
    ['age', 'arm', ...MEASUREMENTS].map((name, place) =>
      (name === 'arm' ? factorColumn : numberColumn)(
        name,
        rows.map((row) => valueOf(row, place)),
      ),
    );
  const truth = features(({ full }, place) => full[place]);
  const columns = features(({ full, isSeen }, place) => (isSeen[place] ? full[place] : NaN));
  const patient = numberColumn(
    'id',
    rows.map(({ id }) => id),
    'count',
  );
  const visit = numberColumn(
    'time',
    rows.map(({ time }) => time),
  );
  return {
    columns,
    truth,
    patient,
    visit,
    dataset: datasetFromColumns([patient, visit, ...columns]),
    roles: { features: columns.map(({ name }) => name), patient: ['id'], visit: ['time'] },
  };
}

/** Over the gaps of the named columns. */
export function rmseOverGaps({ columns, truth }, completed, names) {
  const errors = names.flatMap((name) => {
    const [gappy, full, filled] = [columns, truth, completed].map((all) => all.find((one) => one.name === name).values);
    return [...full].flatMap((value, row) => (Number.isNaN(gappy[row]) ? [(filled[row] - value) ** 2] : []));
  });
  return Math.sqrt(errors.reduce((total, error) => total + error, 0) / errors.length);
}
