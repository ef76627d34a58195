import type { ElectronBuild } from '../../electron/launch';

export interface Request {
  /** Fail where only a test build can be made. */
  release?: boolean;
  unpacked?: boolean;
  withoutTensorFlow?: boolean;
}

export interface Plan {
  productName: string;
  executableName: string;
  /** Makes this a test build. Without it, electron-builder fetches the official Electron and checks its checksum. */
  offlineElectron?: ElectronBuild;
  makesInstallers: boolean;
  /** The folder of `@tensorflow/tfjs-node`, with its addon. */
  nativePackage?: string;
}

/** electron/main/test-build.ts knows the app by this name. */
const TEST_BUILD_NAME = 'Lacuna test build';

/** Decides what to make from what this computer has. Throws rather than make less than was asked for. */
export function planPackage(request: Request, electron?: ElectronBuild, nativePackage?: string): Plan {
  if (!nativePackage && !request.withoutTensorFlow) {
    throw new Error(
      'Native TensorFlow is not installed, so nothing was packaged. Run "npm run setup -- --retry", ' +
        'or pass --without-tensorflow for an app that computes in plain TypeScript.',
    );
  }
  const native = { nativePackage: request.withoutTensorFlow ? undefined : nativePackage };
  if (electron?.source !== 'offline') {
    return { ...native, productName: 'Lacuna', executableName: 'lacuna', makesInstallers: !request.unpacked };
  }
  if (request.release) {
    throw new Error(
      `This computer has only the offline Electron ${electron.version}, which must not be released. ` +
        'Run "npm run setup -- --retry" where the official one can be downloaded.',
    );
  }
  const names = { productName: TEST_BUILD_NAME, executableName: 'lacuna-test-build' };
  return { ...native, ...names, offlineElectron: electron, makesInstallers: false };
}
