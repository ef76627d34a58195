import type { Plan } from '../../core/analysis/plan';
import { Refusal } from '../../core/common/refusal';
import { listOf } from '../../core/common/words';
import { findMethod, METHODS } from '../../core/methods/registry';
import { MECHANISMS, ROLES, type Mechanism, type RoleId } from '../../core/methods/vocabulary';
import type { Dataset } from '../../core/table/dataset';
import { splitAtEquals, type Invocation } from './arguments';
import { listedColumns } from './read';
import { choose } from './read-settings';

/** The part of the plan that can be checked before the file is read. */
export function parseChoices({ flags }: Invocation): Omit<Plan, 'roles'> {
  const [id] = flags.get('method') ?? [];
  if (id === undefined) {
    const ids = METHODS.map((method) => method.id);
    throw new Refusal(`Name a method with --method: ${listOf(ids, 'or', Infinity)}.`);
  }
  const method = findMethod(id);
  for (const role of Object.keys(method.roles) as RoleId[]) {
    if (!method.roles[role]?.optional && !flags.has(role)) {
      throw new Refusal(`Name the ${ROLES[role].label.toLowerCase()} with --${role}.`);
    }
  }
  return {
    method: id,
    question: flags.get('question')?.map((text) => choose('question', text, method.questions))[0],
    mechanism: flags.get('mechanism')?.map((text) => parseMechanism(text, 'mechanism'))[0],
    options: parseOptions(flags.get('set') ?? []),
    seed: flags.get('seed')?.map((text) => parseWholeNumber(text, 'seed'))[0],
  };
}

export function parseRoles(invocation: Invocation, dataset: Dataset): Plan['roles'] {
  const given = Object.keys(ROLES).filter((role) => invocation.flags.has(role));
  return Object.fromEntries(given.map((role) => [role, listedColumns(invocation, role, dataset)]));
}

export function parseMechanism(text: string, flag: string): Mechanism {
  const id = text.toLowerCase();
  if (Object.hasOwn(MECHANISMS, id)) return id as Mechanism;
  throw new Refusal(`--${flag} must be ${listOf(Object.keys(MECHANISMS), 'or')}; got "${text}".`);
}

function parseOptions(settings: string[]): Plan['options'] {
  const options = new Map<string, string>();
  for (const text of settings) {
    const [name, value] = splitAtEquals(text) ?? ['', ''];
    if (!name) throw new Refusal(`--set takes OPTION=VALUE; got "${text}". "lacuna methods" lists the options.`);
    if (options.has(name)) throw new Refusal(`The option "${name}" is set twice. Keep one.`);
    options.set(name, value);
  }
  return Object.fromEntries(options);
}

export function parseWholeNumber(text: string, flag: string): number {
  if (/^\d+$/.test(text)) return Number(text);
  throw new Refusal(`--${flag} must be a whole number, 0 or more; got "${text}".`);
}
