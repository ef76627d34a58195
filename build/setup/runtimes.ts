import { messageOf } from '../../core/common/message-of';
import { hasDisplay, SET_UP_COMMAND } from '../../electron/launch';
import { forgetFailures } from './cache';
import { provideElectron } from './electron';
import { say } from './programs';
import { FOR_ELECTRON, FOR_NO_DISPLAY, FOR_TESTS, provideSystemPackages } from './system-packages';
import { provideTensorFlow } from './tensorflow';

interface RuntimeSettings {
  retry?: boolean;
  forTests?: boolean;
  /** `electron` or `tensorflow`. */
  only?: string;
}

/**
 * Provides what npm cannot, and says whether all of it is there.
 * Whatever fails is reported and passed over, since the command works without any of it.
 */
export async function provideRuntimes({ retry = false, forTests = false, only }: RuntimeSettings): Promise<boolean> {
  if (retry) forgetFailures();
  let isComplete = true;
  const passOver = (part: string, consequence: string) => (error: unknown) => {
    isComplete = false;
    say(`${part} is not available (${messageOf(error)}).\n${consequence} To try again: ${SET_UP_COMMAND}`);
  };

  if (only !== 'tensorflow') {
    const wanted = [...FOR_ELECTRON, ...(hasDisplay() ? [] : FOR_NO_DISPLAY), ...(forTests ? FOR_TESTS : [])];
    const command = await provideSystemPackages(wanted);
    if (command) say(`Some system packages are missing. Install them with:\n\n  ${command}\n`);
    await provideElectron(retry).catch(passOver('Electron', 'The window and PDF reports need it.'));
  }
  if (only !== 'electron')
    await provideTensorFlow().catch(passOver('Native TensorFlow', 'Analyses will run without it.'));
  return isComplete;
}
