import { Menu, type MenuItemConstructorOptions as Item } from 'electron';
import { STEPS, type Command } from '../bridge';
import type { Preferences } from './preferences';

const SEPARATOR: Item = { type: 'separator' };
const APPEARANCES = [
  ['system', 'As the System'],
  ['light', 'Light'],
  ['dark', 'Dark'],
] as const;

export function buildMenu(preferences: Preferences, send: (command: Command) => void): Menu {
  const isMac = process.platform === 'darwin';
  const item = (label: string, command: Command, accelerator?: string): Item => ({
    label,
    accelerator,
    click: () => send(command),
  });

  // A single ampersand would mark a shortcut letter.
  const recent = preferences.recentFiles.map(({ id, name }) =>
    item(name.replaceAll('&', '&&'), { do: 'open', opening: { from: 'recent', id } }),
  );
  const file: Item[] = [
    item('&Open…', { do: 'open', opening: { from: 'dialog' } }, 'CmdOrCtrl+O'),
    {
      label: 'Open &Recent',
      enabled: recent.length > 0,
      submenu: [
        ...recent,
        SEPARATOR,
        { label: 'Clear the List', click: () => preferences.change({ recentPaths: [] }) },
      ],
    },
    item('Open the Sa&mple', { do: 'open', opening: { from: 'sample' } }),
    SEPARATOR,
    item('&Save Study', { do: 'save' }, 'CmdOrCtrl+S'),
    item('Save Study &As…', { do: 'save as' }, 'Shift+CmdOrCtrl+S'),
    SEPARATOR,
    item('Rep&lace the Data…', { do: 'replace data' }),
    item('How It &Was Read…', { do: 'preview' }),
    item('Add a REDCap &Dictionary…', { do: 'add dictionary' }),
    SEPARATOR,
    item('Export Report as &PDF…', { do: 'export', format: 'pdf' }, 'CmdOrCtrl+P'),
    item('Export Report &for Word…', { do: 'export', format: 'docx' }),
    item('Export Report as &HTML…', { do: 'export', format: 'html' }, 'CmdOrCtrl+E'),
    SEPARATOR,
    { role: isMac ? 'close' : 'quit' },
  ];
  // The window decides whether these act on a text field or on the settings.
  const edit: Item[] = [
    item('&Undo', { do: 'undo' }, 'CmdOrCtrl+Z'),
    item('&Redo', { do: 'redo' }, process.platform === 'win32' ? 'Ctrl+Y' : 'Shift+CmdOrCtrl+Z'),
    SEPARATOR,
    { role: 'cut' },
    { role: 'copy' },
    { role: 'paste' },
    { role: 'selectAll' },
  ];
  const view: Item[] = [
    ...STEPS.map(({ id, title }, position) => item(title, { do: 'show', step: id }, `CmdOrCtrl+${position + 1}`)),
    SEPARATOR,
    {
      label: '&Appearance',
      submenu: APPEARANCES.map(([appearance, label]) => ({
        label,
        type: 'radio',
        checked: preferences.appearance === appearance,
        click: () => preferences.change({ appearance }),
      })),
    },
    SEPARATOR,
    { role: 'zoomIn', accelerator: 'CmdOrCtrl+=' },
    { role: 'zoomOut' },
    { role: 'resetZoom' },
    { role: 'togglefullscreen' },
  ];
  const analysis = [item('&Run', { do: 'run' }, 'CmdOrCtrl+R'), item('&Cancel', { do: 'cancel' }, 'CmdOrCtrl+.')];

  const menus: Item[] = [
    { label: '&File', submenu: file },
    { label: '&Edit', submenu: edit },
    { label: '&View', submenu: view },
    { label: '&Analysis', submenu: analysis },
  ];
  return Menu.buildFromTemplate(
    isMac
      ? [{ role: 'appMenu' }, ...menus, { role: 'windowMenu' }]
      : [...menus, { label: '&Help', submenu: [{ role: 'about' }] }],
  );
}
