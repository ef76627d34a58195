// The offline Electron has no default app and runs whatever is in resources/app. Set-up copies this file there.
// Like the default app, it runs the folder named on the command line, so that several checkouts can share one Electron.
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { app } from 'electron';

try {
  const argument = process.argv.slice(1).find((candidate) => !candidate.startsWith('-'));
  if (!argument) throw new Error('Give the folder of an app as the first argument.');
  const folder = resolve(argument);
  const manifest = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));

  Object.defineProperty(process, 'defaultApp', { value: true, enumerable: true });
  app.setName(manifest.productName ?? manifest.name);
  // @ts-expect-error Left out of Electron's types, as is setAppPath.
  app.setVersion(manifest.version);
  // @ts-expect-error See above.
  app.setAppPath(folder);
  await import(pathToFileURL(join(folder, manifest.main)).href);
} catch (error) {
  console.error(error);
  app.exit(1);
}
