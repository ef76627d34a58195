import { readFile } from 'node:fs/promises';
import { extname } from 'node:path';
import { protocol, type ProtocolResponse, type Session } from 'electron';
import { bundledPath } from './paths';

const SCHEME = 'lacuna';
const ORIGIN = `${SCHEME}://app`;
export const PAGE_URL = `${ORIGIN}/index.html`;

const CONTENT_POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "font-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

const CONTENT_TYPES = new Map([
  ['.html', 'text/html; charset=utf-8'],
  ['.js', 'text/javascript; charset=utf-8'],
  ['.css', 'text/css; charset=utf-8'],
  ['.woff2', 'font/woff2'],
]);

/** No part starts with a dot, so a path cannot climb out of the window's folder. */
const PLAIN_PATH = /^(\/[\w-][\w.-]*)+$/;

/** Must be called before the app is ready. */
export function registerAppScheme(): void {
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges: { standard: true, secure: true } }]);
}

/** Serves the window's own files to `session`, and blocks every other request. */
export function serveApp(session: Session): void {
  session.webRequest.onBeforeRequest(({ url }, decide) => decide({ cancel: !url.startsWith(`${ORIGIN}/`) }));
  // Its successor, `protocol.handle`, loads Node's whole HTTP client before the first page: a fifth of the start.
  session.protocol.registerBufferProtocol(SCHEME, ({ url }, respond) => void responseTo(url).then(respond));
}

async function responseTo(url: string): Promise<ProtocolResponse> {
  const { pathname } = new URL(url);
  const type = PLAIN_PATH.test(pathname) && CONTENT_TYPES.get(extname(pathname));
  const data = type && (await readFile(bundledPath('renderer', pathname)).catch(() => undefined));
  if (!type || !data) return { statusCode: 404, data: Buffer.alloc(0) };
  return {
    data,
    headers: { 'Content-Type': type, 'Content-Security-Policy': CONTENT_POLICY, 'X-Content-Type-Options': 'nosniff' },
  };
}
