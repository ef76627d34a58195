import type { Progress } from '../common/progress';
import { collectProblems } from '../common/refusal';
import type { RunContext } from '../methods/method';
import { findMethod } from '../methods/registry';
import type { Findings } from '../models/findings';
import type { Dataset } from '../table/dataset';
import { examinePlan, type Examined } from './check';
import { checkComparison, runComparison } from './compare/compare';
import type { Job } from './job';
import type { Plan, Procedure } from './plan';
import type { Result } from './result';
import { examineSensitivity, NOTHING_TO_SHIFT } from './sensitivity/check';
import { defaultSensitivity, sensitivityChoices, type SensitivityChoices } from './sensitivity/choices';
import { runSensitivity } from './sensitivity/sensitivity';
import { checkTrial, runTrial } from './trial/trial';

/** Runs a job that has no procedure, with the threads and the backend of the procedure that asks. */
export type RunPlain = (job: Job, progress?: Progress) => Promise<Result>;

/** Something that can be done with a finished analysis. */
export interface ProcedureChoice {
  kind: Procedure['kind'];
  /** Ready to run, with its defaults. Absent where it does not apply; `reason` then says why. */
  procedure?: Procedure;
  reason?: string;
  /** What a tipping point's form offers. */
  sensitivity?: SensitivityChoices;
}

/** The name of a result: its procedure's, or else its method's. */
export function procedureTitle({ method, procedure }: Plan, labelOf = (name: string): string => name): string {
  if (!procedure) return findMethod(method).title;
  if (procedure.kind === 'sensitivity') return `Tipping point for ${labelOf(procedure.column)}`;
  return procedure.kind === 'compare' ? 'Comparison of methods' : 'Trial of methods on this data';
}

/** Compare, sensitivity and trial, in that order. Any procedure that the plan already has is ignored. */
export function proceduresFor(dataset: Dataset, plan: Plan): ProcedureChoice[] {
  const offer = (kind: Procedure['kind'], propose: () => Omit<ProcedureChoice, 'kind'>): ProcedureChoice => {
    let proposed: ReturnType<typeof propose> = {};
    const refused = collectProblems(() => {
      proposed = propose();
      return proposed.procedure ? examineProcedure(dataset, plan, proposed.procedure).problems : [];
    }).find(({ severity }) => severity === 'refusal');
    return refused ? { kind, reason: refused.message } : { kind, ...proposed };
  };
  return [
    offer('compare', () => ({ procedure: { kind: 'compare' } })),
    offer('sensitivity', () => {
      const sensitivity = sensitivityChoices(dataset, plan);
      const procedure = defaultSensitivity(sensitivity);
      return procedure ? { procedure, sensitivity } : { reason: NOTHING_TO_SHIFT };
    }),
    offer('trial', () => ({ procedure: { kind: 'trial' } })),
  ];
}

/** The checks of a procedure. The plan that it resolves holds the procedure. May throw a Refusal. */
export function examineProcedure(dataset: Dataset, plan: Plan, procedure: Procedure): Examined {
  if (procedure.kind === 'sensitivity') return examineSensitivity(dataset, plan, procedure);
  const { problems, resolved: plain } = examinePlan(dataset, { ...plan, procedure: undefined });
  if (!plain) return { problems };
  const resolved = { ...plain, plan: { ...plain.plan, procedure } };
  // A comparison reports each method's problems itself, those of the plan's own method among them.
  if (procedure.kind === 'compare') return { problems: checkComparison(dataset, resolved.plan), resolved };
  const refusals = problems.filter(({ severity }) => severity === 'refusal');
  return { problems: refusals.length > 0 ? refusals : checkTrial(resolved, procedure), resolved };
}

export function runProcedure(job: Job, procedure: Procedure, context: RunContext, run: RunPlain): Promise<Findings> {
  const { dataset } = job;
  if (!dataset) throw new Error('a procedure needs its columns');
  switch (procedure.kind) {
    case 'compare':
      return runComparison(dataset, job.plan, procedure, run, context.progress);
    case 'sensitivity':
      return runSensitivity(dataset, job, procedure, context);
    case 'trial':
      return runTrial(job, procedure, context, run);
  }
}
