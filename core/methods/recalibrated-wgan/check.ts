import { refusal, warning, type Problem } from '../../common/refusal';
import { countOf, quotedList } from '../../common/words';
import { countTerms, observedLevels } from '../../models/design-matrix';
import { checkImputation } from '../../models/imputation/problem';
import { isSkewed } from '../../models/joint-model/study';
import type { Column } from '../../table/column';
import type { Options } from './options';
import { observedRange } from './table';

const FEWEST_ROWS = 100;
const FEW_ROWS = 500;
const FEWEST_OBSERVED = 10;
const FEWEST_LEVELS = 9;
const MOST_INPUTS = 1000;

/** The columns that the network sees as logarithms. */
export function loggedColumns(features: readonly Column[], { logSkewed }: Options): string[] {
  return features
    .filter((column) => logSkewed && isSkewed(column) && observedRange(column)[0] >= 0)
    .map(({ name }) => name);
}

export function checkInputs(features: Column[], auxiliary: Column[], options: Options): Problem[] {
  const rowCount = features[0].values.length;
  const refusals = [
    ...checkOptions(features, options),
    ...checkSize(rowCount, countTerms([...features, ...auxiliary]) - 1),
  ];
  if (refusals.length > 0) return refusals;
  const unusable = [...features, ...auxiliary].flatMap((column) => checkColumn(column, features.includes(column)));
  if (unusable.length > 0) return unusable;

  const logged = loggedColumns(features, options);
  const squeezed = features
    .filter((column) => isSkewed(column) && !logged.includes(column.name))
    .map(({ name }) => name);
  const skew =
    `A few extreme values set the scale of ${quotedList(squeezed)}, and will dominate any tilt. ` +
    (options.logSkewed
      ? 'Consider a transformation.'
      : 'Consider working on logarithms (under Advanced; option "logSkewed").');
  return [
    ...checkImputation({ columns: features, rowCount }, 1),
    ...(rowCount < FEW_ROWS
      ? [warning(`With only ${countOf(rowCount, 'row')}, the network's fit may be unstable.`)]
      : []),
    ...(squeezed.length > 0 ? [warning(skew, ...squeezed)] : []),
  ];
}

function checkOptions(features: Column[], { detectionLimit, recording, delta, mnarColumns }: Options): Problem[] {
  if (detectionLimit) {
    const message =
      'This method never imputes outside the observed range, so it cannot fill values that lie beyond a detection ' +
      'limit. Those need a model for censored values.';
    return [refusal(message)];
  }
  if (recording === 'learned' && (delta !== 0 || mnarColumns?.length)) {
    return [
      refusal(
        'A learned chance of being recorded takes no tilt. Clear "delta" and "mnarColumns", or use the stated tilt (option "recording").',
      ),
    ];
  }
  if (delta !== 0 && mnarColumns?.length === 0)
    return [refusal('Choose at least one column to tilt (option "mnarColumns").')];
  const complete = features.filter(({ name, missingCount }) => missingCount === 0 && mnarColumns?.includes(name));
  return complete.map(({ name }) =>
    refusal(`"${name}" has no gap to tilt. Leave it out of the columns to tilt.`, name),
  );
}

function checkSize(rows: number, inputs: number): Problem[] {
  if (rows < FEWEST_ROWS)
    return [refusal(`The network needs ${FEWEST_ROWS} rows, and there are ${rows}. Use multiple imputation.`)];
  if (inputs <= MOST_INPUTS) return [];
  return [
    refusal(
      `These columns make ${countOf(inputs, 'input')}; the limit is ${countOf(MOST_INPUTS, 'input')}. Use fewer columns or levels.`,
    ),
  ];
}

function checkColumn(column: Column, isFeature: boolean): Problem[] {
  const { name, values, missingCount, type } = column;
  if (values.length - missingCount < FEWEST_OBSERVED) {
    return [refusal(`"${name}" has under ${FEWEST_OBSERVED} observed values. Leave it out.`, name)];
  }
  if (!isFeature || missingCount === 0) return [];
  const [least, greatest] = observedRange(column);
  if (least === greatest)
    return [refusal(`"${name}" is constant where it is observed, so there is nothing to tilt. Leave it out.`, name)];
  if (type !== 'ordinal' || observedLevels(column).length >= FEWEST_LEVELS) return [];
  const message = `"${name}" has under ${FEWEST_LEVELS} levels, too few to impute as a number. Make it an auxiliary column, or use multiple imputation.`;
  return [refusal(message, name)];
}
