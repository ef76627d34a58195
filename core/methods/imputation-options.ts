import { MODEL_TYPES } from '../table/column';
import { integerOption } from './options';
import { RESPONSE_ROLES } from './regression-options';

/** For a method that makes several imputations, as `prepareImputation` takes them: a model's roles, or features alone. */
export const IMPUTATION_ROLES = {
  ...RESPONSE_ROLES,
  predictors: { types: MODEL_TYPES, optional: true },
  features: { types: MODEL_TYPES, optional: true },
  auxiliary: { types: MODEL_TYPES, optional: true },
} as const;

export const imputationCountOption = integerOption({
  label: 'Imputations',
  help: 'By default, as many as the percentage of rows with a gap, from 20 to 100. More make the result depend less on the seed.',
  default: null,
  min: 2,
  max: 1000,
});
