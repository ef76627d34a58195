import { Refusal } from '../../common/refusal';
import { countOf, formatCount } from '../../common/words';
import { isNotApplicable, NUMERIC_TYPES, type Column, type GapKind, type Gaps } from '../column';
import { findColumn } from '../find-column';
import type { Rule } from '../steps';
import { evaluateRule } from './rule';
import { describeRule } from './rule-words';
import { settledColumn, type Stage, type StepOf, type StepResult } from './stage';

const LOGS = {
  e: { log: Math.log, words: 'natural log' },
  '2': { log: Math.log2, words: 'log to base 2' },
  '10': { log: Math.log10, words: 'log to base 10' },
};

export function makeBinary(stage: Stage, step: StepOf<'make binary'>): StepResult {
  const name = newName(stage, step.name);
  const values = evaluateRule(stage, step.rule);
  let [yes, missingCount] = [0, 0];
  for (const value of values) {
    if (value === 1) yes++;
    else if (value !== 0) missingCount++;
  }
  const gaps = missingCount > 0 ? inheritedGaps(stage, step.rule, values) : undefined;
  const column: Column = { name, type: 'binary', values, levels: ['no', 'yes'], eventLevel: 'yes', missingCount, gaps };
  const unknown =
    missingCount > 0 ? `, and missing in ${formatCount(missingCount)} where a gap left the rule unknown` : '';
  const counts = `It is “yes” in ${countOf(yes, 'row')}, “no” in ${formatCount(values.length - yes - missingCount)}${unknown}.`;
  return {
    ...describeRule(stage, step.rule, (rule) => `Made ${name}: whether ${rule}. ${counts}`),
    changes: { columns: [...stage.columns, column] },
  };
}

/**
 * An unknown outcome takes the code and reason of a gap that caused it. "Not applicable" goes before any other, since
 * to impute the outcome would be to impute that cell.
 */
function inheritedGaps(stage: Stage, { conditions }: Rule, truth: Float64Array): Gaps | undefined {
  const sources = conditions
    .filter(({ is }) => is !== 'missing' && is !== 'observed')
    .map(({ column }) => findColumn(stage, column));
  if (!sources.some(({ gaps }) => gaps)) return undefined;
  const blank: GapKind = { code: '' };
  const positions = new Map<GapKind, number>();
  const kindOfRow = new Uint32Array(truth.length);
  for (let row = 0; row < truth.length; row++) {
    if (!Number.isNaN(truth[row])) continue;
    const { gaps } =
      sources.find((source) => isNotApplicable(source, row)) ??
      sources.find(({ values }) => Number.isNaN(values[row]))!;
    const kind = gaps?.kinds[gaps.kindOfRow[row]] ?? blank;
    if (!positions.has(kind)) positions.set(kind, positions.size);
    kindOfRow[row] = positions.get(kind)!;
  }
  return { kinds: [...positions.keys()], kindOfRow };
}

export function takeLog(stage: Stage, step: StepOf<'take log'>): StepResult {
  const { add, base } = step;
  const source = settledColumn(stage, step.column);
  const name = newName(stage, step.name);
  if (!NUMERIC_TYPES.includes(source.type)) {
    throw new Refusal(`A log needs numbers, but "${source.name}" has the type ${source.type}. Choose another column.`, [
      source.name,
    ]);
  }
  const argument = add === 0 ? source.name : `${source.name} ${add > 0 ? '+' : '−'} ${Math.abs(add)}`;
  const first = source.values.findIndex((value) => value + add <= 0);
  if (first >= 0) {
    const count = source.values.reduce((total, value) => total + Number(value + add <= 0), 0);
    throw new Refusal(
      `A log needs values above 0, but "${argument}" is 0 or less in ${countOf(count, 'row')}, first in data row ` +
        (`${formatCount((stage.sourceRows?.[first] ?? first) + 1)}. Add a constant before the log or, if such ` +
          'values mean "missing", add a missing code.'),
      [source.name],
    );
  }
  const { log, words } = LOGS[base];
  const values = source.values.map((value) => log(value + add));
  const { missingCount, gaps } = source;
  return {
    description: `Made ${name}: the ${words} of ${add === 0 ? argument : `(${argument})`}.`,
    changes: { columns: [...stage.columns, { name, type: 'continuous', values, levels: [], missingCount, gaps }] },
  };
}

function newName({ columns }: Stage, given: string): string {
  const name = given.trim();
  if (name === '') throw new Refusal('Give the new column a name.');
  if (columns.some((column) => column.name === name)) {
    throw new Refusal(`There is already a column "${name}". Give the new one another name.`, [name]);
  }
  return name;
}
