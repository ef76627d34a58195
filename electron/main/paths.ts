import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** A file of the built app, which lies beside the main bundle. */
export function bundledPath(...parts: string[]): string {
  return join(dirname(fileURLToPath(import.meta.url)), ...parts);
}
