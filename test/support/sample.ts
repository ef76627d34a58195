import { fileURLToPath } from 'node:url';
import { readSample } from '../../core/table/sample';

export const loadSample = () => readSample(fileURLToPath(new URL('../../build/sample', import.meta.url)));
