import { TRAINING_OPTIONS } from '../neural-options';
import { choiceOption, columnsOption, integerOption, numberOption, switchOption, type ValueOf } from '../options';

export const OPTIONS = {
  delta: numberOption({
    label: 'Tilt (delta)',
    help: 'Your assumption: the log odds of being missing per SD of the value. Above 0, high values go missing more often.',
    default: 0,
    min: -3,
    max: 3,
    prominent: true,
  }),
  mnarColumns: columnsOption({
    label: 'Columns to tilt',
    help: 'By default, all that have gaps. The others get a tilt of 0.',
    roles: ['features'],
    prominent: true,
  }),
  detectionLimit: switchOption({
    label: 'Values are missing for lying beyond a detection limit',
    help: 'This method cannot impute such values, since it never leaves the observed range.',
    default: false,
    prominent: true,
  }),
  recording: choiceOption({
    label: 'Chance of being recorded',
    help: 'The published network identifies nothing: its result comes from where training starts.',
    choices: { stated: 'From the stated tilt', learned: 'Learned by a network, as published' },
    default: 'stated',
  }),
  logSkewed: switchOption({
    label: 'Work on logarithms of skewed columns',
    help: 'Otherwise one outlier squeezes the scale. The tilt is then per SD of the logarithm.',
    default: true,
  }),
  fill: choiceOption({
    label: 'Exported values',
    help: 'The average errs less in each cell, but varies too little.',
    choices: { average: 'The average of the last 20 outputs', draw: 'The last output' },
    default: 'average',
  }),
  steps: integerOption({
    label: 'Training steps',
    help: 'All are taken: this loss cannot tell when to stop.',
    default: 1000,
    min: 1,
    max: 20_000,
  }),
  rate: { ...TRAINING_OPTIONS.rate, default: 0.001 },
};

export type Options = { [Name in keyof typeof OPTIONS]: ValueOf<(typeof OPTIONS)[Name]> };
