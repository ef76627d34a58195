import { adviseMethods, type Advice, type Enquiry } from '../../core/analysis/advice';
import { checkPlan } from '../../core/analysis/check';
import type { Plan } from '../../core/analysis/plan';
import type { Problem } from '../../core/common/refusal';
import { takeRows } from '../../core/table/column';
import type { Dataset } from '../../core/table/dataset';

const SAMPLE_ROWS = 4000;

/**
 * Advice costs a pass of every method's checks, so in a long table they see evenly spaced rows. The advised method and
 * each refusal are settled by `checkAllRows`. Any other method is checked in full when it is chosen.
 */
export function adviseQuickly(dataset: Dataset, enquiry: Enquiry, checkAllRows: (plan: Plan) => Problem[]): Advice[] {
  if (dataset.rowCount <= 2.5 * SAMPLE_ROWS) return adviseMethods(dataset, enquiry, (plan) => checkAllRows(plan));
  const rows = Int32Array.from({ length: SAMPLE_ROWS }, (_, index) => (index * dataset.rowCount) / SAMPLE_ROWS);
  const names = new Set(Object.values(enquiry.roles).flat());
  const columns = dataset.columns.filter(({ name }) => names.has(name)).map((column) => takeRows(column, rows));
  const sample = { ...dataset, rowCount: SAMPLE_ROWS, columns };

  return adviseMethods(dataset, enquiry, (plan, decisive) =>
    decisive || checkPlan(sample, plan).some(({ severity }) => severity === 'refusal') ? checkAllRows(plan) : [],
  );
}
