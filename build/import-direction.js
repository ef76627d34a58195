import { dirname, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = resolve(dirname(fileURLToPath(import.meta.url)), '..');

/** A layer imports only from itself and from those before it. */
const CORE = ['common', 'compute', 'table', 'models', 'profile', 'methods', 'analysis', 'report', 'study', 'library'];
const LAYERS = [...CORE.map((name) => `core/${name}`), 'electron', 'build', 'test'];

/** Beyond types, the window takes only plain constants and word helpers from outside its own folder. */
const FOR_RENDERER = [
  'core/common/words',
  'core/common/message-of',
  'core/common/version',
  'core/table/column',
  'core/table/settings',
  'core/methods/column-list',
  'core/methods/vocabulary',
  'core/analysis/plan',
  'core/analysis/trial/replicates',
  'core/report/direction',
  'core/report/document',
  'core/report/numbers',
  'core/report/palette',
  'core/report/settings',
  'electron/bridge',
];

/** @param {string} path */
const layerOf = (path) => LAYERS.findIndex((layer) => path.startsWith(`${layer}/`));

/** @param {string} path */
const methodOf = (path) => /^core\/methods\/([^/]+)\//.exec(path)?.[1];

/**
 * @param {string} file
 * @param {string} name
 */
function objectionToPackage(file, name) {
  if (file.startsWith('core/') && /^(electron|react|react-dom)(\/|$)/.test(name)) {
    return 'core/ imports neither Electron nor React.';
  }
  if (name.startsWith('@tensorflow/') && !file.startsWith('core/compute/')) {
    return 'TensorFlow is reached only through core/compute/.';
  }
  if (file.startsWith('renderer/') && /^(node:|electron$|arquero$)/.test(name)) {
    return `The window is sandboxed and cannot use ${name}.`;
  }
  return undefined;
}

/**
 * Both paths are from the project's root.
 * @param {string} file
 * @param {string} target
 * @param {boolean} typesOnly
 */
function objectionToModule(file, target, typesOnly) {
  if (target.startsWith('renderer/')) {
    return file.startsWith('renderer/') ? undefined : 'Only the window imports from renderer/.';
  }
  if (file.startsWith('renderer/')) {
    if (typesOnly || FOR_RENDERER.includes(target)) return undefined;
    return `The window computes nothing: import only types from ${target}, or list it in build/import-direction.js.`;
  }
  if (layerOf(target) > layerOf(file)) {
    return `${LAYERS[layerOf(file)]} may not import from ${LAYERS[layerOf(target)]}: imports run the other way.`;
  }
  const reachesOtherMethods =
    target === 'core/methods/registry' || (methodOf(target) ?? methodOf(file)) !== methodOf(file);
  if (methodOf(file) && reachesOtherMethods) {
    return 'A method never imports another. Move what they share to core/models/.';
  }
  return undefined;
}

/** @param {string} path */
const fromRoot = (path) => relative(root, path).split(sep).join('/');

/** @type {import('eslint').Rule.RuleModule} */
export const importDirection = {
  meta: { type: 'problem', schema: [] },
  create(context) {
    const file = fromRoot(context.filename);
    /** @param {import('eslint').Rule.Node & { source?: { value?: unknown }, importKind?: string, exportKind?: string }} node */
    const check = (node) => {
      const name = node.source?.value;
      if (typeof name !== 'string') return;
      const typesOnly = (node.importKind ?? node.exportKind) === 'type';
      const message = name.startsWith('.')
        ? objectionToModule(file, fromRoot(resolve(dirname(context.filename), name)), typesOnly)
        : objectionToPackage(file, name);
      if (message) context.report({ node, message });
    };
    return { 'ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration': check };
  },
};
