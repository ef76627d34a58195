import { canApply } from '../../core/analysis/apply-model';
import { hasRowOutputs } from '../../core/analysis/export-rows';
import type { Result } from '../../core/analysis/result';
import { listOf } from '../../core/common/words';
import type { Dataset } from '../../core/table/dataset';
import type { RunSummary } from '../bridge';
import { whyOutdated, type Provenance } from './provenance';

export interface Run {
  id: number;
  result: Result;
  provenance: Provenance;
}

export function summariseRun(run: Run, dataset: Dataset): RunSummary {
  const { method, plan, model, rowsUsed, rowsRead } = run.result;
  return {
    id: run.id,
    methodTitle: method.title,
    plan,
    subject: model?.outcome ?? listOf(Object.values(plan.roles).flat(), 'and', 3),
    rowsUsed,
    rowsRead,
    canExport: hasRowOutputs(run.result),
    canApply: canApply(run.result),
    outdated: whyOutdated(run.provenance, dataset),
  };
}
