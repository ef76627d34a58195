import { Refusal } from '../common/refusal';
import { listOf } from '../common/words';
import { findMethod } from '../methods/registry';
import type { Question } from '../methods/vocabulary';
import { possibleQuestions, type Plan } from './plan';

/** The question that a plan asks: the one that it names, else its method's first whose roles are filled. */
export function questionOf({ method: id, roles, question: named }: Plan): Question {
  const method = findMethod(id);
  const possible = possibleQuestions(method.questions, roles);
  if (named === undefined || possible.length === 0) return possible[0] ?? method.questions[0];
  if (possible.includes(named)) return named;
  throw new Refusal(`With these columns, ${method.title} answers ${listOf(possible, 'or')}, not "${named}".`);
}
