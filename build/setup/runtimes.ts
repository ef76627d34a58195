import { messageOf } from '../../core/common/message-of';
import { hasDisplay } from '../../electron/launch';
import { forgetFailures } from './cache';
import { provideElectron } from './electron';
import { say } from './programs';
import { FOR_ELECTRON, FOR_NO_DISPLAY, FOR_TESTS, provideSystemPackages } from './system-packages';
import { provideTensorFlow } from './tensorflow';

const AGAIN = 'To try again: npm run setup -- --retry';

/** Provides what npm cannot. Whatever fails is reported and passed over, since the command works without any of it. */
export async function provideRuntimes({ retry = false, forTests = false }): Promise<void> {
  if (retry) forgetFailures();

  const wanted = [...FOR_ELECTRON, ...(hasDisplay() ? [] : FOR_NO_DISPLAY), ...(forTests ? FOR_TESTS : [])];
  const command = await provideSystemPackages(wanted);
  if (command) say(`Some system packages are missing. Install them with:\n\n  ${command}\n`);

  await provideElectron(retry).catch((error) =>
    say(`Electron is not available (${messageOf(error)}).\nThe window and PDF reports need it. ${AGAIN}`),
  );
  await provideTensorFlow().catch((error) =>
    say(`Native TensorFlow is not available (${messageOf(error)}).\nAnalyses will run without it. ${AGAIN}`),
  );
}
