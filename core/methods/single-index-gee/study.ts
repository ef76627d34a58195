import { Refusal } from '../../common/refusal';
import { quotedList } from '../../common/words';
import { inNameOrder } from '../../models/estimates';
import { sampleAt, type RegressionSample } from '../../models/regression/sample';
import { seenIndicator } from '../../models/weighting/complete-rows';
import { groupPatients } from '../../models/weighting/patients';
import { rowsWith, type UsedRows } from '../../models/weighting/used-rows';
import { takeRows, type Column } from '../../table/column';
import type { Options } from './options';

export interface Columns {
  outcome: Column;
  predictors: Column[];
  patient?: Column;
  visit?: Column;
}

/** The columns at the rows that lack nothing but X. */
export interface Study {
  used: UsedRows;
  sample: RegressionSample;
  /** X. Absent where nothing is missing. */
  incomplete?: Column;
  /** R: 1 where X is recorded. */
  seen: Float64Array;
  patient?: Column;
  visit?: Column;
  /** The rows of each patient, in order of time where there is one. */
  patients?: Int32Array[];
}

export function prepareStudy(columns: Columns, { incompletePredictor }: Pick<Options, 'incompletePredictor'>): Study {
  const { outcome, predictors } = columns;
  if (incompletePredictor && incompletePredictor.length > 1) {
    const message = `Only one predictor’s gaps can be modelled. Choose ${quotedList(incompletePredictor, 'or')}.`;
    throw new Refusal(message, incompletePredictor);
  }
  const chosen = incompletePredictor?.at(0);
  const used = rowsWith(outcome.values.length, {
    'outcome missing': [outcome],
    'time of visit missing': columns.visit ? [columns.visit] : [],
    'another predictor missing': chosen === undefined ? [] : predictors.filter(({ name }) => name !== chosen),
  });
  const sample: RegressionSample = sampleAt(
    { family: 'linear', outcome, predictors: inNameOrder(predictors) },
    used.rows,
  );
  const incomplete = sample.predictors.filter(({ missingCount }) => missingCount > 0);
  if (incomplete.length > 1) throw severalIncomplete(incomplete.map(({ name }) => name));

  const [patient, visit] = [columns.patient, columns.visit].map((column) => column && takeRows(column, used.rows));
  const patients = patient && groupPatients(patient);
  if (visit) patients?.forEach((rows) => rows.sort((first, second) => visit.values[first] - visit.values[second]));
  const seen = seenIndicator(incomplete, used.rows.length);
  return { used, sample, incomplete: incomplete.at(0), seen, patient, visit, patients };
}

/** A square or a product of X has X's gaps, and so ends here too. */
function severalIncomplete(names: string[]): Refusal {
  return new Refusal(
    `${quotedList(names)} have gaps, but this method models those of one predictor, with no square or product of it. ` +
      'Use Multiple imputation, or choose one and lose the rows that lack the others (option "incompletePredictor").',
    names,
  );
}

/** As in `Weighting`. */
export function recordedWords({ name }: Column): string {
  return `"${name}" recorded`;
}
