import type { FullPlan } from '../../core/analysis/plan';
import { METHODS } from '../../core/methods/registry';
import type { Dataset, ReadSettings } from '../../core/table/dataset';
import { procedureFlags } from './procedure-flags';
import { flag, readFlags, shellLine } from './read-flags';
import { stepText } from './step-text';

const WITHHELD = '[a step that names patients: see the study]';

/** The `lacuna run` line that gives a result again. */
export function equivalentCommand(fileName: string, settings: ReadSettings, plan: FullPlan): string {
  return shellLine(['lacuna', ...equivalentArguments(fileName, settings, plan)]);
}

/** The same for a report, which must not quote the identifiers or free text that a step may name. */
export function reportableCommand({ source, settings, preparation = [] }: Dataset, plan: FullPlan): string {
  const withheld = (settings.steps ?? []).filter((_, place) => preparation[place]?.inFull).map(stepText);
  const words = equivalentArguments(source.fileName, settings, plan);
  return shellLine(['lacuna', ...words.map((word) => (withheld.includes(word) ? WITHHELD : word))]);
}

export function equivalentArguments(fileName: string, settings: ReadSettings, plan: FullPlan): string[] {
  const declared = METHODS.find(({ id }) => id === plan.method)?.options ?? {};
  const changed = Object.entries(plan.options).filter(
    ([name, value]) => value !== null && value !== declared[name]?.default,
  );
  return [
    'run',
    fileName.startsWith('-') ? `./${fileName}` : fileName,
    ...flag('method', plan.method),
    ...flag('mechanism', plan.mechanism),
    ...Object.entries(plan.roles).flatMap(([role, names]) => roleFlags(role, names)),
    ...changed.flatMap(([name, value]) => flag('set', `${name}=${value}`)),
    ...flag('seed', plan.seed),
    ...procedureFlags(plan.procedure),
    ...readFlags(withoutLabels(settings)),
  ];
}

/** Joined by commas, "a" and "b" could be taken for a column named "a,b"; so could parts of names with commas. */
function roleFlags(role: string, names: string[]): string[] {
  if (names.some((name) => name.includes(','))) return names.flatMap((name) => flag(role, name));
  return names.length > 0 ? flag(role, names.join(',')) : [];
}

/** Labels change no figure, and would bury the flags that do. */
function withoutLabels(settings: ReadSettings): ReadSettings {
  const columns = settings.columns?.map((column) => ({ ...column, label: undefined, levelLabels: undefined }));
  return { ...settings, columns };
}
