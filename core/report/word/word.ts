import type { ReportInput } from '../outline';

/** The report as a Word document. */
export async function renderWord(input: ReportInput): Promise<Uint8Array> {
  throw new Error(`no Word export of ${input.dataset.source.fileName} yet`);
}
