import { app, type WebPreferences } from 'electron';

/** For every window. Most are Electron's defaults, stated so that no later default can loosen them. */
export const SEALED_PAGE = {
  sandbox: true,
  contextIsolation: true,
  nodeIntegration: false,
  nodeIntegrationInWorker: false,
  nodeIntegrationInSubFrames: false,
  webSecurity: true,
  allowRunningInsecureContent: false,
  experimentalFeatures: false,
  webviewTag: false,
  navigateOnDragDrop: false,
  webgl: false,
  spellcheck: false,
} as const satisfies WebPreferences;

/** Electron's security checklist, for every session and page of the app. Must be called before the app is ready. */
export function lockDown(): void {
  // No name resolves and no proxy is looked for, so Chromium's own services stay off the network too.
  app.commandLine.appendSwitch('host-resolver-rules', 'MAP * ~NOTFOUND');
  app.commandLine.appendSwitch('no-proxy-server');

  app.on('session-created', (session) => {
    // A session that shows a page replaces this with a rule that lets in that page alone.
    session.webRequest.onBeforeRequest((_, decide) => decide({ cancel: true }));
    // The spell checker would download dictionaries.
    session.setSpellCheckerEnabled(false);
    session.setSpellCheckerLanguages([]);
    session.setPermissionRequestHandler((_contents, _permission, decide) => decide(false));
    session.setPermissionCheckHandler(() => false);
    session.setDevicePermissionHandler(() => false);
    session.on('will-download', (event) => event.preventDefault());
  });

  app.on('web-contents-created', (_, contents) => {
    contents.setWindowOpenHandler(() => ({ action: 'deny' }));
    contents.setWebRTCIPHandlingPolicy('disable_non_proxied_udp');
    contents.on('will-frame-navigate', (event) => event.preventDefault());
    contents.on('will-redirect', (event) => event.preventDefault());
    contents.on('will-attach-webview', (event) => event.preventDefault());
  });
}
