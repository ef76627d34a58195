import { adviseMethods, planFor, type Advice, type Enquiry } from '../../core/analysis/advice';
import type { Plan } from '../../core/analysis/plan';
import type { Problem } from '../../core/common/refusal';
import { findMethod } from '../../core/methods/registry';
import { takeRows } from '../../core/table/column';
import type { Dataset } from '../../core/table/dataset';

const SAMPLE_ROWS = 20_000;

/**
 * Advice costs a pass of every method's checks, so a long table is judged on evenly spaced rows. That stands only if
 * `checkAllRows` agrees about the advised method and about each refusal. Any other is checked in full when it is chosen.
 */
export function adviseQuickly(dataset: Dataset, enquiry: Enquiry, checkAllRows: (plan: Plan) => Problem[]): Advice[] {
  if (dataset.rowCount <= 5 * SAMPLE_ROWS) return adviseMethods(dataset, enquiry);
  const rows = Int32Array.from({ length: SAMPLE_ROWS }, (_, index) => (index * dataset.rowCount) / SAMPLE_ROWS);
  const names = new Set(Object.values(enquiry.roles).flat());
  const columns = dataset.columns.filter(({ name }) => names.has(name)).map((column) => takeRows(column, rows));
  const advice = adviseMethods({ ...dataset, rowCount: SAMPLE_ROWS, columns }, enquiry);

  const holds = ({ method, fits, advised, reason }: Advice): boolean => {
    if (fits && !advised) return true;
    const refusal = checkAllRows(planFor(findMethod(method), enquiry)).find(({ severity }) => severity === 'refusal');
    return refusal?.message === (fits ? undefined : reason);
  };
  return advice.every(holds) ? advice : adviseMethods(dataset, enquiry);
}
