import { Refusal } from '../../common/refusal';
import { countOf, formatCount } from '../../common/words';
import { takeRows, type Column } from '../column';
import type { Step } from '../steps';
import { withLevels } from './recode';
import { evaluateRule } from './rule';
import { describeRule } from './rule-words';
import type { Stage, StepOf, StepResult } from './stage';

/** Keeps the rows where the rule is true. Those where it is unknown go too, and are counted apart. */
export function filterRows(stage: Stage, { keep }: StepOf<'filter'>): StepResult {
  const truth = evaluateRule(stage, keep);
  const kept = new Int32Array(truth.length);
  let [rowCount, unknown] = [0, 0];
  for (let row = 0; row < truth.length; row++) {
    if (truth[row] === 1) kept[rowCount++] = row;
    else if (truth[row] !== 0) unknown++;
  }
  if (rowCount === 0) {
    const names = keep.conditions.map(({ column }) => column);
    throw new Refusal(
      describeRule(stage, keep, (rule) => `No row is left where ${rule}. Change the rule.`).description,
      names,
    );
  }
  const words = describeRule(
    stage,
    keep,
    (rule) => `Kept the rows where ${rule}. ${losses(truth.length - rowCount, unknown)}`,
  );
  if (rowCount === stage.rowCount) return { ...words, changes: {} };

  const rows = kept.slice(0, rowCount);
  const { sourceRows } = stage;
  const columns = stage.columns.map((column) => takeRows(column, rows));
  return {
    ...words,
    changes: { rowCount, columns, sourceRows: sourceRows ? rows.map((row) => sourceRows[row]) : rows },
  };
}

function losses(dropped: number, unknown: number): string {
  if (dropped === 0) return 'No row was dropped.';
  const cause = unknown > 0 ? `, ${formatCount(unknown)} of them because a gap left the rule unknown` : '';
  return `Dropped ${countOf(dropped, 'row')}${cause}.`;
}

/** Removes the levels that the filters left without a row. A binary column keeps its two. */
export function dropEmptyLevels(columns: readonly Column[], steps: readonly Step[]): Column[] {
  return columns.map((column) => {
    const { name, type, levels, values, eventLevel } = column;
    if (levels.length === 0) return column;
    const isUsed = new Uint8Array(levels.length);
    for (let row = 0; row < values.length; row++) if (!Number.isNaN(values[row])) isUsed[values[row]] = 1;
    if (!isUsed.includes(0)) return column;

    const isChosen = (kind: Step['do']): boolean =>
      steps.some((step) => step.do === kind && 'column' in step && step.column === name);
    if (isChosen('set reference') && !isUsed[0]) throw emptied(name, 'reference', levels[0]);
    if (isChosen('set event') && !isUsed[levels.indexOf(eventLevel!)]) throw emptied(name, 'event', eventLevel!);
    if (type === 'binary') return column;
    const used = [...levels.keys()].filter((level) => isUsed[level]);
    const reduced = withLevels(column, used);
    return type === 'categorical' && used.length === 2 ? { ...reduced, type: 'binary' } : reduced;
  });
}

function emptied(name: string, role: string, level: string): Refusal {
  return new Refusal(
    `The filters leave no row at "${level}", which is set as the ${role} of "${name}". Choose another ${role}, or change the filter.`,
    [name],
  );
}
