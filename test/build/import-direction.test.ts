import { join } from 'node:path';
import { Linter } from 'eslint';
import typescript from 'typescript-eslint';
import { expect, it } from 'vitest';
import { importDirection } from '../../build/import-direction.js';
import { APP_FOLDER } from '../../electron/launch';

const config = {
  files: ['**/*.ts'],
  languageOptions: { parser: typescript.parser },
  plugins: { lacuna: { rules: { direction: importDirection } } },
  rules: { 'lacuna/direction': 'error' },
};
const brokenRules = (file, code) =>
  new Linter({ cwd: APP_FOLDER }).verify(code, config, join(APP_FOLDER, file)).map(({ ruleId }) => ruleId);

it.each([
  ['core/models/a.ts', "import { b } from '../table/b'"],
  ['core/methods/one/deep/a.ts', "import { b } from '../b'; import { c } from '../../method'"],
  ['core/methods/registry.ts', "import { b } from './one/method'"],
  ['electron/main/a.ts', "import { b } from '../../core/report/b'; import { app } from 'electron'"],
  ['renderer/a.ts', "import type { B } from '../core/models/b'; import { c } from '../core/common/words'"],
])('allows in %s: %s', (file, code) => {
  expect(brokenRules(file, code)).toEqual([]);
});

it.each([
  ['core/table/a.ts', "import type { B } from '../models/b'"],
  ['core/table/a.ts', "export * from '../report/b'"],
  ['core/report/a.ts', "await import('../../electron/launch')"],
  ['core/report/a.ts', "import { app } from 'electron'"],
  ['core/models/a.ts', "import * as tf from '@tensorflow/tfjs'"],
  ['core/methods/one/a.ts', "import { b } from '../two/b'"],
  ['core/methods/one/a.ts', "import { METHODS } from '../registry'"],
  ['electron/main/a.ts', "import { b } from '../../renderer/b'"],
  ['renderer/a.ts', "import { fit } from '../core/models/glm'"],
  ['renderer/a.ts', "import { readFile } from 'node:fs'"],
])('forbids in %s: %s', (file, code) => {
  expect(brokenRules(file, code)).toEqual(['lacuna/direction']);
});
