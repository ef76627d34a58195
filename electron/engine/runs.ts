import { canApply } from '../../core/analysis/apply-model';
import { hasRowOutputs } from '../../core/analysis/export-rows';
import { procedureTitle } from '../../core/analysis/procedures';
import { listOf } from '../../core/common/words';
import { whyOutdated } from '../../core/study/provenance';
import type { Run } from '../../core/study/study';
import { columnLabel } from '../../core/table/column';
import type { Dataset } from '../../core/table/dataset';
import type { RunSummary } from '../bridge';
import { equivalentCommand } from '../command/equivalent';

export function commandOf({ provenance, settings, result }: Run): string {
  return equivalentCommand(provenance.source.fileName, settings, result.plan);
}

export function summariseRun(run: Run, dataset: Dataset): RunSummary {
  const { method, plan, model, rowsUsed, rowsRead } = run.result;
  const labelOf = (name: string): string =>
    columnLabel(dataset.columns.find((column) => column.name === name) ?? { name });
  return {
    id: run.id,
    methodTitle: plan.procedure ? procedureTitle(plan, labelOf) : method.title,
    plan,
    subject: model?.outcome ?? listOf(Object.values(plan.roles).flat().map(labelOf), 'and', 3),
    rowsUsed,
    rowsRead,
    canExport: hasRowOutputs(run.result),
    canApply: canApply(run.result),
    leftOutSlow: run.result.statistics.leftOutAsSlow > 0,
    outdated: whyOutdated(run.provenance, dataset),
    command: commandOf(run),
    note: run.note ?? '',
  };
}
