import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { build } from 'electron-builder';
import { messageOf } from '../../core/common/message-of';
import { APP_FOLDER, findElectron } from '../../electron/launch';
import { say } from '../setup/programs';
import { configure } from './configuration';
import { planPackage } from './plan';
import { stage } from './stage';
import { findNativePackage } from './tensorflow';

/** Packages for this system and processor only, because TensorFlow's addon is this computer's. */
async function packageApp(projectDir: string): Promise<void> {
  const flag = { type: 'boolean' } as const;
  const { values } = parseArgs({
    options: { release: flag, unpacked: flag, 'without-tensorflow': flag, output: { type: 'string' } },
  });
  const request = { ...values, withoutTensorFlow: values['without-tensorflow'] };
  const plan = planPackage(request, findElectron(), findNativePackage());
  const output = resolve(values.output ?? join(APP_FOLDER, 'release', plan.offlineElectron ? 'test-build' : ''));

  await stage(plan, projectDir);
  await build({ projectDir, config: configure(plan, output), dir: !plan.makesInstallers, publish: 'never' });

  if (plan.offlineElectron) say('This is a TEST BUILD on the offline Electron, so no installer was made.');
  if (!plan.nativePackage) say('This build has no native TensorFlow.');
  say(`Packaged in ${output}`);
}

const folder = mkdtempSync(join(tmpdir(), 'lacuna-package-'));
process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
await packageApp(folder).catch((error) => {
  say(messageOf(error));
  process.exit(1);
});
