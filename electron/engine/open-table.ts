import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { partOf, type Progress } from '../../core/common/progress';
import type { Dataset, ReadSettings } from '../../core/table/dataset';
import { buildDataset, readSheet, type RawTable } from '../../core/table/read';
import { SAMPLE } from '../../core/table/sample';
import { summariseDataset, type DatasetSummary } from '../../core/table/summary';
import type { Snapshot } from '../bridge';
import { SideThread } from './side-thread';

export type Origin = { path: string } | { sampleFolder: string };

export function pathOf(origin: Origin): string {
  return 'path' in origin ? origin.path : join(origin.sampleFolder, SAMPLE.fileName);
}

/** A sheet as read under one set of settings. A change makes a new one, so a refused change alters nothing. */
export class OpenTable {
  readonly revision = randomUUID();
  readonly dataset: Dataset;
  readonly summary: DatasetSummary;
  /** One for each kind of slow work, so that none waits behind another. */
  readonly threads: Record<'profile' | 'sections' | 'checks', SideThread>;

  private constructor(
    readonly raw: RawTable,
    settings: ReadSettings,
    private readonly isSample: boolean,
  ) {
    const dataset = buildDataset(raw, settings);
    this.dataset = isSample ? { ...dataset, source: { ...dataset.source, credit: SAMPLE.credit } } : dataset;
    this.summary = summariseDataset(this.dataset);
    const thread = (): SideThread => new SideThread(this.dataset);
    this.threads = { profile: thread(), sections: thread(), checks: thread() };
  }

  static async read(origin: Origin, given: ReadSettings | undefined, progress: Progress): Promise<OpenTable> {
    const isSample = 'sampleFolder' in origin;
    const settings = given ?? (isSample ? SAMPLE.settings : {});
    const raw = await readSheet(pathOf(origin), settings, partOf(progress, 0, 0.8));
    progress(0.8, 'Finding column types');
    return new OpenTable(raw, settings, isSample);
  }

  get suggestion(): Snapshot['suggestion'] {
    return this.isSample ? { roles: SAMPLE.roles, options: SAMPLE.options } : undefined;
  }

  /** The same cells under other settings. Once they are accepted, work on this table stops. */
  replace(settings: ReadSettings): OpenTable {
    const next = new OpenTable(this.raw, settings, this.isSample);
    for (const thread of Object.values(this.threads)) thread.stop();
    return next;
  }
}
