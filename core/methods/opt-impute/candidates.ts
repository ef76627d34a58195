import type { Descent } from './knn';
import { MOST_NEIGHBOUR_ROWS } from './neighbours';
import type { Model } from './optimise';
import { choosesModel, type Settings } from './options';
import type { Start } from './starts';

/** All that decides a run. */
export interface Candidate {
  model: Model;
  start: Start;
}

const MOST_BLOCK_DESCENT_ROWS = 10_000;

/** The models that the settings leave open: the grid of opt.cv, or one variant at its defaults. */
export function modelsFor(settings: Settings, rows: number): Model[] {
  const { variant, kernel, leaf, trainOnImputed } = settings;
  const isGrid = choosesModel(settings);
  const values = (given: number | null, usual: number, others: number[]): number[] =>
    given === null ? [usual, ...(isGrid ? others : [])] : [given];
  const iterations = settings.iterations ?? 10;

  const knn = [...new Set(values(settings.k, 10, [3, 5, 20, 40]).map((k) => Math.min(k, rows - 1)))].map(
    (k): Model => ({ kind: 'knn', k, descent: descentsFor(settings, rows)[0], iterations: settings.iterations ?? 100 }),
  );
  const svm = values(settings.c, 1, [0.1, 10]).flatMap((c): Model[] =>
    kernel === 'linear'
      ? [{ kind: 'linear', c, iterations }]
      : values(settings.gamma, 1, [0.25, 4]).map((gamma) => ({ kind: 'radial', c, gamma, trainOnImputed, iterations })),
  );
  const descent = settings.descent === 'cd' ? 'cd' : 'bcd';
  const treeWith = (cp: number, penalty?: number): Model => ({
    kind: 'tree',
    cp,
    penalty,
    descent,
    trainOnImputed,
    iterations,
  });
  const tree = [
    ...(leaf === 'cart'
      ? []
      : values(settings.penalty, 1, [0.1, 10, 100]).map((value) => treeWith(settings.cp ?? 0.01, value))),
    ...(leaf === 'ridge' ? [] : values(settings.cp, 0.01, [0.001, 0.05]).map((cp) => treeWith(cp))),
  ];
  if (variant === 'cv' || variant === 'ensemble') return [...tree, ...svm, ...(rows > MOST_NEIGHBOUR_ROWS ? [] : knn)];
  return { knn, svm, tree }[variant];
}

function descentsFor({ descent }: Settings, rows: number): Descent[] {
  return descent !== 'auto' ? [descent] : rows > MOST_BLOCK_DESCENT_ROWS ? ['cd'] : ['bcd', 'cd'];
}

/** The usually best one first. */
function startsFor({ start }: Settings, rows: number): Start[] {
  if (start !== 'auto' && start !== 'all') return [start];
  const fixed: Start[] = rows > MOST_NEIGHBOUR_ROWS ? ['ridge', 'mean'] : ['ridge', 'mean', 'neighbours'];
  return start === 'all' ? [...fixed, 1, 2, 3, 4, 5] : fixed;
}

/** The model from every start, and for neighbours by each descent. The first is the model as given, from the first start. */
export function candidatesFor(model: Model, settings: Settings, rows: number): Candidate[] {
  const forms = model.kind === 'knn' ? descentsFor(settings, rows).map((descent) => ({ ...model, descent })) : [model];
  return forms.flatMap((form) => startsFor(settings, rows).map((start) => ({ model: form, start })));
}

export function describeModel(model: Model): string {
  switch (model.kind) {
    case 'knn':
      return `Nearest neighbours (K = ${model.k}, ${model.descent === 'cd' ? 'coordinate' : 'block'} descent)`;
    case 'linear':
      return `Linear SVM (C = ${model.c})`;
    case 'radial':
      return `Radial SVM (C = ${model.c}, gamma × ${model.gamma})`;
    case 'tree':
      return model.penalty === undefined ? `CART (cp = ${model.cp})` : `Ridge regression (penalty ${model.penalty})`;
  }
}

export function describeStart(start: Start): string {
  if (typeof start === 'number') return `Random ${start}`;
  return { mean: 'Means', neighbours: 'Neighbours', ridge: 'Ridge' }[start];
}
