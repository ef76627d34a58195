import type { Plan } from '../../core/analysis/plan';
import type { OptionValue } from '../../core/methods/options';
import { ROLES, type RoleId } from '../../core/methods/vocabulary';
import type { Catalogue, Draft, Snapshot } from '../../electron/bridge';
import { levelOptions } from '../analysis/level-options';
import { createStore } from './store';

const BLANK: Draft = { question: 'regression', roles: {}, mechanism: 'mar', levels: {}, options: {} };

export const draftStore = createStore(BLANK);

export function changeDraft(changes: Partial<Draft>): void {
  draftStore.set({ ...draftStore.get(), ...changes });
}

export function startDraft({ catalogue, suggestion }: Snapshot): void {
  draftStore.set(suggestion ? draftOf(catalogue, suggestion) : BLANK);
}

/** The form that gives a plan, or as much of one as is known. */
export function draftOf(catalogue: Catalogue, plan: Partial<Plan>): Draft {
  const method = catalogue.methods.find(({ id }) => id === plan.method);
  const question = method?.questions[0] ?? BLANK.question;
  const levelNames = levelOptions(catalogue, question).map(([name]) => name);
  const given = Object.entries(plan.options ?? {}).filter(
    ([name, value]) => value !== (method?.options[name].default ?? null),
  );
  const levels = given.filter(([name]) => levelNames.includes(name)).map(([name, value]) => [name, String(value)]);
  const others = given.filter(([name]) => !levelNames.includes(name));
  return {
    question,
    roles: plan.roles ?? {},
    mechanism: plan.mechanism ?? BLANK.mechanism,
    method: method?.id,
    levels: Object.fromEntries(levels),
    options: method ? { [method.id]: Object.fromEntries(others) } : {},
    seed: plan.seed,
  };
}

/** Gives a column a role, or takes it away if it has it. A column has one role, so it leaves any other. */
export function toggleColumn(catalogue: Catalogue, role: RoleId, name: string): void {
  const draft = draftStore.get();
  const roles: Draft['roles'] = Object.fromEntries(
    Object.entries(draft.roles).map(([id, names]) => [id, names.filter((other) => other !== name)]),
  );
  if (!draft.roles[role]?.includes(name)) roles[role] = ROLES[role].many ? [...(roles[role] ?? []), name] : [name];

  // A level chosen for one column means nothing for the next, even if both have a level of that name.
  const levels = { ...draft.levels };
  for (const [option, { role: owner }] of levelOptions(catalogue, draft.question)) {
    if (roles[owner]?.[0] !== draft.roles[owner]?.[0]) delete levels[option];
  }
  changeDraft({ roles, levels });
}

export function setLevel(name: string, level: string | undefined): void {
  const others = Object.entries(draftStore.get().levels).filter(([other]) => other !== name);
  changeDraft({ levels: Object.fromEntries(level === undefined ? others : [...others, [name, level]]) });
}

export function setOption(method: string, name: string, value: OptionValue): void {
  const { options } = draftStore.get();
  changeDraft({ options: { ...options, [method]: { ...options[method], [name]: value } } });
}
