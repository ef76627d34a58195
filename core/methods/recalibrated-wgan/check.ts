import { refusal, warning, type Problem } from '../../common/refusal';
import { quotedList } from '../../common/words';
import { observedLevels } from '../../models/design-matrix';
import { checkImputation } from '../../models/imputation/problem';
import { isSkewed } from '../../models/joint-model/study';
import { checkNetworkColumns, varies } from '../../models/neural/checks';
import type { Column } from '../../table/column';
import type { Options } from './options';
import { observedRange } from './table';

const FEWEST_LEVELS = 9;

/** The columns that the network sees as logarithms. */
export function loggedColumns(features: readonly Column[], { logSkewed }: Options): string[] {
  return features
    .filter((column) => logSkewed && isSkewed(column) && observedRange(column)[0] >= 0)
    .map(({ name }) => name);
}

export function checkInputs(features: Column[], auxiliary: Column[], options: Options): Problem[] {
  const rowCount = features[0].values.length;
  const problems = [...checkOptions(features, options), ...checkNetworkColumns([...features, ...auxiliary])];
  if (problems.every(({ severity }) => severity === 'warning')) problems.push(...features.flatMap(checkFeature));
  if (problems.some(({ severity }) => severity === 'refusal')) return problems;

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
    ...problems,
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

function checkFeature(column: Column): Problem[] {
  const { name, missingCount, type } = column;
  if (missingCount === 0) return [];
  if (!varies(column))
    return [refusal(`"${name}" is constant where it is observed, so there is nothing to tilt. Leave it out.`, name)];
  if (type !== 'ordinal' || observedLevels(column).length >= FEWEST_LEVELS) return [];
  const message =
    `"${name}" has under ${FEWEST_LEVELS} levels, too few to impute as a number. Make it an auxiliary column, or ` +
    'use multiple imputation.';
  return [refusal(message, name)];
}
