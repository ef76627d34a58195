import { checkNeural } from '../../models/neural/analysis';
import { PATIENT_TYPES } from '../../models/weighting/patients';
import { MODEL_TYPES } from '../../table/column';
import { defineMethod } from '../method';
import { isNeuralSlow, NEURAL_OPTIONS, neuralMemory, TRAINING_OPTIONS } from '../neural-options';
import { choiceOption, columnsOption, integerOption } from '../options';
import { predictMeasurements } from './predict';
import { runStudy } from './run';
import { prepareStudy } from './study';

const { tables, m, refits, candidates, score } = NEURAL_OPTIONS;

/** For each row, the numbers that the Gaussian process priors keep per latent dimension, at about 20 visits a patient. */
const NUMBERS_PER_LATENT = 100;

export const conditionalVae = defineMethod({
  id: 'conditional-vae',
  title: 'Conditional autoencoder, with repeated visits',
  summary:
    'Learns how a panel of measurements depends on covariates when both have gaps. Given a patient and a time of ' +
    'visit, it also fills each gap from that patient’s other visits.',
  citation: 'Ramchandran, Tikhonov, Lönnroth, Tiikkainen and Lähdesmäki (2024), Pattern Recognition 147',
  questions: ['imputation'],
  standing: 'exploratory',
  mechanisms: ['mcar'],
  conditions: {
    mar: 'The paper assumes MCAR. Under MAR the model holds only as far as it fits, and it takes the covariates to be independent.',
  },
  advise: ({ rows }) =>
    rows < 500
      ? { grade: 'poor', because: 'With so few rows a network has little to learn from.' }
      : {
          grade: 'usable',
          because: 'Where patients have several rows, it can fill a gap from the same patient’s other visits.',
        },
  isSlow: isNeuralSlow,
  memory(size, { latent, prior }) {
    const { once, perThread } = neuralMemory(size);
    return { once: once + (prior === 'independent' ? 0 : size.rows * latent * NUMBERS_PER_LATENT), perThread };
  },
  roles: {
    features: { types: MODEL_TYPES },
    patient: { types: PATIENT_TYPES, optional: true },
    visit: { types: ['continuous', 'count', 'date'], optional: true },
  },
  options: {
    covariates: columnsOption({
      label: 'Covariates',
      help:
        'The features that describe the patient or the setting, such as age, sex or drug. The others are the measurements. ' +
        'By default: those that never change within a patient or, without a patient, those that have no gaps.',
      roles: ['features'],
      prominent: true,
    }),
    prior: choiceOption({
      label: 'How rows are related',
      help: 'Automatic is longitudinal with a patient and a time, temporal with a time alone, and otherwise independent.',
      choices: {
        auto: 'Automatic',
        independent: 'Independent rows',
        regression: 'Alike if their covariates are (regression prior)',
        temporal: 'Alike if their covariates and times are (temporal prior)',
        longitudinal: 'Visits of the same patients (longitudinal prior)',
      },
      default: 'auto',
    }),
    purpose: choiceOption({
      label: 'Purpose',
      help:
        'For prediction, missing covariates are estimated without the measurements. That fills them poorly, but ' +
        'gives a model for new patients.',
      choices: {
        imputation: 'Fill the gaps of this table',
        prediction: 'Also predict the measurements of new patients',
      },
      default: 'imputation',
    }),
    tables: {
      ...tables,
      help: 'One table holds the best guess for each gap. Several tables of random draws suit a pooled analysis.',
      default: 'single' as typeof tables.default,
    },
    m,
    refits,
    candidates,
    score,
    latent: integerOption({
      label: 'Latent size',
      help: 'How many numbers sum up a row inside the network. Raise it for many unrelated measurements.',
      default: 4 as number,
      min: 1,
      max: 32,
    }),
    inducing: integerOption({
      label: 'Inducing points',
      help: 'How many typical rows carry the effect of the covariates under a Gaussian process prior. More are closer, and slower.',
      default: 32 as number,
      min: 2,
      max: 256,
    }),
    ...TRAINING_OPTIONS,
  },

  check({ columns: chosen, options }) {
    const { columns: features, time } = prepareStudy(chosen, options);
    // Time is a column of the network, so one measurement over time is enough.
    const columns = time ? [...features, { ...time, type: 'continuous' as const }] : features;
    return checkNeural({ columns, rowCount: columns[0].values.length }, options);
  },

  run({ columns, options }, context) {
    const settings = { ...options, readsMeasurements: options.purpose === 'imputation' };
    return runStudy(prepareStudy(columns, options), columns.features, settings, context);
  },

  apply: predictMeasurements,
});
