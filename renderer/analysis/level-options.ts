import type { MethodDescription } from '../../core/methods/method';
import type { LevelOption } from '../../core/methods/options';

/** The options, by name, with which any of these methods picks a level of a column. */
export function levelOptions(methods: MethodDescription[]): [string, LevelOption][] {
  const declared = methods
    .flatMap((method) => Object.entries(method.options))
    .filter((entry): entry is [string, LevelOption] => entry[1].kind === 'level');
  return [...new Map(declared)];
}
