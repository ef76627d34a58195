import { countOf, quotedList } from '../../common/words';
import type { Options } from './options';
import type { ColumnSummary } from './summary';

/** In SDs of the column. */
const LARGE_MISS = 0.2;
const MANY_CLIPPED = 0.25;

const ASSUMED =
  'The direction and size of the shift are assumed, not learned: the data cannot choose between this tilt, any other, ' +
  'and none.';

const IDENTIFIES_NOTHING =
  'The published method identifies nothing: for any imputations there is a chance of being recorded that makes its ' +
  'distance zero, so its result comes from where training starts. In simulation it missed the shift entirely.';

const NO_REGRESSION =
  "Do not use the filled table for regression, correlation or Rubin's rules. Only each column's distribution is " +
  'matched, and nothing ties an imputed value to its own patient.';

export function notesFor({ recording }: Options): string[] {
  return [
    'This is a sensitivity analysis of distributions. It assumes that every value had some chance of being recorded, ' +
      'and that the missing values lie within the observed range.',
    ...(recording === 'stated' ? [`The stated tilt goes beyond the paper. ${IDENTIFIES_NOTHING}`] : []),
    'Hidden values are a random tenth, so this method is not expected to recover them better than the mean.',
  ];
}

export function warningsFor(summaries: ColumnSummary[], { recording }: Options): string[] {
  const named = (test: (summary: ColumnSummary) => boolean | undefined): string =>
    quotedList(summaries.filter(test).map(({ column }) => column.name));
  const missed = named(
    (one) => one.target && Math.abs(one.imputedMean - one.target.missingMean) > LARGE_MISS * one.standardDeviation,
  );
  const clipped = named(({ clippedShare, delta }) => delta !== 0 && clippedShare > MANY_CLIPPED);
  return [
    recording === 'stated' ? ASSUMED : `${IDENTIFIES_NOTHING} State a tilt instead.`,
    NO_REGRESSION,
    ...(missed
      ? [
          `For ${missed} the imputed mean is over ${LARGE_MISS} SD from what the tilt implies. Rely on the ` +
            'implied mean, which needs no network.',
        ]
      : []),
    ...(clipped
      ? [
          `Over a quarter of the weights of ${clipped} were clipped, as where under 2% are missing. Any shift ` +
            'there is weaker than the tilt says.',
        ]
      : []),
  ];
}

function underWhat({ recording, delta, mnarColumns }: Options): string {
  if (recording === 'learned') return 'with the chance of being recorded learned by a network';
  if (delta === 0) return 'assuming that they are distributed like the recorded ones (a tilt of 0)';
  return (
    `assuming that the odds of being missing are multiplied by ${Math.exp(delta).toFixed(2)} for each SD of the value` +
    `${mnarColumns ? ` in ${quotedList(mnarColumns)}` : ''} (a tilt of ${String(delta).replace('-', '−')})`
  );
}

export function headlineFor(summaries: ColumnSummary[], options: Options): string {
  const cells = summaries.reduce((total, { column }) => total + column.missingCount, 0);
  return `The gaps in ${countOf(summaries.length, 'column')} (${countOf(cells, 'value')}) were filled, ${underWhat(options)}.`;
}

export function accountFor(options: Options): string {
  return (
    'As a sensitivity analysis, missing values were imputed by a generator trained to minimise the recalibrated ' +
    `Wasserstein distance between the recorded and imputed values of each column, ${underWhat(options)}.`
  );
}
