import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { app, Menu, nativeTheme } from 'electron';
import { VERSION } from '../../core/common/version';
import { PRINT_ARGUMENT } from '../pdf/job-files';
import { runPrintJob } from '../pdf/print-job';
import { registerAppScheme } from './app-protocol';
import { openGateway } from './gateway';
import { buildMenu } from './menu';
import { Preferences } from './preferences';
import { lockDown } from './security';
import { isTestBuild, markAsTestBuild } from './test-build';
import { createWindow } from './window';
import { Workspace } from './workspace';

function fileArgument(): string | undefined {
  const positional = process.argv.slice(1).filter((argument) => !argument.startsWith('-'));
  // Electron's own launcher takes the app's folder first.
  const file = positional.slice(process.defaultApp ? 1 : 0).at(-1);
  // A Linux desktop may hand the file over as a URL.
  return file && (file.startsWith('file:///') ? fileURLToPath(file) : resolve(file));
}

/** Each launch is a process with one window, so opening a second file never displaces the work in the first. */
async function startApp(): Promise<void> {
  let handedPath = fileArgument();
  let hand = (path: string): void => void (handedPath = path);
  app.on('open-file', (event, path) => {
    event.preventDefault();
    hand(path);
  });
  app.on('window-all-closed', () => app.quit());
  app.setAboutPanelOptions({ applicationName: 'Lacuna', applicationVersion: VERSION, copyright: 'MIT licence' });
  registerAppScheme();
  Menu.setApplicationMenu(null);
  await app.whenReady();

  const preferences = new Preferences(applyPreferences);
  nativeTheme.themeSource = preferences.appearance;
  const window = createWindow();
  if (isTestBuild()) markAsTestBuild(window);
  const workspace = new Workspace(window, preferences, handedPath);
  hand = (path) => workspace.hand(path);
  openGateway(workspace);
  applyPreferences();

  function applyPreferences(): void {
    nativeTheme.themeSource = preferences.appearance;
    Menu.setApplicationMenu(buildMenu(preferences, (command) => workspace.send({ kind: 'command', command })));
    workspace.send({ kind: 'recent', recent: preferences.recentFiles });
  }
}

lockDown();
void (process.argv.includes(PRINT_ARGUMENT) ? runPrintJob() : startApp());
