import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

// Reference answers and data sets that may not be redistributed lie beside the checkout.
const folder = new URL('../../../shared/', import.meta.url);

/** Use as `describe.skipIf(!hasShared)`. */
export const hasShared = existsSync(new URL('reference', folder));

export const sharedPath = (relative) => fileURLToPath(new URL(relative, folder));

export const readReference = (name) => JSON.parse(readFileSync(sharedPath(`reference/${name}.json`), 'utf8'));
