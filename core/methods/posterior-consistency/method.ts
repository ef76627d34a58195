import { refusal, warning, type Problem } from '../../common/refusal';
import { formatCount, formatPercent, quotedList } from '../../common/words';
import { prepareImputation, type ImputationProblem } from '../../models/imputation/problem';
import { checkNeural, runNeural, stagesOf, type NeuralMethod } from '../../models/neural/analysis';
import { varies } from '../../models/neural/checks';
import { joinRemarks } from '../../models/neural/diagnostics';
import { twinMeans } from '../../models/neural/twin-means';
import { IMPUTATION_ROLES } from '../imputation-options';
import { defineMethod, type Inputs } from '../method';
import { isNeuralSlow, neuralMemory } from '../neural-options';
import type { Mechanism } from '../vocabulary';
import { designOf, fitWatchingGap, gapPlot } from './fit';
import type { Architecture, ConsistentNetwork } from './network';
import { describeNextMeasurements } from './next-measurement';
import { OPTIONS } from './options';

type Options = Inputs<typeof IMPUTATION_ROLES, typeof OPTIONS>['options'];

const WEIGHTED_DRAWS = 20;

const SMALL_GAIN =
  'Expect the regulariser to lower the error by about 1%. Most of the larger gains in the paper are over baselines ' +
  'that did worse than the column mean.';
const MNAR_NOTE =
  'Under MNAR the chance of recording a value is taken to follow a logistic curve in that value alone. If the gaps are ' +
  'in fact MAR, that adds bias.';

function architectureOf({ columns }: ImputationProblem, options: Options, mechanism: Mechanism): Architecture {
  const { encoder, base, units, lambda } = options;
  const missingShare =
    columns.reduce((total, { missingCount, values }) => total + missingCount / values.length, 0) / columns.length;
  const isWeighted = base === 'importance' || mechanism === 'mnar';
  return {
    encoder,
    units,
    lambda,
    isWeighted,
    hasFlow: base === 'flow',
    latent: options.latent ?? 10,
    hiding: options.hiding ?? Math.min(Math.max(missingShare, 0.1), 0.7),
    keptOnly: options.training === 'am',
    draws: isWeighted ? WEIGHTED_DRAWS : 1,
    ownValue: mechanism === 'mnar' ? (options.mnarColumns?.length ? options.mnarColumns : null) : undefined,
  };
}

function checkOptions({ columns, rowCount }: ImputationProblem, options: Options, mechanism: Mechanism): Problem[] {
  const [targets, mnar] = [options.target ?? [], options.mnarColumns ?? []];
  const isUsable = (name: string): boolean => columns.some((column) => column.name === name && varies(column));
  const gapless = mnar.filter(
    (name) => !isUsable(name) || columns.some((column) => column.name === name && column.missingCount === 0),
  );
  const checks: [boolean, Problem][] = [
    [
      targets.length > 1,
      refusal('Next measurements are ranked for one column at a time. Choose one (option "target").', ...targets),
    ],
    [
      !targets.every(isUsable),
      refusal(
        `${quotedList(targets)} does not vary among the rows used, so nothing can tell about it. Choose another (option "target").`,
        ...targets,
      ),
    ],
    [
      options.patientRow !== null && targets.length === 0,
      refusal('To rank a row\'s next measurements, choose the column that they should tell about (option "target").'),
    ],
    [
      (options.patientRow ?? 0) > rowCount,
      refusal(`The table has ${formatCount(rowCount)} rows. Choose one of them (option "patientRow").`),
    ],
    [
      mnar.length > 0 && mechanism !== 'mnar',
      refusal(
        'Columns are marked as MNAR under another assumption. Assume MNAR, or clear them (option "mnarColumns").',
        ...mnar,
      ),
    ],
    [
      gapless.length > 0,
      refusal(
        `Only a column that has gaps and varies can be MNAR. Take out ${quotedList(gapless)} (option "mnarColumns").`,
        ...gapless,
      ),
    ],
    [
      options.lambda > 1 && options.training === 'consistency',
      warning(
        'Above λ = 1 the objective rewards a worse fit to the observed values, so it is not safe to maximise. ' +
          'Compare the result with λ = 1.',
      ),
    ],
  ];
  return checks.flatMap(([fails, problem]) => (fails ? [problem] : []));
}

export const posteriorConsistency = defineMethod({
  id: 'posterior-consistency',
  title: 'Posterior-consistent autoencoder',
  summary:
    "A neural imputer whose beliefs stay coherent as more of a patient's values become known. It can also rank the " +
    'unmeasured columns by how much they would tell about one that you choose.',
  citation: 'Sudak and Tschiatschek (2023), Proceedings of ECML PKDD',
  questions: ['imputation', 'regression', 'survival'],
  standing: 'exploratory',
  mechanisms: ['mcar', 'mar', 'mnar'],
  separateFits: ['mnar'],
  advise: ({ rows }) =>
    rows >= 500
      ? {
          grade: 'usable',
          because:
            'It can learn curved relations, and ranks what to measure next, but its intervals have no guarantee.',
        }
      : { grade: 'poor', because: 'A network has little to learn from so few rows.' },
  defaultMechanism: ({ mnarColumns }) => (mnarColumns?.length ? 'mnar' : 'mar'),
  isSlow: isNeuralSlow,
  memory: neuralMemory,
  roles: IMPUTATION_ROLES,
  options: OPTIONS,

  check({ columns, options, mechanism }) {
    const problem = prepareImputation(columns, options);
    return [...checkNeural(problem, options), ...checkOptions(problem, options, mechanism)];
  },

  run({ columns, options, mechanism }, context) {
    const problem = prepareImputation(columns, options);
    const architecture = architectureOf(problem, options, mechanism);
    const { lambda, hiding, keptOnly, latent } = architecture;
    const design = designOf(architecture);
    const [target] = options.target ?? [];
    const isMnar = mechanism === 'mnar';
    const gaps: { x: number; y: number }[] = [];
    const isRegularised = lambda > 0 && !keptOnly;
    const how = keptOnly
      ? 'trained with added missingness'
      : isRegularised
        ? `regularised for posterior consistency (λ = ${lambda})`
        : 'without a regulariser';
    const labelOf = (name: 'base' | 'encoder'): string =>
      OPTIONS[name].choices.find(({ value }) => value === options[name])?.label ?? '';

    const method: NeuralMethod<ConsistentNetwork> = {
      label: keptOnly ? 'Added missingness' : isRegularised ? 'With the regulariser' : 'Without the regulariser',
      phrase: `a variational autoencoder ${how}${isMnar ? ", in which a value's recording depended on the value itself" : ''}`,
      design,
      fit: (chosen, training) => fitWatchingGap(chosen, design, { ...options, gaps }, training),
      variants:
        keptOnly || isRegularised
          ? [{ label: 'Without the regulariser', design: designOf({ ...architecture, lambda: 0, keptOnly: false }) }]
          : [],
      describeCost: Number(isMnar) + (target ? 1.5 : 0),
      describe(run, whole) {
        const [ranking, twinning] = stagesOf([target ? 1.5 : 0.01, Number(isMnar)], 1, whole);
        const next = target
          ? describeNextMeasurements(run, { name: target, patientRow: options.patientRow }, ranking)
          : undefined;
        const twin = isMnar
          ? twinMeans(run, designOf({ ...architecture, ownValue: undefined }), options, twinning)
          : undefined;
        return joinRemarks(next, twin, {
          exhibits: [gapPlot(gaps)],
          details: [
            { label: 'Base model', value: `${labelOf('base')}; latent size ${latent}` },
            { label: 'Encoder', value: labelOf('encoder') },
            {
              label: 'Hidden in training',
              value: keptOnly ? 'From 0% to 70% of each row' : isRegularised ? formatPercent(hiding) : 'Nothing',
            },
          ],
          notes: [SMALL_GAIN, ...(isMnar ? [MNAR_NOTE] : [])],
        });
      },
    };
    return runNeural(problem, method, options, context);
  },
});
