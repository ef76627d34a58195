import { basename, dirname, join, parse } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { app, type BrowserWindow } from 'electron';
import { Refusal } from '../../core/common/refusal';
import { causeOf, isSameFile } from '../../core/common/save-file';
import { Autosave, type StudyFile } from '../../core/study/autosave';
import { stampOf, writeStudy } from '../../core/study/file';
import { STUDY_EXTENSION, type Study } from '../../core/study/study';
import type { StudyStatus } from '../bridge';
import { ask, chooseFileToSave } from './dialogs';
import type { Preferences } from './preferences';

const PATIENT_DATA = 'A study file contains the patient data. Keep it where you would keep the data file.';

export interface Beginning {
  file?: StudyFile;
  /** The data file that was read, where it was not the study's own copy. */
  dataPath?: string;
  /** The folder of the autosave that the study came from. */
  recoveredFrom?: string;
}

/** By content, so that undoing a change leaves nothing to save. */
function isSameWork(first: Study, second: Study): boolean {
  const choices = ({ settings, runs, report, draft }: Study): unknown =>
    JSON.parse(JSON.stringify([settings, runs.map(({ id, note }) => [id, note ?? '']), report, draft]));
  return first.source === second.source && isDeepStrictEqual(choices(first), choices(second));
}

/** Holds the open study, data and results included, so that it outlives any other process; saves and autosaves it. */
export class StudyKeeper {
  readonly autosave = new Autosave(join(app.getPath('userData'), 'autosave'), (isPresent) =>
    this.renewAutosave(isPresent),
  );
  dataPath?: string;
  private current?: Study;
  private file?: StudyFile;
  /** As it was when opened or last saved, and when last autosaved. */
  private saved?: Study;
  private autosaved?: Study;
  private autosaveFailure?: string;
  private autosaving: Promise<void> = Promise.resolve();
  private saving?: Promise<void>;

  constructor(
    private readonly window: BrowserWindow,
    private readonly preferences: Preferences,
    private readonly onStatus: (status: StudyStatus) => void,
  ) {}

  get isOpen(): boolean {
    return this.current !== undefined;
  }

  get study(): Study {
    if (!this.current) throw new Refusal('Open a file first.');
    return this.current;
  }

  /** Where files are offered to be saved, and the stem of their names. */
  get folder(): string {
    const neighbour = this.file?.path ?? this.dataPath;
    return neighbour ? dirname(neighbour) : app.getPath('documents');
  }

  get name(): string {
    return parse(this.fileName).name;
  }

  private get fileName(): string {
    return this.file ? basename(this.file.path) : this.study.source.fileName;
  }

  private get isUnsaved(): boolean {
    return this.current !== undefined && !(this.saved && isSameWork(this.saved, this.current));
  }

  begin(study: Study, { file, dataPath, recoveredFrom }: Beginning): void {
    [this.current, this.file, this.dataPath] = [study, file, dataPath];
    this.saved = recoveredFrom ? undefined : study;
    if (recoveredFrom) this.inTurn(() => this.autosave.adopt(recoveredFrom));
    this.change({});
  }

  change(changes: Partial<Study>): void {
    this.current = { ...this.study, ...changes };
    this.showStatus();
    this.inTurn(() => this.keepAutosave());
  }

  /** A second call waits for the first. */
  async save(how: 'save' | 'save as'): Promise<void> {
    while (this.saving) await this.saving.catch(() => undefined);
    this.saving = this.write(how);
    this.showStatus();
    try {
      await this.saving;
    } finally {
      this.saving = undefined;
      this.showStatus();
    }
  }

  /**
   * Throws unless the work is saved or the analyst gives it up; it stays open and autosaved until it is replaced.
   * Resolves to the study as it then was. Given that back, it asks only about work done since.
   */
  async confirmLeaving(settled?: Study): Promise<Study | undefined> {
    await this.saving?.catch(() => undefined);
    const { current } = this;
    if (!this.isUnsaved || current === settled) return current;
    const question = `Save your work on ${this.fileName}?`;
    const detail = `If you do not, the unsaved results, settings and notes are lost.\n\n${PATIENT_DATA}`;
    if ((await ask(this.window, question, detail, ['Save', 'Don’t Save'])) === 'Save') await this.save('save');
    return current;
  }

  async close(): Promise<void> {
    this.current = undefined;
    this.inTurn(() => this.autosave.clear());
    await this.autosaving;
  }

  showStatus(): void {
    if (!this.current || this.window.isDestroyed()) return;
    const { isUnsaved, file, autosaveFailure } = this;
    this.window.setTitle(`${this.fileName}${isUnsaved ? ' (unsaved)' : ''} – Lacuna`);
    this.window.setDocumentEdited(isUnsaved);
    const [isSaving, isAutosaved] = [this.saving !== undefined, this.autosaved === this.current];
    this.onStatus({ fileName: file && this.fileName, isUnsaved, isSaving, isAutosaved, autosaveFailure });
  }

  private async write(how: 'save' | 'save as'): Promise<void> {
    const path = (how === 'save' && (await this.ownPath())) || (await this.choosePath());
    const { study } = this;
    this.file = { path, stamp: await writeStudy(path, study) };
    this.saved = study;
    this.preferences.remember(path);
    this.change({});
    await this.autosaving;
  }

  /** Undefined where the analyst is to choose another. */
  private async ownPath(): Promise<string | undefined> {
    if (!this.file) return undefined;
    const { path, stamp } = this.file;
    if (((await stampOf(path)) ?? stamp) === stamp) return path;
    const choice = await ask(
      this.window,
      `${this.fileName} has changed since you opened it.`,
      'Another window, or a colleague, has saved it. Replacing it loses that work; another name keeps both.',
      ['Save Under Another Name…', 'Replace'],
    );
    return choice === 'Replace' ? path : undefined;
  }

  private async choosePath(): Promise<string> {
    const title = 'Save the study (it contains the patient data)';
    const path = await chooseFileToSave(this.window, title, STUDY_EXTENSION, join(this.folder, this.name));
    if (this.dataPath && isSameFile(path, this.dataPath)) {
      throw new Refusal(`${basename(path)} is the data file, and Lacuna never changes one. Choose another name.`);
    }
    return path;
  }

  /** After a failure, or where something has removed the folder. */
  private renewAutosave(isPresent: boolean): void {
    if (!this.isUnsaved || (isPresent && !this.autosaveFailure)) return;
    this.inTurn(() => {
      this.autosaved = undefined;
      return this.keepAutosave();
    });
  }

  private async keepAutosave(): Promise<void> {
    const { current, file } = this;
    // Quick changes queue up, and the first turn writes them all.
    if (!current || current === this.autosaved) return;
    await (this.isUnsaved ? this.autosave.write(current, { name: this.fileName, file }) : this.autosave.clear());
    [this.autosaved, this.autosaveFailure] = [current, undefined];
  }

  private inTurn(work: () => Promise<void>): void {
    this.autosaving = this.autosaving
      .then(work)
      .catch((error: unknown) => void (this.autosaveFailure = causeOf(error)))
      .then(() => this.showStatus());
  }
}
