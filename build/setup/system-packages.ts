import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { messageOf } from '../../core/common/message-of';
import { hasProgram, runProgram, say } from './programs';

export interface SystemPackage {
  apt: string;
  dnf: string;
  isPresent: () => boolean;
}

function program(name: string, apt: string, dnf: string): SystemPackage {
  return { apt, dnf, isPresent: () => hasProgram(name) };
}

function library(file: string, apt: string, dnf: string): SystemPackage {
  const isPresent = (): boolean => {
    const { status, stdout } = spawnSync('/sbin/ldconfig', ['-p'], { encoding: 'utf8' });
    // Where the libraries cannot be listed, leave it to Electron to complain.
    return status !== 0 || stdout.includes(file);
  };
  return { apt, dnf, isPresent };
}

export const FOR_ELECTRON: SystemPackage[] = [
  library('libgtk-3.so.0', 'libgtk-3-0', 'gtk3'),
  library('libnss3.so', 'libnss3', 'nss'),
  library('libasound.so.2', 'libasound2', 'alsa-lib'),
  library('libgbm.so.1', 'libgbm1', 'mesa-libgbm'),
  { apt: 'fonts-dejavu-core', dnf: 'dejavu-sans-fonts', isPresent: () => existsSync('/usr/share/fonts') },
];

export const FOR_NO_DISPLAY = [program('Xvfb', 'xvfb', 'xorg-x11-server-Xvfb'), program('xauth', 'xauth', 'xauth')];

export const FOR_TESTS = [program('pdftotext', 'poppler-utils', 'poppler-utils')];

export const FOR_COMPILING_TENSORFLOW: SystemPackage[] = [
  program('g++', 'g++', 'gcc-c++'),
  {
    apt: 'python3-pip',
    dnf: 'python3-pip',
    isPresent: () => spawnSync('python3', ['-m', 'pip', '--version']).status === 0,
  },
];

/** Installs what is missing when running as root with apt. Otherwise returns one command that would install it. */
export async function provideSystemPackages(wanted: SystemPackage[]): Promise<string | undefined> {
  if (process.platform !== 'linux') return undefined;
  const missing = wanted.filter((item) => !item.isPresent());
  if (missing.length === 0) return undefined;

  if (process.getuid?.() === 0 && hasProgram('apt-get')) {
    say(`Installing system packages: ${missing.map((item) => item.apt).join(', ')}...`);
    try {
      await installWithApt(missing);
      return undefined;
    } catch (error) {
      say(`apt could not install them (${messageOf(error)}).`);
    }
  }
  return installCommand(missing);
}

async function installWithApt(packages: SystemPackage[]): Promise<void> {
  const apt = (...args: string[]): Promise<void> =>
    runProgram('apt-get', ['-o', 'DPkg::Lock::Timeout=300', ...args], { env: { DEBIAN_FRONTEND: 'noninteractive' } });
  // One unreachable source fails the update, though the others may have all that is needed.
  await apt('update').catch(() => undefined);
  await apt('install', '--yes', '--no-install-recommends', ...packages.map(aptName));
}

/** Debian 13 and Ubuntu 24.04 added "t64" to the names of some libraries. */
function aptName({ apt }: SystemPackage): string {
  const renamed = `${apt}t64`;
  return apt.startsWith('lib') && spawnSync('apt-cache', ['show', renamed]).status === 0 ? renamed : apt;
}

function installCommand(packages: SystemPackage[]): string {
  const sudo = process.getuid?.() === 0 ? '' : 'sudo ';
  if (hasProgram('dnf')) return `${sudo}dnf install -y ${packages.map((item) => item.dnf).join(' ')}`;
  return `${sudo}apt-get update && ${sudo}apt-get install -y ${packages.map(aptName).join(' ')}`;
}
