import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { APP_FOLDER } from '../../electron/launch';

const PACKAGE_FOLDER = /^.*[\\/]node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/;
const LICENCE_FILE = /^(licen[cs]e|copying|notice|third_party)/i;

/** The licence of every package that one of `sources` belongs to, of TensorFlow's library and of the sample. */
export function thirdPartyNotices(sources: string[], nativePackage?: string): string {
  const packages = new Set(sources.flatMap((source) => PACKAGE_FOLDER.exec(source)?.[0] ?? []));
  const titlesByText = new Map<string, Set<string>>();
  const add = (title: string, text: string): void => {
    titlesByText.set(text, (titlesByText.get(text) ?? new Set<string>()).add(title));
  };

  for (const folder of [...packages].sort()) {
    const { name, version, license, author } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const text = licencesIn(folder);
    if (!text && !license) throw new Error(`${name} states no licence, so it cannot be shipped.`);
    const credit = author ? `By ${author.name ?? author}. ` : '';
    add(`${name} ${version} (${license ?? 'see below'})`, text || `${credit}Published without a licence file.`);
  }
  if (nativePackage) {
    add('The TensorFlow library (Apache-2.0)', licencesIn(join(nativePackage, 'deps')) || 'By the TensorFlow Authors.');
  }
  add('The sample data', readFileSync(join(APP_FOLDER, 'build', 'sample', 'NOTICE'), 'utf8'));
  // TensorFlow.js's packages only name this licence. TypeScript's copy of it is the plain text.
  add('The text of Apache-2.0', readFileSync(join(APP_FOLDER, 'node_modules', 'typescript', 'LICENSE.txt'), 'utf8'));

  return [
    'Lacuna includes the works below. For Electron and Chromium, see LICENSE.electron.txt and LICENSES.chromium.html.',
    ...[...titlesByText].map(([text, titles]) => `${[...titles].join('\n')}\n\n${text.trim()}`),
  ].join(`\n\n${'='.repeat(80)}\n`);
}

function licencesIn(folder: string): string {
  if (!existsSync(folder)) return '';
  return readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && LICENCE_FILE.test(entry.name))
    .map(({ name }) => readFileSync(join(folder, name), 'utf8').trim())
    .join('\n\n');
}
