import { completeRows, takeRows, type Column } from '../../table/column';
import { responseColumns, sampleAt, type ModelSample } from '../regression/sample';
import { nelsonAalen } from '../survival/risk-sets';

export interface ImputationColumn extends Column {
  /** Where rows are too few for every predictor, the outcome is the last to go and auxiliary columns the first. */
  readonly part?: 'outcome' | 'auxiliary';
  /** The outcome of a Poisson model, which is matched whatever the settings, and never shifted below zero. */
  readonly staysCount?: boolean;
}

/** Lowest first: the outcome, the model's other columns, the auxiliary ones. */
export function priorityOf({ part }: ImputationColumn): number {
  return part === 'outcome' ? 0 : part === 'auxiliary' ? 2 : 1;
}

/**
 * The model's columns, outcome included (Moons and others 2006), and the auxiliary ones, all over the same rows. A Cox
 * model's outcome enters as the event and the Nelson-Aalen hazard (White and Royston 2009), so its sample must come
 * from `imputableSample`. A yes/no outcome becomes a binary column with the levels 0 and 1.
 */
export function columnsToImpute(sample: ModelSample, auxiliary: readonly Column[] = []): ImputationColumn[] {
  const isEvent = sample.family === 'cox' || sample.family === 'logistic';
  const outcome: ImputationColumn = {
    ...sample.outcome,
    ...(isEvent && { type: 'binary', levels: ['0', '1'], levelLabels: ['no event', 'event'] }),
    part: 'outcome',
    staysCount: sample.family === 'poisson',
  };
  const others = [...sample.predictors, ...auxiliary.map((column) => ({ ...column, part: 'auxiliary' as const }))];
  if (sample.family !== 'cox') return [outcome, ...others];

  if (outcome.missingCount + sample.time.missingCount > 0) throw new Error('a time or an event is missing');
  const hazard: ImputationColumn = {
    name: `cumulative hazard at ${sample.time.name}`,
    type: 'continuous',
    values: nelsonAalen(sample.time.values, outcome.values),
    levels: [],
    missingCount: 0,
    part: 'outcome',
  };
  return [outcome, hazard, ...others];
}

export interface ImputableSample {
  sample: ModelSample;
  auxiliary: Column[];
  /** Which rows these are. Absent where they are all. */
  rows?: Int32Array;
}

/** A missing outcome is imputed, but not a missing time or event: those rows are left out. */
export function imputableSample(sample: ModelSample, auxiliary: readonly Column[] = []): ImputableSample {
  const response = responseColumns(sample);
  if (sample.family !== 'cox' || response.every(({ missingCount }) => missingCount === 0)) {
    return { sample, auxiliary: [...auxiliary] };
  }
  const rows = completeRows(response);
  return { sample: sampleAt(sample, rows), auxiliary: auxiliary.map((column) => takeRows(column, rows)), rows };
}

const FEWEST_IMPUTATIONS = 20;
const MOST_IMPUTATIONS = 100;

/** The percentage of incomplete rows (White, Royston and Wood 2011), rounded up to a multiple of 5, from 20 to 100. */
export function chooseImputationCount(columns: readonly ImputationColumn[]): number {
  const rowCount = columns[0].values.length;
  const incomplete = rowCount - completeRows(columns.filter(({ part }) => part !== 'auxiliary')).length;
  return Math.min(Math.max(5 * Math.ceil((20 * incomplete) / rowCount), FEWEST_IMPUTATIONS), MOST_IMPUTATIONS);
}
