import { Refusal } from '../../common/refusal';
import type { Dataset } from '../dataset';
import type { PreparationRecord, Step } from '../steps';
import { makeBinary, takeLog } from './derive';
import { dropEmptyLevels, filterRows } from './filter';
import { mergeLevels, orderLevels, relabel, setEvent, setReference } from './recode';
import type { Stage, StepResult } from './stage';

/** The data set after the steps, in order. A step that cannot be done is refused by its number. */
export function applySteps(dataset: Dataset, steps: readonly Step[] = []): Dataset {
  if (steps.length === 0) return dataset;
  let stage: Stage = dataset;
  const preparation = steps.map((step, position): PreparationRecord => {
    const rowsBefore = stage.rowCount;
    const { changes, ...words } = numbered(position + 1, step, () => applyStep(stage, step));
    stage = { ...stage, ...changes };
    return { ...words, rowsBefore, rowsAfter: stage.rowCount };
  });
  // Levels go only now, so that a step means the same with the filters as without them, for new patients.
  const columns = stage.sourceRows ? dropEmptyLevels(stage.columns, steps) : stage.columns;
  return { ...dataset, ...stage, columns, preparation, columnsAsRead: dataset.columns };
}

export function applyStep(stage: Stage, step: Step): StepResult {
  switch (step.do) {
    case 'filter':
      return filterRows(stage, step);
    case 'make binary':
      return makeBinary(stage, step);
    case 'take log':
      return takeLog(stage, step);
    case 'merge levels':
      return mergeLevels(stage, step);
    case 'order levels':
      return orderLevels(stage, step);
    case 'set reference':
      return setReference(stage, step);
    case 'set event':
      return setEvent(stage, step);
    case 'relabel':
      return relabel(stage, step);
  }
}

function numbered(number: number, step: Step, work: () => StepResult): StepResult {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    throw new Refusal(`Step ${number} (${step.do}): ${error.message}`, error.columns);
  }
}
