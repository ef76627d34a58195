import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { APP_FOLDER } from '../../electron/launch';
import { description, license, name, version } from '../../package.json';
import { stageApp } from './app-files';
import { offerOnWindows } from './associations';
import { drawIcons } from './icons';
import { thirdPartyNotices } from './notices';
import type { Plan } from './plan';
import { stageTensorFlow } from './tensorflow';

/** Fills an empty folder with all that electron-builder may see, so nothing else of the checkout can be shipped. */
export async function stage({ productName, nativePackage, offlineElectron }: Plan, folder: string): Promise<void> {
  const [dist, notices, resources] = ['dist', 'notices', 'resources'].map((part) => join(folder, part));
  const sources = [...(await stageApp(dist)), ...(nativePackage ? await stageTensorFlow(nativePackage, dist) : [])];

  const manifest = {
    ...{ name, productName, version, description, license, type: 'module', main: 'dist/main.js' },
    author: { name: 'Lacuna contributors' },
    desktopName: `${name}.desktop`,
    // A deb must name one.
    homepage: process.env.LACUNA_HOMEPAGE || 'about:blank',
  };
  writeFileSync(join(folder, 'package.json'), JSON.stringify(manifest, null, 2));

  mkdirSync(notices);
  cpSync(join(APP_FOLDER, 'LICENSE'), join(notices, 'LICENSE.txt'));
  writeFileSync(join(notices, 'THIRD-PARTY-NOTICES.txt'), thirdPartyNotices(sources, nativePackage));
  if (offlineElectron) {
    const warning = `This build rests on a third party's copy of Electron ${offlineElectron.version}, which is out of support.`;
    writeFileSync(join(notices, 'TEST-BUILD.txt'), `${warning}\nDo not distribute it or use it on patient data.\n`);
  }

  await drawIcons(resources);
  writeFileSync(join(resources, 'installer.nsh'), offerOnWindows());
}
