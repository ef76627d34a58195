import { rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { AfterPackContext, Configuration } from 'electron-builder';
import { version as officialVersion } from '../../node_modules/electron/package.json';
import { OFFERED, OFFERED_ON_MAC, STUDY } from './associations';
import type { Plan } from './plan';
import { addLibraries } from './tensorflow';

/** electron-builder's settings, for the folder that stage.ts fills. */
export function configure(plan: Plan, output: string): Configuration {
  const { offlineElectron, nativePackage, executableName } = plan;
  return {
    appId: 'org.lacuna.desktop',
    copyright: 'Lacuna contributors, MIT licence',
    artifactName: 'Lacuna-${version}-${os}-${arch}.${ext}',
    directories: { output, buildResources: 'resources' },
    electronVersion: offlineElectron?.version ?? officialVersion,
    electronDist: offlineElectron && dirname(offlineElectron.executablePath),
    electronLanguages: ['en', 'en-US', 'en-GB', 'en_GB'],
    // No updater, so no update files.
    publish: null,

    files: ['package.json', 'dist/**', 'dist/node_modules/**'],
    extraResources: [{ from: 'notices', to: '.' }],
    asar: { smartUnpack: false },
    asarUnpack: ['**/*.node'],
    // False tells electron-builder that node_modules is complete: nothing to collect or rebuild.
    beforeBuild: async () => false,
    afterPack: async ({ packager, appOutDir }: AfterPackContext) => {
      const resources = packager.getResourcesDir(appOutDir);
      // The offline Electron comes with a loader for checkouts.
      rmSync(join(resources, 'app'), { recursive: true, force: true });
      if (nativePackage) addLibraries(nativePackage, resources);
    },

    electronFuses: {
      runAsNode: false,
      enableNodeOptionsEnvironmentVariable: false,
      enableNodeCliInspectArguments: false,
      onlyLoadAppFromAsar: true,
      enableEmbeddedAsarIntegrityValidation: process.platform !== 'linux',
      grantFileProtocolExtraPrivileges: false,
      // Apple Silicon will not start a binary whose signature the change of fuses has broken.
      resetAdHocDarwinSignature: true,
    },

    fileAssociations: [STUDY],
    linux: {
      target: ['AppImage', 'deb'],
      executableName,
      syncDesktopName: true,
      icon: 'icons',
      category: 'Science',
      maintainer: 'Lacuna contributors',
      mimeTypes: Object.values(OFFERED),
    },
    // The default is --no-sandbox.
    appImage: { executableArgs: [] },
    win: { target: 'nsis' },
    nsis: { oneClick: false, include: 'installer.nsh', differentialPackage: false },
    mac: { target: 'dmg', category: 'public.app-category.medical', fileAssociations: [OFFERED_ON_MAC] },
    dmg: { writeUpdateInfo: false },
  };
}
