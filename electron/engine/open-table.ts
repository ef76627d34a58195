import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import type { Progress } from '../../core/common/progress';
import { profileDataset } from '../../core/profile/profile';
import type { Profile } from '../../core/profile/types';
import type { Dataset, ReadSettings } from '../../core/table/dataset';
import { findColumn } from '../../core/table/find-column';
import { buildDataset, readSheet } from '../../core/table/read';
import { SAMPLE } from '../../core/table/sample';
import { summariseDataset, type DatasetSummary } from '../../core/table/summary';
import type { ColumnChange, Snapshot } from '../bridge';

export type Origin = { path: string } | { sampleFolder: string };

type RawSheet = Awaited<ReturnType<typeof readSheet>>;

/** A sheet as read under one set of settings. A change makes a new one, so a refused change alters nothing. */
export class OpenTable {
  readonly revision = randomUUID();
  readonly dataset: Dataset;
  readonly summary: DatasetSummary;
  private knownProfile?: Profile;

  private constructor(
    readonly raw: RawSheet,
    settings: ReadSettings,
    private readonly isSample: boolean,
  ) {
    const dataset = buildDataset(raw, settings);
    this.dataset = isSample ? { ...dataset, source: { ...dataset.source, credit: SAMPLE.credit } } : dataset;
    this.summary = summariseDataset(this.dataset);
  }

  static async read(origin: Origin, given: ReadSettings | undefined, progress: Progress): Promise<OpenTable> {
    const isSample = 'sampleFolder' in origin;
    const path = isSample ? join(origin.sampleFolder, SAMPLE.fileName) : origin.path;
    const settings = given ?? (isSample ? SAMPLE.settings : {});
    return new OpenTable(await readSheet(path, settings, progress), settings, isSample);
  }

  get profile(): Profile {
    return (this.knownProfile ??= profileDataset(this.dataset));
  }

  get suggestion(): Snapshot['suggestion'] {
    return this.isSample ? { roles: SAMPLE.roles, options: SAMPLE.options } : undefined;
  }

  withChange(change: ColumnChange): OpenTable {
    const { name } = findColumn(this.dataset, change.name);
    const { settings } = this.dataset;
    const before = settings.columns ?? [];
    const changed = { ...before.find((column) => column.name === name), ...change };
    const columns = [...before.filter((column) => column.name !== name), changed];
    return new OpenTable(this.raw, { ...settings, columns }, this.isSample);
  }
}
