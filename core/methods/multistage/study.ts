import { Refusal } from '../../common/refusal';
import { countOf } from '../../common/words';
import { columnLabel, isFactor, type Column } from '../../table/column';
import { inNameOrder } from '../../models/estimates';
import type { ModelDescription } from '../../models/findings';
import { prepareModel } from '../../models/regression/prepare-model';
import { codeEvents } from '../../models/regression/response';
import type { ModelSample } from '../../models/regression/sample';
import { QUESTIONS } from '../vocabulary';
import type { MultistageInputs } from './options';

/** What is to be estimated, in the analyst's columns. The predictors are in order of name. */
export interface Study {
  target: 'coefficients' | 'mean' | 'effect';
  sample: ModelSample;
  model: ModelDescription;
  /** 1 for the treated. */
  treatment?: { column: Column; treated: string; control: string };
}

const IMPUTATION = 'Multiple imputation (MICE)';

export function prepareStudy({ columns, options, question }: MultistageInputs): Study {
  const target = question === 'mean' || question === 'effect' ? question : 'coefficients';
  const { outcome, treatment } = columns;
  if (treatment && target !== 'effect') {
    throw new Refusal(
      `"${treatment.name}" is the treatment, which only the question “${QUESTIONS.effect.title}” takes, with an ` +
        'outcome and predictors. Otherwise put it among the predictors.',
      [treatment.name],
    );
  }
  if (target === 'effect' && !treatment) throw new Refusal('Choose the treatment.');
  // The mean of a count or a score needs no Poisson model.
  const isNumber = target !== 'coefficients' && outcome && !isFactor(outcome) && options.event === null;
  const { sample, model } = prepareModel(
    { ...columns, predictors: inNameOrder(columns.predictors) },
    isNumber && options.family === 'auto' ? { ...options, family: 'linear' } : options,
  );
  if (target !== 'mean') requireRecorded(columns);
  if (!treatment) return { target, sample, model };

  const { column, eventName, othersName } = codeEvents(treatment, options.treated, 'treated');
  if (!column.values.includes(0)) {
    throw new Refusal(`Every row has the same "${treatment.name}". Choose a treatment that varies.`, [treatment.name]);
  }
  return { target, sample, model, treatment: { column, treated: eventName, control: othersName } };
}

function requireRecorded({ outcome, time, event, treatment }: MultistageInputs['columns']): void {
  const lacking = [outcome, time, event, treatment].find((column) => column && column.missingCount > 0);
  if (!lacking) return;
  const remedy = treatment
    ? `and this question needs every patient’s outcome and treatment. Ask “${QUESTIONS.regression.title}” ` +
      `(regression) with "${treatment.name}" among the predictors, and use ${IMPUTATION}.`
    : `and this method allows gaps only in the predictors. Use ${IMPUTATION}, or filter those rows out.`;
  throw new Refusal(`"${lacking.name}" is missing in ${countOf(lacking.missingCount, 'row')}, ${remedy}`, [
    lacking.name,
  ]);
}

/** The terms of a mean or an effect, in the order of their estimates. */
export function meanTerms({ model, treatment }: Study): { term: string; label: string }[] {
  if (!treatment) return [{ term: 'mean', label: `Mean of ${model.outcome}` }];
  const { column, treated, control } = treatment;
  return [
    { term: 'effect', label: `${columnLabel(column)}: ${treated} vs ${control}` },
    { term: 'meanTreated', label: `Mean if all had ${columnLabel(column)}: ${treated}` },
    { term: 'meanControl', label: `Mean if all had ${columnLabel(column)}: ${control}` },
  ];
}
