import { isAbsolute } from 'node:path';
import type { IpcMainInvokeEvent } from 'electron';
import { Refusal } from '../../core/common/refusal';
import { CHANNELS, type Requests } from '../bridge';
import { toOutcome } from '../bridge-outcome';
import { REQUEST_SHAPES } from '../bridge-shapes';
import { PAGE_URL } from './app-protocol';
import { ask, hasDataExtension } from './dialogs';
import type { Workspace } from './workspace';

function isRequest(name: unknown): name is keyof Requests {
  return typeof name === 'string' && Object.hasOwn(REQUEST_SHAPES, name);
}

/** The one way in from the window. Checks the sender and the shape of every message. */
export function openGateway(workspace: Workspace): void {
  const { webContents } = workspace.window;

  function handle(channel: string, answer: (...message: unknown[]) => unknown): void {
    webContents.ipc.handle(channel, ({ senderFrame }: IpcMainInvokeEvent, ...message: unknown[]) =>
      toOutcome(() => {
        if (senderFrame !== webContents.mainFrame || senderFrame.url !== PAGE_URL) throw new Error('unknown sender');
        return answer(...message);
      }),
    );
  }

  handle(CHANNELS.request, (name, input) => {
    if (!isRequest(name)) throw new Error('unknown request');
    const checked = REQUEST_SHAPES[name].safeParse(input);
    if (!checked.success) throw new Error(`malformed request "${name}"`);
    return workspace.handlers[name](checked.data as never);
  });

  handle(CHANNELS.drop, async (path) => {
    if (typeof path !== 'string' || !isAbsolute(path)) {
      throw new Refusal('That is not a file on this computer. Save it to a folder, then open it from there.');
    }
    // Only the preload script vouches for this path, and any text reads as a table. No page can answer a system dialog.
    if (!hasDataExtension(path)) {
      await ask(workspace.window, 'Open this file as a table?', `${path} is not named like a data file.`, ['Open']);
    }
    return workspace.opener.openPath(path);
  });
}
