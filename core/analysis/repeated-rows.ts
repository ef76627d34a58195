import { listOf } from '../common/words';
import type { Method } from '../methods/method';
import type { Plan } from './plan';

/** The patient column that was chosen, if `method` has no use for it. */
export function ignoredPatient({ roles }: Pick<Plan, 'roles'>, method: Method): string | undefined {
  return method.roles.patient ? undefined : roles.patient?.at(0);
}

/** `subjects` name the fits, as they open a sentence. */
export function describeIgnoredPatient(subjects: readonly string[], patient: string): string {
  const [ignore, take, their] = subjects.length > 1 ? ['ignore', 'take', 'their'] : ['ignores', 'takes', 'its'];
  return (
    `${listOf(subjects, 'and', Infinity)} ${ignore} "${patient}" and ${take} each row for a different patient, so ` +
    `${their} intervals can be far too narrow.`
  );
}
