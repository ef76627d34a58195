import type { LevelOption } from '../../core/methods/options';
import type { Question } from '../../core/methods/vocabulary';
import type { Catalogue } from '../../electron/bridge';

/** The options, by name, with which any method for the question picks a level of a column. */
export function levelOptions({ methods }: Catalogue, question: Question): [string, LevelOption][] {
  const declared = methods
    .filter((method) => method.questions.includes(question))
    .flatMap((method) => Object.entries(method.options))
    .filter((entry): entry is [string, LevelOption] => entry[1].kind === 'level');
  return [...new Map(declared)];
}
