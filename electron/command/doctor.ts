import { availableParallelism } from 'node:os';
import { cacheFolder } from '../../core/common/cache-folder';
import { VERSION } from '../../core/common/version';
import { selectBackend } from '../../core/compute/select-backend';
import { findElectron, hasDisplay, SET_UP_COMMAND } from '../launch';
import type { Invocation } from './arguments';
import { print, printJson, textWidth } from './terminal';
import { blocksAsText } from './text';

const REMEDY = `To install it: ${SET_UP_COMMAND}`;

export function doctorCommand({ flags }: Invocation): void {
  const { backend, tensorflowVersion, fallbackReason } = selectBackend();
  const electron = findElectron();
  const findings = {
    backend: backend.name,
    fallbackReason,
    version: VERSION,
    tensorflow: tensorflowVersion,
    electron: electron && { version: electron.version, source: electron.source },
    node: process.versions.node,
    platform: `${process.platform}-${process.arch}`,
    cores: availableParallelism(),
    display: hasDisplay(),
    cache: cacheFolder(),
  };
  if (flags.has('json')) return printJson(findings);

  const items = [
    { label: 'Lacuna', value: VERSION },
    { label: 'Backend', value: backend.name },
    { label: 'TensorFlow', value: tensorflowVersion ?? `Not in use. ${fallbackReason}` },
    { label: 'Electron', value: electron ? `${electron.version} (${electron.source} build)` : `Absent. ${REMEDY}` },
    { label: 'Node', value: findings.node },
    { label: 'System', value: `${findings.platform}, ${findings.cores} cores` },
    { label: 'Display', value: findings.display ? 'yes' : 'none' },
    { label: 'Cache', value: findings.cache },
  ];
  print(blocksAsText([{ kind: 'facts', items }], textWidth()));
}
