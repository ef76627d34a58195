import * as library from '../../core/library/index';
import { METHODS } from '../../core/methods/registry';
import { GRAMMAR } from '../../electron/command/arguments';

/** What a program can name today, by its owner: exports, each command's flags, and each method's questions, roles and options. */
export function offeredNames() {
  const commands = Object.entries(GRAMMAR).map(([name, { flags }]) => [
    `lacuna ${name}`,
    Object.keys(flags).map((flag) => `--${flag}`),
  ]);
  const methods = METHODS.map(({ id, questions, roles, options }) => [
    id,
    [
      ...questions,
      ...Object.keys(roles).map((role) => `--${role}`),
      ...Object.entries(options).flatMap(
        ([name, { choices }]) => choices?.map(({ value }) => `${name}=${value}`) ?? `${name}=`,
      ),
    ],
  ]);
  const owners = [['library', Object.keys(library).sort()], ...commands, ...methods];
  return Object.fromEntries(owners.filter(([, names]) => names.length > 0));
}
