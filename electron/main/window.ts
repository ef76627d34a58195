import { BrowserWindow, Menu, nativeTheme, screen, session } from 'electron';
import { PALETTES } from '../../core/report/palette';
import { PAGE_URL, serveApp } from './app-protocol';
import { bundledPath } from './paths';
import { SEALED_PAGE } from './security';

export function createWindow(): BrowserWindow {
  // Without the "persist:" prefix the session lives in memory, and leaves no cache on the disk.
  const windowSession = session.fromPartition('window');
  serveApp(windowSession);

  const { width, height } = screen.getPrimaryDisplay().workAreaSize;
  const window = new BrowserWindow({
    title: 'Lacuna',
    width: Math.min(1360, width),
    height: Math.min(860, height),
    minWidth: 720,
    minHeight: 480,
    backgroundColor: PALETTES[nativeTheme.shouldUseDarkColors ? 'dark' : 'light'].background,
    webPreferences: {
      ...SEALED_PAGE,
      session: windowSession,
      preload: bundledPath('preload.cjs'),
    },
  });

  window.on('page-title-updated', (event) => event.preventDefault());
  // The data and results live in other processes, so a reloaded page picks up where it was.
  window.webContents.on('render-process-gone', (_, { reason }) => {
    if (['crashed', 'oom', 'killed'].includes(reason)) window.webContents.reload();
  });
  window.webContents.on('context-menu', (_, { isEditable, selectionText }) => {
    if (isEditable) Menu.buildFromTemplate([{ role: 'cut' }, { role: 'copy' }, { role: 'paste' }]).popup();
    else if (selectionText) Menu.buildFromTemplate([{ role: 'copy' }]).popup();
  });
  void window.loadURL(PAGE_URL);
  return window;
}
