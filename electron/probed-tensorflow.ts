import { createHash } from 'node:crypto';
import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { cacheFolder } from '../core/common/cache-folder';
import { ADDON_PATH, installedNativePackage } from '../core/compute/native-module';

/**
 * Where set-up notes that the addon in node_modules works: in the cache, since that folder may be read-only.
 * Undefined where npm left no addon.
 */
export function probeRecord(): string | undefined {
  const folder = installedNativePackage();
  const addon = folder && statSync(join(folder, ADDON_PATH), { throwIfNoEntry: false });
  if (!addon) return undefined;
  return join(cacheFolder(), 'probed', createHash('sha256').update(`${folder} ${addon.ctimeMs}`).digest('hex'));
}

export function hasProbedTensorFlow(): boolean {
  const record = probeRecord();
  return record !== undefined && existsSync(record);
}
