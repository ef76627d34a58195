import { possibleQuestions, type Plan } from '../../core/analysis/plan';
import type { OptionValue } from '../../core/methods/options';
import { mayShareColumn, ROLES, type RoleId } from '../../core/methods/vocabulary';
import type { Catalogue, Draft, QuestionRole, Snapshot } from '../../electron/bridge';
import { levelOptions } from '../analysis/level-options';
import { createStore } from './store';

const BLANK: Draft = { question: 'regression', roles: {}, mechanism: 'mar', levels: {}, options: {} };

export const draftStore = createStore(BLANK);

/** The columns of roles that the present question does not ask for, kept for when the analyst turns back. */
let setAside: Draft['roles'] = {};
let levelsSetAside: Partial<Draft['levels']> = {};

export function replaceDraft(draft: Draft): void {
  setAside = {};
  levelsSetAside = {};
  draftStore.set(draft);
}

export function changeDraft(changes: Partial<Draft>): void {
  draftStore.set({ ...draftStore.get(), ...changes });
}

export function startDraft({ catalogue, suggestion }: Snapshot): void {
  replaceDraft(suggestion ? draftOf(catalogue, suggestion) : BLANK);
}

/** Takes out of the form any column that the data no longer have. */
export function keepDraftTo({ catalogue, data }: Snapshot): void {
  const names = new Set(data.columns.map(({ name }) => name));
  for (const [role, chosen] of Object.entries(draftStore.get().roles)) {
    for (const name of chosen) if (!names.has(name)) toggleColumn(catalogue, role as RoleId, name);
  }
}

/** The form that gives a plan, or as much of one as is known. */
export function draftOf(catalogue: Catalogue, plan: Partial<Plan>): Draft {
  const method = catalogue.methods.find(({ id }) => id === plan.method);
  const roles = Object.fromEntries(Object.entries(plan.roles ?? {}).filter(([, names]) => names.length > 0));
  const asked = possibleQuestions(method?.questions ?? [], roles).at(0);
  const question = plan.question ?? asked ?? method?.questions[0] ?? BLANK.question;
  const levelNames = levelOptions(catalogue.methods).map(([name]) => name);
  const given = Object.entries(plan.options ?? {}).filter(
    ([name, value]) => value !== (method?.options[name].default ?? null),
  );
  const levels = given.filter(([name]) => levelNames.includes(name)).map(([name, value]) => [name, String(value)]);
  const others = given.filter(([name]) => !levelNames.includes(name));
  return {
    question,
    roles,
    mechanism: plan.mechanism ?? BLANK.mechanism,
    method: method?.id,
    levels: Object.fromEntries(levels),
    options: method ? { [method.id]: Object.fromEntries(others) } : {},
    seed: plan.seed,
  };
}

/** A role keeps its columns or gets back those that it had. Failing that, one question's main list becomes the next's. */
export function chooseQuestion({ catalogue, data }: Snapshot, question: Draft['question']): void {
  const draft = draftStore.get();
  const [before, after] = [draft.question, question].map(
    (id) => catalogue.questions.find((other) => other.id === id)!.roles,
  );
  const isMainList = ({ id, optional }: QuestionRole): boolean => ROLES[id].many && !optional;
  const mainList = before.filter(isMainList).flatMap(({ id }) => draft.roles[id] ?? []);
  const isNew = ({ id }: QuestionRole): boolean => !before.some((role) => role.id === id);

  const roles: Draft['roles'] = Object.fromEntries(after.map(({ id }) => [id, draft.roles[id] ?? []]));
  for (const role of after.filter(isNew)) {
    const offered = setAside[role.id]?.length ? setAside[role.id]! : isMainList(role) ? mainList : [];
    const taken = Object.values(roles).flat();
    roles[role.id] = offered.filter(
      (name) =>
        !taken.includes(name) &&
        data.columns.some((column) => column.name === name && role.types.includes(column.type)),
    );
  }

  // A level goes aside with its column, or the outcome's event would pass unseen to a Cox model's.
  const levels: Draft['levels'] = {};
  for (const [option, { role }] of levelOptions(catalogue.methods)) {
    if (role in draft.roles) levelsSetAside[option] = draft.levels[option];
    if (roles[role]?.length && levelsSetAside[option] !== undefined) levels[option] = levelsSetAside[option];
  }
  setAside = { ...setAside, ...draft.roles };
  changeDraft({ question, roles, levels, method: undefined });
}

/** Gives a column a role, or takes it away if it has it. It leaves any role that cannot share it. */
export function toggleColumn(catalogue: Catalogue, role: RoleId, name: string): void {
  const draft = draftStore.get();
  const roles: Draft['roles'] = Object.fromEntries(
    Object.entries(draft.roles).map(([id, names]) => [
      id,
      mayShareColumn(id as RoleId, role) ? names : names.filter((other) => other !== name),
    ]),
  );
  if (!draft.roles[role]?.includes(name)) roles[role] = ROLES[role].many ? [...(roles[role] ?? []), name] : [name];

  // A level chosen for one column means nothing for the next, even if both have a level of that name.
  const levels = { ...draft.levels };
  for (const [option, { role: owner }] of levelOptions(catalogue.methods)) {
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
