import { once } from 'node:events';
import { dirname, join, parse } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { app, shell, type BrowserWindow } from 'electron';
import type { Progress } from '../../core/common/progress';
import { Refusal } from '../../core/common/refusal';
import type { ReadSettings } from '../../core/table/dataset';
import { CHANNELS, type AppEvent, type Opening, type Requests, type Snapshot, type Task } from '../bridge';
import { Cancelled } from '../bridge-outcome';
import type { Prepared } from '../engine/engine';
import type { Origin } from '../engine/open-table';
import { ChartSaver } from '../outputs/chart-saver';
import { copyTable, copyText } from '../outputs/clipboard';
import { printPdf } from '../pdf/print';
import { chooseDataFile, chooseDictionaryFile, chooseFileToSave } from './dialogs';
import { EngineHost } from './engine-host';
import { bundledPath } from './paths';
import type { Preferences } from './preferences';
import { RowExports } from './row-exports';
import { RunnerHost } from './runner-host';
import { saveFile } from '../../core/common/save-file';

type Input<Name extends keyof Requests> = Parameters<Requests[Name]>[0];
type Output<Name extends keyof Requests> = ReturnType<Requests[Name]>;

export type Handlers = { [Name in keyof Requests]: (input: Input<Name>) => Output<Name> | Promise<Output<Name>> };

/** One window's data, results and processes. Every path that it touches came from the analyst, not from the window. */
export class Workspace {
  private readonly engine = new EngineHost();
  private readonly runner = new RunnerHost((backend) => this.send({ kind: 'backend', backend }));
  private readonly tasks = new Map<Task, AbortController>();
  private readonly rows: RowExports;
  private readonly charts: ChartSaver;
  private refusedPath?: string;
  private exportedPath?: string;
  private rowsPath?: string;

  constructor(
    readonly window: BrowserWindow,
    private readonly preferences: Preferences,
    private handedPath?: string,
  ) {
    this.charts = new ChartSaver(window, this.engine);
    this.rows = new RowExports(window, this.engine, this.runner, (work) => this.runTask('rows', work));
  }

  readonly handlers: Handlers = {
    start: () => this.start(),
    open: (opening) => this.open(opening),
    changeSettings: (settings) => this.changeSettings(settings),
    preview: ({ of, ...settings }) => {
      const origin = of === 'open' ? this.engine.reading?.origin : this.refusedPath && { path: this.refusedPath };
      return this.engine.aside('preview', { origin: origin || refuse('Open a file first.'), settings });
    },
    chooseDictionary: async () => this.engine.aside('readDictionaryFile', await chooseDictionaryFile(this.window)),
    findRow: (fileRow) => this.engine.call('findRow', fileRow),
    cells: (range) => this.engine.call('cells', range),
    profileSection: (request) => this.engine.call('profileSection', request),
    evidence: () => this.engine.call('evidence', undefined),
    review: (draft) => this.engine.call('review', draft),
    run: (draft) => this.run(() => this.engine.call('prepare', draft)),
    procedureChoices: (run) => this.engine.call('procedureChoices', run),
    runProcedure: (choice) => this.run(() => this.engine.call('prepareProcedure', choice)),
    changeNote: (note) => this.engine.call('changeNote', note),
    changeReport: (settings) => this.engine.call('changeReport', settings),
    reportBlocks: (runs) => this.engine.call('reportBlocks', runs),
    cancel: (task) => this.tasks.get(task)?.abort(new Cancelled()),
    resultBlocks: (run) => this.engine.call('resultBlocks', run),
    removeRun: (run) => this.engine.removeRun(run),
    exportReport: (choice) => this.exportReport(choice),
    showExport: (how) => this.showExport(how),
    copyText,
    copyTable,
    saveChart: (chart) => this.charts.save(chart),
    rowBlocks: (run) => this.engine.call('rowBlocks', run),
    apply: (choice) => this.rows.apply(choice),
    forgetNewPatients: () => this.rows.forgetNewPatients(),
    exportRows: async ({ of, format }) => {
      const saving = of === 'new patients' ? this.rows.saveNewPatients(format) : this.rows.saveResultRows(of, format);
      this.rowsPath = await saving;
      return { fileName: parse(this.rowsPath).base };
    },
    showRows: () => shell.showItemInFolder(this.rowsPath ?? refuse('Export the rows first.')),
  };

  send(event: AppEvent): void {
    if (!this.window.isDestroyed()) this.window.webContents.send(CHANNELS.event, event);
  }

  /** Takes a file from the system, such as one dropped on the app's icon. */
  hand(path: string): void {
    this.handedPath = path;
    this.send({ kind: 'command', command: { do: 'open', opening: { from: 'handed' } } });
  }

  async openPath(path: string, settings?: ReadSettings): Promise<Snapshot> {
    const snapshot = await this.read({ path }, settings).catch((error: unknown) => {
      if (error instanceof Refusal) this.refusedPath = path;
      throw error;
    });
    this.refusedPath = undefined;
    this.preferences.remember(path);
    return snapshot;
  }

  /** The window asks once it is drawn, so the other processes do not slow its start. It asks again after a crash. */
  private async start(): Promise<Output<'start'>> {
    const snapshot = this.engine.reading && (await this.engine.call('snapshot', undefined));
    if (!snapshot) this.engine.warm();
    this.runner.warm();
    const hasHandedFile = this.handedPath !== undefined;
    return { recent: this.preferences.recentFiles, hasHandedFile, backend: this.runner.backend, snapshot };
  }

  private async open(opening: Opening): Promise<Snapshot> {
    // A dialog may be closed without a choice, and then the last refusal is still on show.
    if (opening.from !== 'refused' && opening.from !== 'dialog') this.refusedPath = undefined;
    switch (opening.from) {
      case 'sample':
        return this.read({ sampleFolder: bundledPath('sample') });
      case 'refused':
        return this.openPath(this.refusedPath ?? refuse('No file is waiting to be opened.'), opening.settings);
      case 'dialog':
        this.engine.warm();
        return this.openPath(await chooseDataFile(this.window, 'Open a data file'));
      case 'recent':
        return this.openPath(
          this.preferences.recentPath(opening.id) ?? refuse('That file is not among the recent ones.'),
        );
      case 'handed': {
        const path = this.handedPath ?? refuse('No file is waiting to be opened.');
        this.handedPath = undefined;
        return this.openPath(path);
      }
    }
  }

  /** The file is read again only where the settings change which cells it gives. */
  private changeSettings(next: ReadSettings): Promise<Snapshot> {
    const { origin, settings } = this.engine.reading ?? refuse('Open a file first.');
    const keepsCells = (['sheet', 'layout', 'dictionary'] as const).every((part) =>
      isDeepStrictEqual(settings[part], next[part]),
    );
    return keepsCells ? this.engine.rebuild(next) : this.read(origin, next);
  }

  private async read(origin: Origin, settings?: ReadSettings): Promise<Snapshot> {
    const snapshot = await this.runTask('open', (progress, signal) =>
      this.engine.open(origin, settings, progress, signal),
    );
    this.window.setTitle(`${snapshot.data.source.fileName} – Lacuna`);
    return snapshot;
  }

  private run(prepare: () => Promise<Prepared>): Promise<Snapshot> {
    return this.runTask('run', async (progress, signal) => {
      const { job, ...circumstances } = await prepare();
      return this.engine.addRun({ result: await this.runner.run(job, progress, signal), ...circumstances });
    });
  }

  /** One task of a kind at a time: a new one cancels the last. */
  private async runTask<Value>(
    task: Task,
    work: (progress: Progress, signal: AbortSignal) => Promise<Value>,
  ): Promise<Value> {
    this.tasks.get(task)?.abort(new Cancelled());
    const controller = new AbortController();
    this.tasks.set(task, controller);
    const progress: Progress = (fraction, stage) => this.send({ kind: 'progress', task, fraction, stage });
    try {
      progress(0, task === 'open' ? 'Opening the file' : 'Starting');
      // The engine may be busy preparing, and Cancel must not wait for it.
      const cancelled = once(controller.signal, 'abort').then(() => Promise.reject(new Cancelled()));
      return await Promise.race([work(progress, controller.signal), cancelled]);
    } finally {
      if (this.tasks.get(task) === controller) this.tasks.delete(task);
    }
  }

  private async exportReport({ format, runs }: Input<'exportReport'>): Promise<Output<'exportReport'>> {
    const { origin, fileName } = this.engine.reading ?? refuse('Open a file first.');
    const neighbour = this.exportedPath ?? ('path' in origin ? origin.path : undefined);
    const folder = neighbour ? dirname(neighbour) : app.getPath('documents');
    const stem = join(folder, `${parse(fileName).name} report`);
    const path = await chooseFileToSave(this.window, 'Export the report', format, stem);
    const report = await this.engine.call(format === 'docx' ? 'reportWord' : 'reportHtml', runs);
    await saveFile(path, format === 'pdf' ? await printPdf(report as string) : report);
    this.exportedPath = path;
    return { fileName: parse(path).base };
  }

  private async showExport(how: Input<'showExport'>): Promise<void> {
    const path = this.exportedPath ?? refuse('Export a report first.');
    if (how === 'folder') return shell.showItemInFolder(path);
    if (await shell.openPath(path)) refuse(`No program on this computer opened the report. It is at ${path}.`);
  }
}

function refuse(message: string): never {
  throw new Refusal(message);
}
