import { basename } from 'node:path';
import { shell, type BrowserWindow } from 'electron';
import { CHANNELS, type AppEvent, type Requests, type Snapshot } from '../bridge';
import type { Prepared } from '../engine/engine';
import { ChartSaver } from '../outputs/chart-saver';
import { copyTable, copyText } from '../outputs/clipboard';
import { guardClosing } from './closing';
import { chooseDictionaryFile } from './dialogs';
import { EngineHost } from './engine-host';
import { Opener } from './opener';
import type { Preferences } from './preferences';
import { refuse } from './refuse';
import { ReportExports } from './report-exports';
import { RowExports } from './row-exports';
import { RunnerHost } from './runner-host';
import { StudyKeeper } from './study-keeper';
import { Tasks } from './tasks';
import { explainWindowLoss } from './window-loss';

type Input<Name extends keyof Requests> = Parameters<Requests[Name]>[0];
type Output<Name extends keyof Requests> = ReturnType<Requests[Name]>;

export type Handlers = { [Name in keyof Requests]: (input: Input<Name>) => Output<Name> | Promise<Output<Name>> };

/**
 * One window's study and processes. Every path that it touches came from the analyst, not from the window.
 * Results, notes and report settings go to the keeper before the engine, so that losing the engine loses none.
 */
export class Workspace {
  readonly opener: Opener;
  private readonly keeper: StudyKeeper;
  private readonly engine: EngineHost;
  private readonly runner = new RunnerHost((backend) => this.send({ kind: 'backend', backend }));
  private readonly tasks = new Tasks((event) => this.send(event));
  private readonly reports: ReportExports;
  private readonly rows: RowExports;
  private readonly charts: ChartSaver;
  private rowsPath?: string;

  constructor(
    readonly window: BrowserWindow,
    private readonly preferences: Preferences,
    handedPath?: string,
  ) {
    const keeper = (this.keeper = new StudyKeeper(window, preferences, (status) =>
      this.send({ kind: 'study', status }),
    ));
    const engine = (this.engine = new EngineHost(keeper));
    this.opener = new Opener(window, preferences, keeper, engine, this.tasks);
    this.opener.handedPath = handedPath;
    this.reports = new ReportExports(window, engine, keeper);
    this.charts = new ChartSaver(window, engine, keeper);
    this.rows = new RowExports(window, engine, keeper, this.runner, (work) => this.tasks.run('rows', work));
    guardClosing(window, keeper);
    explainWindowLoss(window, this.tasks);
  }

  readonly handlers: Handlers = {
    start: () => this.start(),
    open: (opening) => this.opener.open(opening),
    save: (how) => this.keeper.save(how),
    discardAutosave: (id) => this.opener.discardAutosave(id),
    replaceData: () => this.opener.replaceData(),
    changeDraft: (draft) => this.keeper.change({ draft }),
    changeSettings: (settings) => this.opener.changeSettings(settings),
    preview: (choice) => this.opener.preview(choice),
    chooseDictionary: async () => this.engine.aside('readDictionaryFile', await chooseDictionaryFile(this.window)),
    findRow: (fileRow) => this.engine.call('findRow', fileRow),
    cells: (range) => this.engine.call('cells', range),
    profileSection: (request) => this.engine.call('profileSection', request),
    evidence: () => this.engine.call('evidence', undefined),
    review: (draft) => this.engine.call('review', draft),
    run: (draft) => this.run(() => this.engine.call('prepare', draft)),
    procedureChoices: (run) => this.engine.call('procedureChoices', run),
    runProcedure: (choice) => this.run(() => this.engine.call('prepareProcedure', choice)),
    cancel: (task) => this.tasks.cancel(task),
    resultBlocks: (run) => this.engine.call('resultBlocks', run),
    removeRun: (id) => {
      this.keeper.change({ runs: this.keeper.study.runs.filter((run) => run.id !== id) });
      return this.engine.call('removeRun', id);
    },
    changeNote: ({ run: id, text }) => {
      this.keeper.change({ runs: this.keeper.study.runs.map((run) => (run.id === id ? { ...run, note: text } : run)) });
      return this.engine.call('changeNote', { run: id, text });
    },
    changeReport: (report) => {
      this.keeper.change({ report });
      return this.engine.call('changeReport', report);
    },
    reportBlocks: (runs) => this.engine.call('reportBlocks', runs),
    exportReport: ({ format, runs }) => this.reports.save(format, runs),
    showExport: (how) => this.reports.show(how),
    copyText,
    copyTable,
    saveChart: (chart) => this.charts.save(chart),
    rowBlocks: (run) => this.engine.call('rowBlocks', run),
    apply: (choice) => this.rows.apply(choice),
    forgetNewPatients: () => this.rows.forgetNewPatients(),
    exportRows: async ({ of, format }) => {
      const saving = of === 'new patients' ? this.rows.saveNewPatients(format) : this.rows.saveResultRows(of, format);
      this.rowsPath = await saving;
      return { fileName: basename(this.rowsPath) };
    },
    showRows: () => shell.showItemInFolder(this.rowsPath ?? refuse('Export the rows first.')),
  };

  send(event: AppEvent): void {
    if (!this.window.isDestroyed()) this.window.webContents.send(CHANNELS.event, event);
  }

  /** Takes a file from the system, such as one dropped on the app's icon. */
  hand(path: string): void {
    this.opener.handedPath = path;
    this.send({ kind: 'command', command: { do: 'open', opening: { from: 'handed' } } });
  }

  /** The window asks once it is drawn, so the other processes do not slow its start. It asks again after a crash. */
  private async start(): Promise<Output<'start'>> {
    const { keeper, engine, runner } = this;
    const snapshot = keeper.isOpen
      ? { ...(await engine.call('snapshot', undefined)), draft: keeper.study.draft }
      : undefined;
    if (!snapshot) engine.warm();
    runner.warm();
    keeper.showStatus();
    return {
      recoverable: await keeper.autosave.recoverable(),
      recent: this.preferences.recentFiles,
      hasHandedFile: this.opener.handedPath !== undefined,
      backend: runner.backend,
      snapshot,
    };
  }

  private run(prepare: () => Promise<Prepared>): Promise<Snapshot> {
    return this.tasks.run('run', async (progress, signal) => {
      const { job, ...circumstances } = await prepare();
      const result = await this.runner.run(job, progress, signal);
      // Another study may have been opened meanwhile.
      signal.throwIfAborted();
      const { runs, lastRun } = this.keeper.study;
      const run = { id: lastRun + 1, result, ...circumstances };
      this.keeper.change({ runs: [...runs, run], lastRun: run.id });
      // A new engine starts with all of the study's results.
      return this.engine.call('addRun', run).catch(() => this.engine.call('snapshot', undefined));
    });
  }
}
