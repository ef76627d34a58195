import { sortedQuantile } from '../../compute/order-statistics';
import type { Random } from '../../compute/random';
import { evaluate } from '../../compute/tensors-replay';
import type { PlotExhibit, Series } from '../../models/exhibit';
import { panelName } from '../../models/imputation/exhibits';
import { Candidates, proposalTensors } from '../../models/neural/candidates';
import { Noise } from '../../models/neural/noise';
import { Units } from '../../models/neural/units';
import { columnLabel, isFactor, type Column } from '../../table/column';
import type { Guesses } from './impute';
import type { Tables } from './model';

const COLUMNS_SHOWN = 3;
const PATIENTS_SHOWN = 3;
const DRAWS = 1000;

/** For the numeric measurements with most gaps, the patients who have most of both observed and missing values. */
export function trajectoryPlots({ design, y }: Tables, { proposer }: Guesses, random: Random): PlotExhibit[] {
  const { patients, patient, time } = design;
  if (!patients || !patient || !time) return [];
  const shown = y.columns
    .filter((column) => !isFactor(column) && column.missingCount > 0)
    .sort((a, b) => b.missingCount - a.missingCount)
    .slice(0, COLUMNS_SHOWN);
  if (shown.length === 0) return [];

  const [course, observed]: Series['points'][] = [[], []];
  for (const column of shown) {
    const place = y.columns.indexOf(column);
    for (const rows of mostTelling(patients, column)) {
      const id = patient.values[rows[0]];
      const panel = `${panelName(column, shown)}, patient ${patient.levels[id] ?? id}`;
      const tensors = evaluate(() =>
        proposalTensors(proposer.propose(y.batch(new Units(rows)), DRAWS, new Noise(random))),
      );
      const candidates = new Candidates(y.layout, rows.length, tensors);
      rows.forEach((row, visit) => {
        candidates.select(visit);
        const draws = Float64Array.from({ length: DRAWS }, () =>
          candidates.draw(place, candidates.resample(random), random),
        ).sort();
        const [lower, upper] = [0.025, 0.975].map((share) => sortedQuantile(draws, share));
        course.push({ x: time.values[row], y: candidates.mean(place), lower, upper, panel });
        if (!Number.isNaN(column.values[row])) observed.push({ x: time.values[row], y: column.values[row], panel });
      });
    }
  }
  return [
    {
      kind: 'plot',
      title: 'Patient trajectories',
      caption:
        'For a few patients with gaps, the model’s value at each visit, with the range in which it expects 95% of ' +
        'measurements. At a visit with no point, the line is the best guess.',
      patientLevel: true,
      x: { title: time.type === 'date' ? `${columnLabel(time)}, in days since 1970` : columnLabel(time) },
      y: { title: 'Value' },
      series: [
        { name: 'Model', mark: 'line', points: course },
        { name: 'Observed', mark: 'points', points: observed },
      ],
    },
  ];
}

function mostTelling(patients: Int32Array[], { values }: Column): Int32Array[] {
  return patients
    .map((rows) => {
      const gaps = rows.filter((row) => Number.isNaN(values[row])).length;
      return { rows, score: gaps * (rows.length - gaps) };
    })
    .sort((a, b) => b.score - a.score)
    .slice(0, PATIENTS_SHOWN)
    .map(({ rows }) => rows);
}
