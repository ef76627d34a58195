import { Random } from '../../core/compute/random';
import { datasetFromColumns } from '../../core/table/dataset';
import { factorColumn, numberColumn } from './columns';

const expit = (value) => 1 / (1 + Math.exp(-value));

/**
 * A two-arm trial as a pattern mixture. Given the arm and the baseline, the treated patients who drop out differ from
 * those who stay by `delta`: in the score's units, and in the log odds of a response. `whole` has nothing hidden.
 */
export function dropoutTrial({ rows, seed, delta = 0, effect = 1 }) {
  const random = new Random(seed);
  const patients = Array.from({ length: rows }, (_, row) => {
    const [arm, baseline] = [row % 2, random.normal()];
    const gone = random.uniform() < expit(-0.6 + 0.5 * baseline);
    const centre = effect * arm + 0.8 * baseline + (gone && arm ? delta : 0);
    return {
      arm,
      baseline,
      gone,
      score: 10 + centre + 2 * random.normal(),
      response: Number(random.uniform() < expit(centre - 0.3)),
    };
  });
  const table = (hide) => {
    const of = (name, hidden = false) => patients.map((patient) => (hidden && patient.gone ? NaN : patient[name]));
    return datasetFromColumns([
      factorColumn('arm', of('arm'), ['control', 'treated']),
      numberColumn('baseline', of('baseline')),
      numberColumn('score', of('score', hide)),
      factorColumn('response', of('response', hide), ['no', 'yes']),
    ]);
  };
  return { dataset: table(true), whole: table(false) };
}

export const TREATED = { column: 'arm', level: 'treated' };
