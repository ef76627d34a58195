import { FLEXIBILITIES, type Flexibility } from '../../models/weighting/working-model';
import type { Column } from '../../table/column';
import { choiceOption, columnsOption, type ChoiceOption, type ColumnsOption, type ValueOf } from '../options';
import { eventOption, familyOption } from '../regression-options';
import { propensityTermsOption, resamplesOption } from '../weighting-options';

function secondTermsOption(label: string): ChoiceOption<Flexibility | 'auto'> {
  return choiceOption({
    label,
    help: 'Another try, with other terms or other columns. The estimates hold if any one of the models is right.',
    choices: { auto: 'None, unless its columns are chosen', ...FLEXIBILITIES },
    default: 'auto',
    prominent: true,
  });
}

function modelColumnsOption(model: string, help: string): ColumnsOption {
  return columnsOption({ label: `Columns of the ${model}`, help, roles: ['predictors', 'auxiliary'] });
}

const FIRST_HELP = 'By default, all predictors and auxiliary columns. Choose none to leave this model out.';
const SECOND_HELP = 'Choosing some adds this model. If only its terms are chosen, it has all the columns.';

export const OPTIONS = {
  family: familyOption,
  event: eventOption,
  propensityTerms: { ...propensityTermsOption, prominent: true },
  propensityColumns: modelColumnsOption('model for being recorded', FIRST_HELP),
  secondPropensityTerms: secondTermsOption('Second model for being recorded'),
  secondPropensityColumns: modelColumnsOption('second model for being recorded', SECOND_HELP),
  outcomeTerms: choiceOption({
    label: 'Model for the outcome',
    help: 'The terms from which a missing outcome is predicted. This shapes the weights, and is not the model reported.',
    choices: FLEXIBILITIES,
    default: 'main',
    prominent: true,
  }),
  outcomeColumns: modelColumnsOption('model for the outcome', FIRST_HELP),
  secondOutcomeTerms: secondTermsOption('Second model for the outcome'),
  secondOutcomeColumns: modelColumnsOption('second model for the outcome', SECOND_HELP),
  intervals: choiceOption({
    label: 'Intervals',
    help: 'The sandwich is a quick preview: it needs the first model for being recorded to be right, and runs narrow.',
    choices: { bootstrap: 'Bootstrap', sandwich: 'Sandwich (preview)', none: 'None' },
    default: 'bootstrap',
  }),
  resamples: resamplesOption(1000),
};

export type Options = { [Name in keyof typeof OPTIONS]: ValueOf<(typeof OPTIONS)[Name]> };

export interface ChosenInputs {
  columns: { outcome: Column; predictors: Column[]; auxiliary: Column[] };
  options: Options;
}
