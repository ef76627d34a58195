import { applyModel, UnknownInputs } from '../../core/analysis/apply';
import type { PortableModel } from '../../core/analysis/apply-model';
import { partOf, type Progress } from '../../core/common/progress';
import { Refusal } from '../../core/common/refusal';
import type { Threads } from '../../core/compute/threads';
import { applicationBlocks } from '../../core/report/row-blocks';
import { readSheet } from '../../core/table/read';
import type { RowTable } from '../../core/table/write/row-table';
import type { Applied } from '../bridge';

export interface ApplyJob {
  model: PortableModel;
  path: string;
  sheet?: string;
  unknownAsMissing: boolean;
}

/** Once the file is read, a refusal is part of the answer: another sheet, or the analyst's consent, may lift it. */
export async function scoreFile(
  { model, path, sheet, unknownAsMissing }: ApplyJob,
  threads: Threads,
  progress: Progress,
): Promise<{ applied: Applied; table?: RowTable }> {
  const raw = await readSheet(path, { sheet, dictionary: model.dictionary }, partOf(progress, 0, 0.6));
  const file = { fileName: raw.source.fileName, sheet: raw.source.sheet, sheets: raw.source.sheets };
  progress(0.6, 'Applying the model');
  try {
    const application = applyModel(model, raw, { unknownAsMissing, threads, progress: partOf(progress, 0.6, 1) });
    const used = model.inputs.map(({ name }) => name);
    const hasUnknowns = application.treatedAsMissing.length > 0;
    const blocks = applicationBlocks(application, used, model.description);
    return { applied: { ...file, refusals: [], hasUnknowns, blocks }, table: application.table };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const hasUnknowns = error instanceof UnknownInputs;
    return { applied: { ...file, refusals: hasUnknowns ? error.findings : [error.message], hasUnknowns, blocks: [] } };
  }
}
