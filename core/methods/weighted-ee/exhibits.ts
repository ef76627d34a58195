import { diagonal, type Matrix } from '../../compute/matrix';
import { observedLevels, type Term } from '../../models/design-matrix';
import { waldInference } from '../../models/estimates';
import type { Exhibit, TableExhibit } from '../../models/exhibit';
import { layoutOf } from '../../models/weighting/augmented/problem';
import type { Feature } from '../../models/weighting/working-model';
import { columnLabel, levelLabel } from '../../table/column';
import type { Analysis } from './analyse';

const COLUMNS: TableExhibit['columns'] = [
  { heading: 'Term', format: 'text' },
  { heading: 'Coefficient', format: 'number' },
  { heading: 'SE', format: 'number' },
  { heading: 'p', format: 'pValue' },
];

/** The slopes of a working model, whose parameters begin at `first`, per unit of the file's columns. */
function slopeRows(
  features: Feature[],
  terms: Term[],
  fit: { parameters: Float64Array; covariance?: Matrix; first: number; unit: number; prefix: string },
): TableExhibit['rows'] {
  const variances = fit.covariance && diagonal(fit.covariance);
  return features.slice(1).map(({ label, positions }, index) => {
    const at = fit.first + 1 + index;
    const unit = positions.reduce((product, position) => product / terms[position].scale, fit.unit);
    const coefficient = fit.parameters[at] * unit;
    const inference = variances && waldInference(coefficient, Math.sqrt(variances[at]) * unit);
    return [fit.prefix + label, coefficient, inference?.se ?? null, inference?.pValue ?? null];
  });
}

function table(title: string, meaning: string, features: Feature[], rows: TableExhibit['rows']): Exhibit[] {
  const centred = features.some(({ positions }) => positions.length > 1) ? ' Products are of centred columns.' : '';
  return rows.length > 0 ? [{ kind: 'table', title, caption: meaning + centred, columns: COLUMNS, rows }] : [];
}

export function propensityTable({ study, propensity, recordedTerms }: Analysis): Exhibit[] {
  const { features } = study.propensityModel;
  const { coefficients: parameters, inverseInformation: covariance } = propensity;
  const rows = slopeRows(features, recordedTerms, { parameters, covariance, first: 0, unit: 1, prefix: '' });
  const meaning = `The change in the log odds of having “${columnLabel(study.z)}” recorded.`;
  return table('Model for being recorded', meaning, features, rows);
}

export function covariateTable({ study, main, recordedTerms }: Analysis): Exhibit[] {
  const { z, covariate } = study;
  const { features } = study.covariateModel;
  const { distribution, terms, logScaling } = covariate;
  const { predictors, covariateFrom } = layoutOf(main.problem);
  const levels = distribution === 'categorical' ? observedLevels(z).map((level) => levelLabel(z, level)) : [];
  // The log of an exponential's mean is minus that of its rate.
  const parameters =
    distribution === 'exponential' ? main.root.parameters.map((value) => -value) : main.root.parameters;
  const rows = terms.flatMap(({ scale }, index) =>
    slopeRows(features, recordedTerms, {
      parameters,
      covariance: main.root.ridge ? undefined : main.covariance,
      first: predictors[covariateFrom + index].first,
      unit: distribution === 'normal' ? scale : (logScaling?.scale ?? 1),
      prefix: levels.length > 2 ? `For “${levels[index + 1]}”: ` : '',
    }),
  );
  const quantity = {
    normal: 'its mean',
    logNormal: 'the mean of its log',
    exponential: 'the log of its mean',
    categorical: `the log odds of ${levels.length > 2 ? 'each level' : `“${levels[1]}”`} against “${levels[0]}”`,
  }[distribution];
  return table(`Model for “${columnLabel(z)}”`, `The change in ${quantity}.`, features, rows);
}
