import type { Backend } from '../../compute/backend';
import { defaultAdjustmentModel, type AdjustmentModel } from './adjustment-model';
import { meansStage, plainMean } from './means';
import type { Options } from './options';
import { RowTable, type CompletedRows, type Departure } from './row-table';
import { prepareStageOne, type StageOne, type StageOneSettings } from './stage-one';
import { regressionStage, type Solution } from './stage-three';
import { completeRowsOf, type Variant } from './stage-two';
import type { Subjects } from './subjects';

/** The options, with every automatic choice made. Plain data. */
export interface Settings extends StageOneSettings, Pick<Options, 'adjustment' | 'normaliseTilt'> {
  adjustmentModel: AdjustmentModel;
  draws: number;
  /** The predictors that a tilt applies to, and its size on each standardised term when rho is 1. */
  tiltedColumns: string[];
  unitTilts: Float64Array;
  pull?: Departure['pull'];
}

/** One fit. `rates` is the exponential model's own estimate, which needs no completed rows. */
export interface Request {
  variant: Variant | 'rates';
  tilt: number;
}

export interface Effort {
  draws: number;
  seed: number;
  from?: Solution;
  tolerance?: number;
}

export interface Estimator {
  stageOne(counts: Float64Array): StageOne;
  /** Good until the next call of `rows` or `solve`. */
  rows(models: StageOne, variant: Variant, tilt: number, effort: Effort): CompletedRows;
  /** Undefined where the equations have no root. */
  solve(models: StageOne, request: Request, effort: Effort): Solution | undefined;
}

const DRAWS = { fewest: 4, most: 50, inAll: 200_000 };

export function defaultDraws(incompleteRows: number): number {
  return Math.max(DRAWS.fewest, Math.min(DRAWS.most, Math.floor(DRAWS.inAll / incompleteRows / 2) * 2));
}

export function chooseSettings(subjects: Subjects, options: Options): Settings {
  const { design, patterns, width } = subjects;
  const isChosen = (source: number): boolean =>
    options.tiltColumns?.includes(design.terms[design.positions[source][0]].column!) ?? true;
  const tilted = [...new Set(patterns.flatMap(({ missing }) => missing))]
    .filter(isChosen)
    .flatMap((source) => design.positions[source])
    .sort((first, second) => first - second);
  const unitTilts = new Float64Array(width);
  for (const at of tilted) unitTilts[at] = design.terms[at].level === undefined ? 1 : design.terms[at].scale;
  const pulled = options.pull > 0 && design.terms[tilted[0]];
  const { adjustment, adjustmentModel, normaliseTilt } = options;
  return {
    odds: options.oddsModel,
    imputation: options.imputationModel,
    borrowing: [options.borrowFirst, options.borrowSecond],
    adjustment,
    adjustmentModel:
      adjustmentModel !== 'auto' ? adjustmentModel : subjects.arms ? defaultAdjustmentModel(subjects) : 'main',
    normaliseTilt,
    draws: 2 * Math.ceil((options.draws ?? defaultDraws(subjects.count - subjects.complete.length)) / 2),
    tiltedColumns: [...new Set(tilted.map((at) => design.terms[at].column!))],
    unitTilts,
    ...(pulled && {
      pull: {
        position: tilted[0],
        strength: options.pull,
        towards: (options.pullTowards! - pulled.centre) / pulled.scale,
      },
    }),
  };
}

function finite(solution?: Solution): Solution | undefined {
  return solution?.values.every(Number.isFinite) ? solution : undefined;
}

/** `sample` says how many times each subject is in the data. Fit it first: later fits of stage one start from that. */
export function prepareEstimator(
  backend: Backend,
  subjects: Subjects,
  settings: Settings,
  sample: Float64Array,
): Estimator {
  const table = new RowTable(subjects);
  const analyse = subjects.arms
    ? meansStage(backend, subjects, settings.adjustment, settings.adjustmentModel)
    : regressionStage(backend, subjects);

  let inTable: unknown[] = [];
  const rows: Estimator['rows'] = (models, variant, tilt, { draws, seed }) => {
    const wanted = [models, variant, tilt, draws, seed];
    if (wanted.every((part, index) => part === inTable[index])) return table.rows();
    inTable = wanted;
    const departure = { tilts: settings.unitTilts.map((unit) => unit * tilt), pull: settings.pull };
    const isNormalised = settings.normaliseTilt || variant !== 'weighting';
    return completeRowsOf(subjects, models, { variant, departure, isNormalised, pairs: draws / 2, seed }, table);
  };
  return {
    stageOne: prepareStageOne(backend, subjects, settings, sample),
    rows,
    solve(models, { variant, tilt }, effort) {
      const isOfComplete = variant === 'completeCases';
      const counts = isOfComplete
        ? models.counts.map((count, row) => (subjects.patternOfRow[row] < 0 ? count : 0))
        : models.counts;
      if (isOfComplete && subjects.target === 'mean') return finite(plainMean(subjects, counts));
      if (variant === 'rates') return finite({ values: models.logRateRatios!, models: [] });
      return finite(analyse(rows(models, variant, tilt, effort), { ...effort, counts }));
    },
  };
}
