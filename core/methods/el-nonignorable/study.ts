import { Refusal } from '../../common/refusal';
import { countOf } from '../../common/words';
import { columnOf } from '../../compute/matrix';
import { observedMoments } from '../../compute/vector';
import { buildDesign, type Term } from '../../models/design-matrix';
import { inNameOrder, type Scaling } from '../../models/estimates';
import { groupRows } from '../../models/groups';
import { codeEvents, distinctValues } from '../../models/regression/response';
import { isFactor, type Column } from '../../table/column';
import type { Mechanism } from '../vocabulary';
import type { Estimator } from './estimators';
import type { Kernel } from './kernel-tilt';
import { usesKernel, type Options } from './options';
import type { Rows } from './tilt';

export interface Inputs {
  columns: { outcome: Column; predictors: Column[]; recontacted?: Column };
  options: Options;
  mechanism: Mechanism;
}

/** Where the odds ratio comes from. `range` leaves it open; `mar` takes it to be 1. */
export type Source = 'range' | 'mar' | 'assumed' | 'outside' | 'recontacted';

export function sourceOf({ columns, options, mechanism }: Inputs): Source {
  if (columns.recontacted) return 'recontacted';
  if (mechanism !== 'mnar') return 'mar';
  if (options.oddsRatio === null) return 'range';
  return options.logOddsRatioSe > 0 ? 'outside' : 'assumed';
}

/** All that a resample needs. Plain data. */
export interface Model {
  rows: Rows;
  /** Absent for the logistic model. */
  kernel?: Kernel;
  estimator: Estimator;
}

export interface Study extends Model {
  terms: Term[];
  scaling: Scaling;
  source: Source;
}

export function prepareStudy(inputs: Inputs): Study {
  const { columns, options } = inputs;
  const predictors = inNameOrder(columns.predictors);
  const { x, terms, positions } = buildDesign(predictors);
  const { seen, recontacted } = readContacts(inputs);
  const { values } = columns.outcome;
  const { mean: centre, standardDeviation: scale } = observedMoments(
    values.map((value, row) => (seen[row] ? value : NaN)),
  );
  const y = values.map((value) => (Number.isNaN(value) ? 0 : (value - centre) / scale));

  const numeric = positions.filter((_, index) => !isFactor(predictors[index]));
  const kernel = usesKernel(options, numeric.length)
    ? {
        axes: numeric.map(([position]) => columnOf(x, position)),
        groups: groupRows(predictors.filter(isFactor), x.rows),
        bandwidth: options.bandwidth ?? x.rows ** (-1 / (numeric.length + 2)),
      }
    : undefined;
  const estimator = options.estimator === 'auto' ? (kernel ? 'augmented' : 'weighted') : options.estimator;
  return {
    rows: { x, y, seen, recontacted },
    kernel,
    estimator,
    terms,
    scaling: { centre, scale },
    source: sourceOf(inputs),
  };
}

/** A recontacted row stays a non-responder. `marker` is the level that marks one; an empty cell marks nobody. */
export function readContacts({ columns, options }: Inputs): Pick<Rows, 'seen' | 'recontacted'> & { marker?: string } {
  const { outcome, recontacted: flag } = columns;
  const seen = outcome.values.map((value) => Number(!Number.isNaN(value)));
  if (!flag) return { seen, recontacted: new Float64Array(seen.length) };

  const chosen = options.recontactedLevel ?? flag.eventLevel ?? onlyMark(flag);
  const { column, eventName: marker } = codeEvents(flag, chosen, 'recontactedLevel');
  const recontacted = column.values.map((value) => Number(value === 1));
  const unanswered = recontacted.filter((isMarked, row) => isMarked > seen[row]).length;
  if (unanswered > 0) {
    throw new Refusal(
      `"${outcome.name}" is missing in ${countOf(unanswered, 'row')} where "${flag.name}" is "${marker}". Mark only ` +
        'patients whose outcome was obtained later. If some could not be reached, the rest may be no random sample: ' +
        'leave the column out and try a range of odds ratios.',
      [flag.name],
    );
  }
  return { seen: seen.map((isKnown, row) => isKnown - recontacted[row]), recontacted, marker };
}

/** A column may hold ticks and empty cells only. */
function onlyMark(flag: Column): string | null {
  const [value, ...others] = distinctValues(flag.values, 2);
  if (others.length > 0) return null;
  const written = isFactor(flag) ? flag.levels[value] : String(value);
  if (flag.missingCount > 0 && !/^(?:0|no?|f|false)$/i.test(written)) return written;
  throw new Refusal(
    `"${flag.name}" has a single value, so it marks nobody as recontacted. Choose another column, or leave it out.`,
    [flag.name],
  );
}
