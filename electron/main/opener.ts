import { readFile, stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { BrowserWindow } from 'electron';
import type { Progress } from '../../core/common/progress';
import { Refusal } from '../../core/common/refusal';
import { DEFAULT_REPORT_SETTINGS } from '../../core/report/settings';
import { removeFolder } from '../../core/study/autosave';
import { partOfSource } from '../../core/study/parts';
import { isStudyPath, type SourceFile, type Study } from '../../core/study/study';
import type { ReadSettings } from '../../core/table/dataset';
import { MOST_BYTES } from '../../core/table/limits';
import { SAMPLE } from '../../core/table/sample';
import type { Opening, Preview, PreviewChoice, Snapshot } from '../bridge';
import type { Reading } from '../engine/engine';
import { ask, chooseDataFile, chooseStudyOrData } from './dialogs';
import type { Engine, EngineHost } from './engine-host';
import { bundledPath } from './paths';
import type { Preferences } from './preferences';
import { refuse } from './refuse';
import { ProcessLost } from './service-process';
import type { Beginning, StudyKeeper } from './study-keeper';
import type { Tasks } from './tasks';

const NOTHING_WAITING = 'No file is waiting to be opened.';

type Opened = Beginning & { study: Study };

function newStudy(source: SourceFile, settings: ReadSettings): Study {
  return { source, settings, runs: [], lastRun: 0, report: DEFAULT_REPORT_SETTINGS };
}

/** Takes the study's copy of a file while the engine reads it, and makes sure that both saw the same bytes. */
async function withCopy(path: string, reading: Promise<Reading>): Promise<Reading & { source: SourceFile }> {
  const copy = async (): Promise<{ source: SourceFile; sha256: string } | undefined> => {
    const entry = await stat(path);
    if (!entry.isFile() || entry.size > MOST_BYTES) return undefined;
    const source = { fileName: basename(path), bytes: await readFile(path) };
    return { source, sha256: (await partOfSource(source)).sha256 };
  };
  const [read, copied] = await Promise.all([reading, copy().catch(() => undefined)]);
  if (copied?.sha256 === read.sha256) return { ...read, source: copied.source };
  throw new Refusal(`${basename(path)} changed while it was being read. Wait until it is saved, and open it again.`);
}

/** Every way in which data come to be open. Whatever fails leaves the open study as it was. */
export class Opener {
  /** The file that the command line or the system gave to the app. */
  handedPath?: string;
  private refusedPath?: string;

  constructor(
    private readonly window: BrowserWindow,
    private readonly preferences: Preferences,
    private readonly keeper: StudyKeeper,
    private readonly engine: EngineHost,
    private readonly tasks: Tasks,
  ) {}

  async open(opening: Opening): Promise<Snapshot> {
    // A dialog may be closed without a choice, and then the last refusal is still on show.
    if (opening.from !== 'refused' && opening.from !== 'dialog') this.refusedPath = undefined;
    switch (opening.from) {
      case 'sample':
        return this.beginWithCopy(async () => {
          const { fileName, credit, settings } = SAMPLE;
          return {
            study: newStudy({ fileName, credit, bytes: await readFile(bundledPath('sample', fileName)) }, settings),
          };
        });
      case 'autosave':
        return this.beginWithCopy(async (engine) => {
          const recoveredFrom = await this.autosaveFolder(opening.id);
          return { ...(await engine.call('readAutosave', recoveredFrom)), recoveredFrom };
        });
      case 'refused':
        return this.openPath(this.refusedPath ?? refuse(NOTHING_WAITING), opening.settings);
      case 'dialog':
        this.engine.warm();
        return this.openPath(await chooseStudyOrData(this.window));
      case 'recent':
        return this.openPath(
          this.preferences.recentPath(opening.id) ?? refuse('That file is not among the recent ones.'),
        );
      case 'handed': {
        const path = this.handedPath ?? refuse(NOTHING_WAITING);
        this.handedPath = undefined;
        return this.openPath(path);
      }
    }
  }

  async openPath(path: string, settings: ReadSettings = {}): Promise<Snapshot> {
    const snapshot = await (isStudyPath(path) ? this.openStudy(path) : this.openData(path, settings));
    this.refusedPath = undefined;
    this.preferences.remember(path);
    return snapshot;
  }

  preview({ of, ...settings }: PreviewChoice): Promise<Preview> {
    const origin =
      of === 'open' ? { source: this.keeper.study.source } : { path: this.refusedPath ?? refuse(NOTHING_WAITING) };
    return this.engine.aside('preview', { origin, settings });
  }

  /** The cells are read again only where the settings change which they are. */
  async changeSettings(settings: ReadSettings): Promise<Snapshot> {
    const { source, settings: before } = this.keeper.study;
    const parts = ['sheet', 'layout', 'dictionary'] as const;
    if (parts.every((part) => isDeepStrictEqual(before[part], settings[part]))) {
      const snapshot = await this.engine.call('changeSettings', settings);
      this.keeper.change({ settings });
      return snapshot;
    }
    return this.read(
      (engine, progress) => engine.call('open', { origin: { source }, settings }, progress),
      () => this.keeper.change({ settings }),
    );
  }

  async replaceData(): Promise<{ snapshot: Snapshot; notices: string[] }> {
    const expected = await this.engine.call('expectations', undefined);
    this.engine.warm();
    const path = await chooseDataFile(this.window, 'Choose the new data');
    if (isStudyPath(path)) refuse(`${basename(path)} is a study. Choose a data file, such as a CSV or Excel export.`);
    const notices: string[] = [];
    const snapshot = await this.read(
      (engine, progress) => withCopy(path, engine.call('openNewData', { path, expected }, progress)),
      ({ source, settings, notices: found }) => {
        notices.push(...found);
        this.keeper.dataPath = path;
        this.keeper.change({ source, settings });
      },
    );
    return { snapshot, notices };
  }

  async discardAutosave(id: string): Promise<void> {
    const folder = await this.autosaveFolder(id);
    await ask(this.window, 'Discard the unsaved work?', 'It cannot be recovered afterwards.', ['Discard']);
    await removeFolder(folder);
  }

  private async autosaveFolder(id: string): Promise<string> {
    return (await this.keeper.autosave.abandoned(id)) ?? refuse('Another window has recovered or discarded that work.');
  }

  private openStudy(path: string): Promise<Snapshot> {
    return this.beginWithCopy(async (engine) => {
      const { study, stamp } = await engine.call('openStudy', path);
      return { study, file: { path, stamp } };
    });
  }

  private openData(path: string, settings: ReadSettings): Promise<Snapshot> {
    return this.begin(async (engine, progress) => {
      try {
        const { source } = await withCopy(path, engine.call('open', { origin: { path }, settings }, progress));
        return { study: newStudy(source, settings), dataPath: path };
      } catch (error) {
        if (error instanceof Refusal || error instanceof ProcessLost) this.refusedPath = path;
        throw error;
      }
    });
  }

  /** For a study that brings its own data. */
  private beginWithCopy(fetch: (engine: Engine) => Promise<Opened>): Promise<Snapshot> {
    this.refusedPath = undefined;
    return this.begin(async (engine, progress) => {
      const opened = await fetch(engine);
      const { source, settings } = opened.study;
      await engine.call('open', { origin: { source }, settings }, progress);
      return opened;
    });
  }

  private async begin(open: (engine: Engine, progress: Progress) => Promise<Opened>): Promise<Snapshot> {
    const settled = await this.keeper.confirmLeaving();
    const snapshot = await this.read(
      async (engine, progress) => {
        const opened = await open(engine, progress);
        // A run may have finished while the file was being read.
        await this.keeper.confirmLeaving(settled);
        return opened;
      },
      ({ study, ...beginning }) => {
        this.tasks.cancel('run');
        this.keeper.begin(study, beginning);
      },
    );
    return { ...snapshot, draft: this.keeper.study.draft };
  }

  private read<Read>(
    read: (engine: Engine, progress: Progress) => Promise<Read>,
    accept: (read: Read) => void,
  ): Promise<Snapshot> {
    return this.tasks.run('open', (progress, signal) =>
      this.engine.replace(signal, (engine) => read(engine, progress), accept),
    );
  }
}
