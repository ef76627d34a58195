import type { FullPlan } from '../../core/analysis/plan';
import { METHODS } from '../../core/methods/registry';
import { columnsOfPlan } from '../../core/study/provenance';
import type { ReadSettings } from '../../core/table/dataset';
import { procedureFlags } from './procedure-flags';
import { flag, readFlags, shellLine } from './read-flags';

/** The `lacuna run` line that gives a result again. */
export function equivalentCommand(fileName: string, settings: ReadSettings, plan: FullPlan): string {
  return shellLine(['lacuna', ...equivalentArguments(fileName, settings, plan)]);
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
    ...flag('question', plan.question),
    ...flag('mechanism', plan.mechanism),
    ...Object.entries(plan.roles).flatMap(([role, names]) => roleFlags(role, names)),
    ...changed.flatMap(([name, value]) => flag('set', `${name}=${value}`)),
    ...flag('seed', plan.seed),
    ...procedureFlags(plan.procedure),
    ...readFlags(relevantSettings(settings, plan)),
  ];
}

/** Joined by commas, "a" and "b" could be taken for a column named "a,b"; so could parts of names with commas. */
function roleFlags(role: string, names: string[]): string[] {
  if (names.some((name) => name.includes(','))) return names.flatMap((name) => flag(role, name));
  return names.length > 0 ? flag(role, names.join(',')) : [];
}

/** Labels, and the types of columns that nothing uses, change no figure and would bury the flags that do. */
function relevantSettings(settings: ReadSettings, plan: FullPlan): ReadSettings {
  const used = new Set(columnsOfPlan(plan));
  const mayUseOthers = Boolean(settings.steps?.length || settings.dictionary);
  const columns = settings.columns?.map((column) => ({
    ...column,
    type: mayUseOthers || used.has(column.name) ? column.type : undefined,
    label: undefined,
    levelLabels: undefined,
  }));
  return { ...settings, columns };
}
