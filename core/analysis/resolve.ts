import { Refusal } from '../common/refusal';
import { listOf, quotedList } from '../common/words';
import { readColumnList } from '../methods/column-list';
import type { AnyInputs, Method, Role } from '../methods/method';
import { parseOption } from '../methods/options';
import {
  mayShareColumn,
  MECHANISMS,
  QUESTIONS,
  ROLES,
  type Mechanism,
  type Question,
  type RoleId,
} from '../methods/vocabulary';
import type { Column } from '../table/column';
import type { Dataset } from '../table/dataset';
import { findColumn } from '../table/find-column';
import { findApplicableRows, restrictInputs, type Applicability } from './applicable-rows';
import { DEFAULT_SEED, type FullPlan, type Plan } from './plan';
import { questionOf } from './question';

export interface ResolvedPlan {
  plan: FullPlan;
  inputs: AnyInputs;
  /** Present where `inputs` hold only some of the rows. */
  applicability?: Applicability;
  /** As many as there is memory for. */
  mostThreads?: number;
}

const LARGEST_SEED = 2 ** 32 - 1;

/** Holds a plan against the method's declaration, fills in the defaults and looks up the columns. */
export function resolvePlan(dataset: Dataset, plan: Plan, method: Method): ResolvedPlan {
  const options = resolveOptions(method, plan.options ?? {});
  const mechanism = resolveMechanism(method, plan.mechanism ?? method.defaultMechanism?.(options));
  const { roles, columns } = resolveRoles(dataset, method, plan.roles);
  const seed = plan.seed ?? DEFAULT_SEED;
  if (!Number.isInteger(seed) || seed < 0 || seed > LARGEST_SEED) {
    throw new Refusal(`The seed must be a whole number from 0 to ${LARGEST_SEED}; got ${seed}.`);
  }
  const question = questionOf(plan);
  requireSomeColumn(method, question, roles);
  const inputs = { columns, options: withColumnLists(method, options, roles), mechanism, question };
  const applicability = findApplicableRows(inputs);
  const isImplied = question === questionOf({ ...plan, question: undefined });
  return {
    plan: { method: method.id, ...(!isImplied && { question }), mechanism, roles, options, seed },
    inputs: applicability ? restrictInputs(inputs, applicability) : inputs,
    applicability,
  };
}

/** A method that answers several questions declares every role as optional. */
function requireSomeColumn(method: Method, question: Question, roles: Plan['roles']): void {
  if (method.questions.some((id) => QUESTIONS[id].roles.some((role) => roles[role]?.length))) return;
  const labels = QUESTIONS[question].roles.map((role) => `the ${ROLES[role].label.toLowerCase()}`);
  throw new Refusal(`Choose ${listOf(labels)}.`);
}

function resolveMechanism(method: Method, mechanism: Mechanism | undefined): Mechanism {
  if (mechanism === undefined) return method.mechanisms.includes('mar') ? 'mar' : method.mechanisms[0];
  if (method.mechanisms.includes(mechanism) || method.conditions?.[mechanism]) return mechanism;
  const valid = method.mechanisms.map((id) => MECHANISMS[id].name);
  throw new Refusal(
    `${method.title} is valid under ${listOf(valid, 'or')}, not under ${mechanism.toUpperCase()}. ` +
      'Choose another method or another assumption.',
  );
}

function resolveOptions(method: Method, given: FullPlan['options']): FullPlan['options'] {
  const names = Object.keys(method.options);
  const unknown = Object.keys(given).filter((name) => !names.includes(name));
  if (unknown.length > 0) {
    throw new Refusal(
      `${method.title} has no option ${quotedList(unknown, 'or')}. Its options are ${listOf(names, 'and', Infinity)}.`,
    );
  }
  return Object.fromEntries(names.map((name) => [name, parseOption(name, method.options[name], given[name])]));
}

function withColumnLists(method: Method, options: FullPlan['options'], roles: Plan['roles']): AnyInputs['options'] {
  const entries = Object.entries(options).map(([name, value]) => {
    const option = method.options[name];
    if (option.kind !== 'columns' || value === null) return [name, value];
    const offered = option.roles.flatMap((role) => roles[role] ?? []);
    const listed = [...new Set(readColumnList(String(value)))];
    const strangers = listed.filter((column) => !offered.includes(column));
    if (strangers.length === 0) return [name, listed];
    throw new Refusal(
      `${option.label} (option "${name}") must be among the columns chosen for this analysis. ` +
        `Add ${quotedList(strangers)} to those, or leave it out of the option.`,
    );
  });
  return Object.fromEntries(entries);
}

function resolveRoles(
  dataset: Dataset,
  method: Method,
  given: Plan['roles'],
): { roles: Plan['roles']; columns: AnyInputs['columns'] } {
  for (const [id, names] of Object.entries(given)) {
    if (names.length > 0 && !Object.hasOwn(method.roles, id)) {
      const known = listOf(Object.keys(method.roles));
      throw new Refusal(`${method.title} does not use the role "${id}". Remove it; its roles are ${known}.`, names);
    }
  }

  const roles: Plan['roles'] = {};
  const columns: AnyInputs['columns'] = {};
  const taken = new Map<string, RoleId>();
  for (const [id, role] of Object.entries(method.roles) as [RoleId, Role][]) {
    const chosen = (given[id] ?? []).map((name) => findColumn(dataset, name));
    for (const { name } of chosen) {
      const other = taken.get(name);
      if (other && !mayShareColumn(other, id)) {
        throw new Refusal(`"${name}" is chosen twice. Give each column one role.`, [name]);
      }
      taken.set(name, id);
      requireSettled(dataset, name);
    }
    checkRole(method, id, role, chosen);
    roles[id] = chosen.map((column) => column.name);
    if (ROLES[id].many || chosen.length > 0) columns[id] = ROLES[id].many ? chosen : chosen[0];
  }
  return { roles, columns };
}

function requireSettled({ queries = [] }: Dataset, name: string): void {
  const open = queries.find(
    ({ kind, columns }) => kind === 'question' && (columns.length === 0 || columns.includes(name)),
  );
  if (open) throw new Refusal(`${open.message} "${name}" cannot be analysed until that is settled.`, [name]);
}

function checkRole(method: Method, id: RoleId, role: Role, chosen: Column[]): void {
  const label = ROLES[id].label.toLowerCase();
  const names = chosen.map((column) => column.name);
  if (chosen.length === 0 && !role.optional) throw new Refusal(`Choose the ${label}.`);
  if (chosen.length > 1 && !ROLES[id].many) {
    throw new Refusal(`Choose one column as the ${label}; got ${quotedList(names)}.`, names);
  }
  for (const { name, type, missingCount, values } of chosen) {
    if (missingCount === values.length) {
      throw new Refusal(`"${name}" is empty: it has no observed value. Leave it out of the analysis.`, [name]);
    }
    if (!role.types.includes(type)) {
      throw new Refusal(
        `"${name}" has the type ${type}, but for ${method.title} the ${label} must be ${listOf(role.types, 'or')}. ` +
          'Choose another column, or change its type.',
        [name],
      );
    }
  }
}
