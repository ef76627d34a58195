import { contextBridge, ipcRenderer, webUtils } from 'electron';
import { CHANNELS, type AppEvent, type Bridge } from '../bridge';

const bridge: Bridge = {
  request: (name, ...input) => ipcRenderer.invoke(CHANNELS.request, name, input[0]),
  // Only a file that the analyst dropped has a path: a script cannot make one that does.
  openDropped: (file) => ipcRenderer.invoke(CHANNELS.drop, webUtils.getPathForFile(file)),
  listen(listener) {
    ipcRenderer.on(CHANNELS.event, (_, event: AppEvent) => listener(event));
  },
};

contextBridge.exposeInMainWorld('lacuna', bridge);
