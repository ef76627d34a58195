import { countOf, formatCount, formatPercent, formatSignificant, quotedList } from '../../common/words';
import { sortedQuantile } from '../../compute/order-statistics';
import type { TensorBackend } from '../../compute/tensors';
import type { Column } from '../../table/column';
import type { PlotExhibit } from '../exhibit';
import type { Findings } from '../findings';
import { RARE_LEVEL, type Codec } from './codec';
import type { Layout } from './layout';
import type { Training } from './train';

/** Some of a result's findings. */
export type Remarks = Partial<
  Pick<Findings, 'statistics' | 'exhibits' | 'details' | 'warnings' | 'adjustments' | 'notes' | 'rowOutputs'>
>;

export function joinRemarks(...parts: (Remarks | undefined)[]): Required<Remarks> {
  const all = parts.filter((part) => part !== undefined);
  return {
    statistics: Object.assign({}, ...all.map((part) => part.statistics)),
    exhibits: all.flatMap((part) => part.exhibits ?? []),
    details: all.flatMap((part) => part.details ?? []),
    warnings: all.flatMap((part) => part.warnings ?? []),
    adjustments: all.flatMap((part) => part.adjustments ?? []),
    notes: all.flatMap((part) => part.notes ?? []),
    rowOutputs: all.flatMap((part) => part.rowOutputs ?? []),
  };
}

const FEW_CANDIDATES = 10;
const MANY_ROWS = 0.1;

export function lossPlot({ curve, bestStep }: Training): PlotExhibit {
  // The first steps' loss is so high that it would flatten the rest.
  const shown = curve.length > 4 ? curve.slice(1) : curve;
  const heldOut = shown.flatMap(({ step, validation }) =>
    validation === undefined ? [] : [{ x: step, y: validation }],
  );
  const mark = shown.length > 1 ? 'line' : 'points';
  return {
    kind: 'plot',
    title: 'Training',
    caption: 'The loss per row as the network learned; lower is better. It should have levelled off by the end.',
    countFree: true,
    trace: true,
    x: { title: 'Step' },
    y: { title: 'Loss' },
    series: [
      { name: 'Training rows', mark, points: shown.map(({ step, training }) => ({ x: step, y: training })) },
      ...(heldOut.length > 0 ? [{ name: 'Held-out rows', mark, points: heldOut } as const] : []),
    ],
    rules: heldOut.length > 0 ? [{ axis: 'x', value: bestStep, label: 'Kept' }] : [],
  };
}

export function describeTraining(training: Training, backend: TensorBackend): Remarks {
  const { steps, bestStep, best, converged, recoveries, split } = training;
  const heldOut = `${formatCount(split.validation.length)} held out; the weights of step ${formatCount(bestStep)} were kept`;
  return {
    statistics: { trainingSteps: steps, bestObjective: best },
    exhibits: [lossPlot(training)],
    details: [
      { label: 'Training', value: countOf(steps, 'step') + (split.validation.length > 0 ? `, ${heldOut}` : '') },
      {
        label: 'Network trained with',
        value: backend === 'tensorflow' ? 'Native TensorFlow, float32' : 'WebAssembly, float32',
      },
    ],
    warnings: converged
      ? []
      : [
          `Training reached its limit of ${countOf(steps, 'step')} before the loss had levelled off. Raise the ` +
            'step limit (option "steps").',
        ],
    adjustments:
      recoveries > 0
        ? [`The loss stopped being finite, so training went back and halved its rate ${countOf(recoveries, 'time')}.`]
        : [],
  };
}

/** Says nothing where the candidates count equally. */
export function describeWeights(effectiveSizes: Float64Array): Remarks {
  const sorted = effectiveSizes.slice().sort();
  if (sorted.length === 0 || (sorted.length > 1 && sorted[0] === sorted.at(-1))) return {};
  const [lowest, median] = [0.1, 0.5].map((share) => sortedQuantile(sorted, share));
  const share = sorted.filter((size) => size < FEW_CANDIDATES).length / sorted.length;
  const message =
    `In ${formatPercent(share)} of the incomplete rows, fewer than ${FEW_CANDIDATES} candidates carry the weight, so ` +
    'their imputations are noisy or too alike. Raise the candidates per row (option "candidates").';
  return {
    statistics: { medianEffectiveSize: median, shareOfLowEffectiveSizes: share },
    details: [
      {
        label: 'Effective candidates per row',
        value: `Median ${formatSignificant(median, 3)}, 10th percentile ${formatSignificant(lowest, 3)}`,
      },
    ],
    warnings: share > MANY_ROWS ? [message] : [],
  };
}

/** What the codecs did to the columns unasked. */
export function describeLayout(layout: Layout, columns: readonly Column[]): Remarks {
  const where = (test: (codec: Codec) => boolean): string[] => layout.codecs.filter(test).map(({ name }) => name);
  const constant = columns.map(({ name }) => name).filter((name) => layout.indexOf(name) < 0);
  const sentences: [string[], string][] = [
    [
      where(({ kind, transform }) => kind === 'normal' && transform !== 'none'),
      'Modelled on a log scale, being skewed or counts',
    ],
    [where(({ kind }) => kind === 'poisson'), 'Modelled as Poisson counts'],
    [
      where(({ classes }) => classes.some((levels) => levels.length > 1)),
      `Levels seen fewer than ${RARE_LEVEL} times were modelled as one, in`,
    ],
    [constant.sort(), 'Left out of the network for having one observed value, which fills any gaps'],
  ];
  return {
    adjustments: sentences.flatMap(([names, words]) => (names.length > 0 ? [`${words}: ${quotedList(names)}.`] : [])),
  };
}
