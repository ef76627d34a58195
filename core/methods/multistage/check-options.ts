import { refusal, warning, type Problem } from '../../common/refusal';
import { quotedList } from '../../common/words';
import { isFactor } from '../../table/column';
import { groupByPattern } from '../../models/patterns';
import { findBorrowers } from './borrowing';
import { findCells, MOST_COMBINATIONS } from './cells';
import type { MultistageInputs, Options } from './options';
import type { Study } from './study';
import { prepareSubjects } from './subjects';

function departsFromAssumption({ tilt, pull, borrowFirst, borrowSecond }: Options): boolean {
  return tilt !== 0 || pull > 0 || borrowFirst + borrowSecond > 0;
}

/** Refuses each option that cannot apply to these data, so that none is ignored in silence. */
export function checkOptions(study: Study, { options, mechanism }: MultistageInputs): Problem[] {
  const { target, sample } = study;
  const incomplete = sample.predictors.filter(({ missingCount }) => missingCount > 0);
  const tilted = incomplete.filter(({ name }) => options.tiltColumns?.includes(name) ?? true);
  const whole = options.tiltColumns?.filter((name) => !incomplete.some((column) => column.name === name)) ?? [];
  const borrowed = options.borrowFirst + options.borrowSecond;
  const isExponential = options.imputationModel === 'exponential';
  const refusals = [
    departsFromAssumption(options) &&
      mechanism !== 'mnar' &&
      'A tilt, a pull or a borrowed share is an assumption of MNAR. Choose MNAR, or set it to 0.',
    whole.length > 0 && `There are no gaps to tilt in ${quotedList(whole)}. Choose predictors that have some.`,
    options.tilt !== 0 && tilted.length === 0 && 'No predictor to tilt has gaps. Set the tilt to 0.',
    !options.normaliseTilt &&
      options.estimator !== 'weighting' &&
      'Only inverse probability weighting has an unnormalised tilt. Choose it as the main estimator.',
    options.pull > 0 &&
      (tilted.length !== 1 ||
        isFactor(tilted[0]) ||
        options.pullTowards === null ||
        options.estimator !== 'imputation') &&
      'A pull needs regression adjustment, one number with gaps as the column to tilt, and a reference value ' +
        '(options "tiltColumns" and "pullTowards").',
    borrowed > 1 && 'The two borrowed shares total more than 1. Lower one of them.',
    borrowed > 0 &&
      (isExponential || !findBorrowers(prepareSubjects(study))) &&
      'Shares can be borrowed only where just two predictors have gaps, both alone and together, and not with ' +
        'exponential times. Set them to 0.',
    isExponential && describeUnfitForExponential(study),
    target === 'coefficients' &&
      (options.adjustment !== 'doublyRobust' || options.adjustmentModel !== 'auto') &&
      'The options "adjustment" and "adjustmentModel" are for a mean or a treatment effect. Leave them unset.',
    options.adjustmentModel === 'normal' &&
      (sample.family !== 'logistic' || sample.predictors.some(isFactor)) &&
      'Normal predictors in each group need a yes/no outcome and predictors that are all numbers. Choose other models.',
    options.horizon !== null &&
      !(sample.family === 'cox' && sample.time.values.some((time) => time >= options.horizon!)) &&
      'The time of the predicted risk (option "horizon") needs a Cox model, and must lie within its follow-up.',
  ];
  const isOnlyMar =
    mechanism === 'mnar' &&
    !departsFromAssumption(options) &&
    groupByPattern(incomplete.map(({ values }) => values)).count === 2;
  const isOutcomeMar = mechanism === 'mnar' && target === 'mean' && sample.outcome.missingCount > 0;
  const outcomeMar =
    `MNAR here covers only gaps in the predictors. Those in "${sample.outcome.name}" are taken to be at random, given ` +
    'the predictors.';
  const onlyMar =
    'Every incomplete row lacks the same predictors, so at a tilt of 0 this method assumes no more than MAR. ' +
    'Only its sensitivity analysis, or a tilt, speaks of MNAR.';
  return [
    ...refusals.flatMap((message) => (message ? [refusal(message)] : [])),
    ...(isOnlyMar ? [warning(onlyMar)] : []),
    ...(isOutcomeMar ? [warning(outcomeMar, sample.outcome.name)] : []),
  ];
}

function describeUnfitForExponential(study: Study): string | false {
  const subjects = prepareSubjects(study);
  const cells = subjects.times && findCells(subjects);
  const combinations = subjects.factors.reduce(
    (ways, _, source) => ways * (subjects.design.positions[source].length + 1),
    1,
  );
  const withEvents = new Set(cells?.ofComplete.filter((_, index) => subjects.y[subjects.complete[index]] === 1));
  return (
    withEvents.size < combinations &&
    `Exponential times need a Cox model of categorical predictors with at most ${MOST_COMBINATIONS} combinations, and ` +
      'an event among the complete rows of each. Leave the option "imputationModel" unset.'
  );
}
