import { designCopies } from '../memory';
import { defineMethod } from '../method';
import { adviseMultistage, isSlow } from './advise';
import { MOST_COMBINATIONS } from './cells';
import { checkMultistage } from './check';
import { chooseSettings, defaultDraws } from './estimator';
import { describeFit } from './findings';
import { fitMultistage } from './fit';
import { OPTIONS, ROLES } from './options';
import { predictRows } from './predict';
import { MOST_PATTERNS_PER_ROW } from './stage-two';
import { prepareStudy } from './study';
import { prepareSubjects } from './subjects';
import { MAR_CONDITION, MNAR_CONDITION } from './words';

export const multistage = defineMethod({
  id: 'multistage',
  title: 'Multistage estimator',
  summary:
    'For gaps in several predictors: takes the missing values to be like those of similar complete patients, and ' +
    'shows how the answer moves if they are higher or lower.',
  citation: 'Suen and Chen (2021), Multistage Estimators for Missing Covariates and Incomplete Outcomes',
  questions: ['regression', 'survival', 'mean', 'effect'],
  standing: 'established',
  mechanisms: ['mcar', 'mnar'],
  conditions: { mar: MAR_CONDITION, mnar: MNAR_CONDITION },
  defaultMechanism: () => 'mnar',
  roles: ROLES,
  options: OPTIONS,
  advise: adviseMultistage,
  isSlow,
  memory(size, { draws }) {
    const incomplete = Math.min(size.gaps, size.rows);
    const patterns = Math.min(2 ** size.incompleteColumns - 1, MOST_PATTERNS_PER_ROW);
    const completions = Math.max(draws ?? defaultDraws(incomplete), 2 * Math.min(size.fillings, MOST_COMBINATIONS));
    const rows = size.rows + 2 * incomplete * completions + (size.rows - incomplete) * patterns * 2;
    const need = designCopies({ ...size, rows }, 3) + designCopies(size, 8 + patterns);
    return { once: need, perThread: need / 2 };
  },
  check: checkMultistage,
  async run(inputs, context) {
    const study = prepareStudy(inputs);
    const subjects = prepareSubjects(study);
    const settings = chooseSettings(subjects, inputs.options);
    const fit = await fitMultistage(subjects, settings, inputs.options, context);
    return describeFit(context.backend, { study, subjects, settings, fit }, inputs);
  },
  apply: predictRows,
});
