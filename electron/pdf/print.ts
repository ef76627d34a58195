import { randomUUID } from 'node:crypto';
import { BrowserWindow, session, type Session } from 'electron';
import { PALETTES } from '../../core/report/palette';
import { REPORT_POLICY } from '../../core/report/policy';
import { SEALED_PAGE } from '../main/security';

const SCHEME = 'lacuna-print';
/** Without `persist:`, a partition lives in memory only. */
const PARTITION = 'print';

/** Chromium draws the footer outside the page, where the report's own font is not available. */
const FOOTER =
  `<div style="display: flex; justify-content: space-between; gap: 24px; width: 100%; margin: 0 15mm 3mm; ` +
  `font: 9.5px Inter, Arial, sans-serif; color: ${PALETTES.light.quietText}; white-space: nowrap">` +
  '<span class="title" style="max-width: 140mm; overflow: hidden; text-overflow: ellipsis"></span>' +
  '<span>Page <span class="pageNumber"></span> of <span class="totalPages"></span></span></div>';

/** The pages being printed, by address. */
const pages = new Map<string, string>();
let sealedSession: Session | undefined;

/** A session that can reach those pages and nothing else: no network and no file. */
function printSession(): Session {
  if (sealedSession) return sealedSession;
  const sealed = session.fromPartition(PARTITION, { cache: false });
  sealed.webRequest.onBeforeRequest(({ url }, answer) =>
    answer({ cancel: !pages.has(url) && !url.startsWith('data:') }),
  );
  sealed.protocol.handle(SCHEME, ({ url }) => {
    return new Response(pages.get(url), {
      headers: { 'Content-Type': 'text/html; charset=utf-8', 'Content-Security-Policy': REPORT_POLICY },
    });
  });
  sealedSession = sealed;
  return sealed;
}

/** Prints a report to a tagged PDF with an outline and page numbers. For the main process, once the app is ready. */
export async function printPdf(html: string): Promise<Uint8Array> {
  const address = `${SCHEME}://report/${randomUUID()}`;
  const window = new BrowserWindow({
    show: false,
    webPreferences: { ...SEALED_PAGE, session: printSession(), javascript: false },
  });
  // Printing never settles if the page's process dies.
  const crashed = new Promise<never>((_resolve, reject) => {
    window.webContents.once('render-process-gone', (_event, { reason }) =>
      reject(new Error(`printing stopped: ${reason}`)),
    );
  });
  pages.set(address, html);
  try {
    return await Promise.race([loadAndPrint(window, address), crashed]);
  } finally {
    pages.delete(address);
    if (!window.isDestroyed()) window.destroy();
  }
}

async function loadAndPrint(window: BrowserWindow, address: string): Promise<Uint8Array> {
  await window.loadURL(address);
  return window.webContents.printToPDF({
    pageSize: 'A4',
    preferCSSPageSize: true,
    printBackground: true,
    displayHeaderFooter: true,
    headerTemplate: '<span></span>',
    footerTemplate: FOOTER,
    generateTaggedPDF: true,
    generateDocumentOutline: true,
  });
}
