import type { Step } from '../steps';

/** The steps that make or recode these columns, without the filters, and the file's columns that those steps read. */
export function neededSteps(steps: readonly Step[], names: readonly string[]): { steps: Step[]; sources: string[] } {
  const wanted = new Set(names);
  const touched = new Set<string>();
  const needed: Step[] = [];
  for (const step of steps.toReversed()) {
    if (step.do === 'filter' || step.do === 'relabel' || step.do === 'set event') continue;
    const made = 'name' in step ? step.name.trim() : step.column;
    if (!wanted.has(made)) continue;
    needed.unshift(step);
    touched.delete(made);
    for (const name of 'rule' in step ? step.rule.conditions.map(({ column }) => column) : [step.column]) {
      wanted.add(name);
      touched.add(name);
    }
  }
  return { steps: needed, sources: [...touched] };
}
