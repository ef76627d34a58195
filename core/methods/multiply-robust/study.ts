import { inNameOrder } from '../../models/estimates';
import type { ModelDescription } from '../../models/findings';
import { isConstant } from '../../models/regression/collinearity';
import { prepareResponse } from '../../models/regression/response';
import type { RegressionSample } from '../../models/regression/sample';
import { seenIndicator } from '../../models/weighting/complete-rows';
import type { Flexibility } from '../../models/weighting/working-model';
import type { Column } from '../../table/column';
import { OPTIONS, type ChosenInputs, type Options } from './options';

/** A working model as the analyst chose it. */
export interface ChosenModel {
  kind: 'propensity' | 'outcome';
  label: string;
  columns: Column[];
  flexibility: Flexibility;
}

/** The analyst's choices over all rows of the file, without the columns that do not vary. */
export interface Study {
  /** Its outcome has gaps. */
  sample: RegressionSample;
  model: ModelDescription;
  auxiliary: Column[];
  constant: Column[];
  /** R. */
  seen: Float64Array;
  /** What a seen row has, to follow "rows with". */
  recorded: string;
  /** The propensity models come first. */
  workingModels: ChosenModel[];
}

const SLOTS = [
  { kind: 'propensity', terms: 'propensityTerms', columns: 'propensityColumns' },
  { kind: 'propensity', terms: 'secondPropensityTerms', columns: 'secondPropensityColumns' },
  { kind: 'outcome', terms: 'outcomeTerms', columns: 'outcomeColumns' },
  { kind: 'outcome', terms: 'secondOutcomeTerms', columns: 'secondOutcomeColumns' },
] as const;

/** The working models that the options ask for. `names` is null for all columns. */
export function requestedModels(options: Options): (Omit<ChosenModel, 'columns'> & { names: string[] | null })[] {
  return SLOTS.flatMap(({ kind, terms, columns }) => {
    const [flexibility, names] = [options[terms], options[columns]];
    if (names ? names.length === 0 : flexibility === 'auto') return [];
    return [{ kind, label: OPTIONS[terms].label, names, flexibility: flexibility === 'auto' ? 'main' : flexibility }];
  });
}

export function prepareStudy({ columns, options }: ChosenInputs): Study {
  const { family, column: outcome, model } = prepareResponse(columns.outcome, options);
  // Where no predictor varies they are kept, for the checks to refuse by name.
  const droppable = [...(columns.predictors.every(isConstant) ? [] : columns.predictors), ...columns.auxiliary];
  const constant = droppable.filter((column) => column.missingCount === 0 && isConstant(column));
  const [predictors, auxiliary] = [columns.predictors, columns.auxiliary].map((chosen) =>
    chosen.filter((column) => !constant.includes(column)),
  );
  const offered = inNameOrder([...predictors, ...auxiliary]);
  return {
    sample: { family, outcome, predictors },
    model,
    auxiliary,
    constant,
    seen: seenIndicator([outcome], outcome.values.length),
    recorded: `"${outcome.name}" recorded`,
    workingModels: requestedModels(options)
      .map(({ names, ...rest }) => ({ ...rest, columns: offered.filter(({ name }) => names?.includes(name) ?? true) }))
      .filter((chosen) => chosen.columns.length > 0),
  };
}
