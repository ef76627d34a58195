import { listOf, quotedList } from '../../common/words';
import { isFactor, type Column } from '../column';
import type { Levels } from '../levels';
import { parseNumber } from '../numbers';
import { answer, type Remarks } from './asking';

export function remarkOnLevels(
  column: Column,
  { equalNumbers = [], alike = [] }: Levels,
  hasDeclaredOrder: boolean,
): Remarks {
  const remarks: Remarks = { warnings: [], queries: [] };
  if (!isFactor(column)) return remarks;
  const { name, type, levels } = column;
  if (equalNumbers.length > 0) {
    remarks.warnings.push(
      `"${name}" has equal numbers that count as one level: ${quotedList(equalNumbers)}. ` +
        'If they are different codes, put a letter before each in the file.',
    );
  }
  if (alike.length > 0) {
    const groups = alike.map(([level, ...others]) => `${quotedList(others)} as "${level}"`);
    const message =
      `In "${name}", spellings that differ only in capitals, spacing or a full stop are one level: ` +
      `${groups.slice(0, 4).join('; ')}${groups.length > 4 ? '; and others' : ''}.`;
    remarks.warnings.push(message);
    remarks.queries.push({
      kind: 'suggestion',
      message,
      columns: [name],
      answers: [answer(name, 'Keep them apart', { keepSpellings: true })],
    });
  }
  if (type === 'ordinal' && !hasDeclaredOrder && levels.some((level) => Number.isNaN(parseNumber(level)))) {
    remarks.warnings.push(
      `The levels of "${name}" were read in alphabetical order: ${listOf(levels)}. ` +
        'If that is not their true order, put them in order or make the column categorical.',
    );
  }
  return remarks;
}
