import { refusal, warning, type Problem } from '../../common/refusal';
import { countOf, quotedList } from '../../common/words';
import { skewness } from '../../compute/vector';
import { checkStudy, MOST_PARAMETERS } from '../../models/joint-model/check';
import { layoutOf } from '../../models/joint-model/layout';
import type { Study } from '../../models/joint-model/study';
import { checkNetworkColumns } from '../../models/neural/checks';
import { pairOverlaps } from '../../models/pair-overlaps';
import { isFactor } from '../../table/column';
import { checkFolds } from '../joint-model-options';
import type { Mechanism } from '../vocabulary';
import { modelOf } from './model';
import type { Options } from './options';
import { FEWEST_GAPS, incompleteNumbers, recordingOf, statesRecording, withOutcomeOnly } from './study';

/** Selection seldom skews a normal column by more. */
const DOUBTFUL_SKEW = 1;
/** A correlation between two columns' being recorded. */
const JOINT_GAPS = 0.5;

export function usesNetwork(study: Study, options: Options, mechanism: Mechanism): boolean {
  return (mechanism === 'mnar' || options.algorithm === 'network') && incompleteNumbers(study).length > 0;
}

/** `whole` still has the rows without an outcome. */
export function checkInputs(whole: Study, options: Options, mechanism: Mechanism): Problem[] {
  const study = withOutcomeOnly(whole);
  const refusals = [...checkFolds(options.folds), ...checkFactors(study)];
  if (mechanism !== 'mnar' && statesRecording(options)) refusals.push(refusal(NEEDS_MNAR));
  if (refusals.length > 0) return refusals;

  // Rows without an outcome get a risk too, so they may hold no level that the fit has not seen.
  const unusable = whole === study ? [] : checkStudy(whole).filter(({ severity }) => severity === 'refusal');
  if (unusable.length > 0) return unusable;
  const problems = checkStudy(study);
  if (problems.some(({ severity }) => severity === 'refusal')) return problems;
  return [
    ...problems,
    ...(usesNetwork(study, options, mechanism) ? checkNetworkColumns([study.outcome, ...study.predictors]) : []),
    ...(mechanism === 'mnar' ? checkRecording(study, options) : []),
  ];
}

const NEEDS_MNAR =
  'The options on recording ("mnarColumns", "recording", "drivers" and "slope") describe values that are missing not ' +
  'at random. Choose MNAR as the assumption, or put them back to their defaults.';

function checkFactors({ predictors }: Study): Problem[] {
  const names = predictors.filter((column) => isFactor(column) && column.missingCount > 0).map(({ name }) => name);
  if (names.length === 0) return [];
  const message =
    `${quotedList(names)} ${names.length > 1 ? 'are categories' : 'is a category'} with gaps, and this method models ` +
    `gaps in numbers only. Remove ${names.length > 1 ? 'them' : 'it'} from the predictors, or use multiple imputation.`;
  return [refusal(message, ...names)];
}

function checkRecording(study: Study, options: Options): Problem[] {
  const recording = recordingOf(study, options, 'mnar');
  const complete = options.mnarColumns?.filter((name) => !recording.columns.includes(name)) ?? [];
  if (complete.length > 0) {
    const message =
      `There is no gap in ${quotedList(complete, 'or')} among the rows with an outcome. Choose only columns with ` +
      'gaps as missing not at random.';
    return [refusal(message, ...complete)];
  }
  if (incompleteNumbers(study).length === 0) return [];
  if (recording.columns.length === 0) {
    const message = options.mnarColumns
      ? 'Choose at least one column as missing not at random (option "mnarColumns"), or assume MAR.'
      : `An own-value slope can be estimated only for a predictor with ${FEWEST_GAPS} or more gaps that is not strongly ` +
        'skewed, and there is none. State that slope (under Advanced; option "slope"), take logarithms of skewed ' +
        'predictors (option "logSkewed"), or assume MAR.';
    return [refusal(message)];
  }
  if (modelOf(layoutOf(study.predictors, false), recording).parameterCount > MOST_PARAMETERS) {
    return [
      refusal(
        `This model of recording takes the fit past ${countOf(MOST_PARAMETERS, 'parameter')}. Let recording depend on fewer columns.`,
      ),
    ];
  }
  const skewed = study.predictors.filter(
    ({ name, values }) => recording.columns.includes(name) && Math.abs(skewness(values)) > DOUBTFUL_SKEW,
  );
  const names = skewed.map(({ name }) => name);
  const skew =
    `The MNAR correction can mistake skewness for selection, so do not trust it for ${quotedList(names, 'or')}. ` +
    'Transform the column, or state the slope.';
  return [
    ...(names.length > 0 && options.slope === null ? [warning(skew, ...names)] : []),
    ...(options.slope === null ? checkJointGaps(study, recording.columns) : []),
    ...(options.recording === 'all' && options.slope === null ? [warning(ALL_COLUMNS)] : []),
  ];
}

/** The model has columns recorded independently, so it can explain gaps that come together only by extreme values. */
function checkJointGaps({ predictors, rows }: Study, modelled: readonly string[]): Problem[] {
  const columns = predictors.filter(({ name }) => modelled.includes(name));
  const shares = new Map(columns.map(({ name, missingCount }) => [name, 1 - missingCount / rows.length]));
  const together = pairOverlaps(columns).filter((pair) => {
    const [p, q] = pair.names.map((name) => shares.get(name)!);
    return pair.rows / rows.length - p * q > JOINT_GAPS * Math.sqrt(p * (1 - p) * q * (1 - q));
  });
  const names = [...new Set(together.flatMap((pair) => pair.names))];
  if (names.length === 0) return [];
  const message =
    `Gaps come together among ${quotedList(names)}, as with tests ordered together. The MNAR correction can mistake ` +
    'that for selection. Treat only one of each such group as missing not at random, or state the slope.';
  return [warning(message, ...names)];
}

const ALL_COLUMNS =
  'Where recording may depend on every column, only the assumed normal shape determines the own-value slopes. ' +
  'Consider stating the slope.';
