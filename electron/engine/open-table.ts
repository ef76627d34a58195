import { randomUUID } from 'node:crypto';
import { partOf, type Progress } from '../../core/common/progress';
import { readSource } from '../../core/study/source';
import type { SourceFile } from '../../core/study/study';
import type { Dataset, ReadSettings } from '../../core/table/dataset';
import { buildDataset, readSheet, type RawTable } from '../../core/table/read';
import { SAMPLE } from '../../core/table/sample';
import { summariseDataset, type DatasetSummary } from '../../core/table/summary';
import type { Snapshot } from '../bridge';
import { SideThread } from './side-thread';

/** A file is read from the disk once. After that the study's own copy is used. */
export type Origin = { path: string } | { source: SourceFile };

/** A sheet as read under one set of settings. A change makes a new one, so a refused change alters nothing. */
export class OpenTable {
  readonly revision = randomUUID();
  readonly dataset: Dataset;
  readonly summary: DatasetSummary;
  /** One for each kind of slow work, so that none waits behind another. */
  readonly threads: Record<'profile' | 'sections' | 'checks', SideThread>;

  constructor(
    readonly raw: RawTable,
    settings: ReadSettings,
  ) {
    this.dataset = buildDataset(raw, settings);
    this.summary = summariseDataset(this.dataset);
    const thread = (): SideThread => new SideThread(this.dataset);
    this.threads = { profile: thread(), sections: thread(), checks: thread() };
  }

  static async read(origin: Origin, settings: ReadSettings, progress: Progress): Promise<OpenTable> {
    const reading = partOf(progress, 0, 0.8);
    const raw = await ('path' in origin
      ? readSheet(origin.path, settings, reading)
      : readSource(origin.source, settings, reading));
    progress(0.8, 'Finding column types');
    return new OpenTable(raw, settings);
  }

  get suggestion(): Snapshot['suggestion'] {
    return this.dataset.source.credit === SAMPLE.credit ? { roles: SAMPLE.roles, options: SAMPLE.options } : undefined;
  }

  /** The same cells under other settings. Once they are accepted, work on this table stops. */
  replace(settings: ReadSettings): OpenTable {
    const next = new OpenTable(this.raw, settings);
    for (const thread of Object.values(this.threads)) thread.stop();
    return next;
  }
}
