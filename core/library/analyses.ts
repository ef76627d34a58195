import * as z from 'zod';
import { adviseMethods } from '../analysis/advice';
import type { Result } from '../analysis/result';
import { runAnalysis, type RunSettings } from '../analysis/run';
import type { Progress } from '../common/progress';
import { createThreads } from '../compute/threads';
import type { Role } from '../methods/method';
import { describeMethods } from '../methods/registry';
import { MECHANISMS, QUESTIONS, ROLES, type RoleId } from '../methods/vocabulary';
import { checked, Handles } from './arguments';
import type * as Public from './public';
import { readingWarnings, tables, type HeldTable } from './tables';

export interface HeldResult {
  result: Result;
  table: HeldTable;
  /** Why a study's result no longer matches the table. */
  stale?: string;
}

const keyOf = <Key extends string>(words: Record<Key, unknown>): z.ZodType<Key, Key> =>
  z.enum(Object.keys(words) as Key[]);

const names = z.union([z.string().transform((name) => [name]), z.array(z.string())]);
const roles = z.partialRecord(keyOf(ROLES), names);
const ENQUIRY = z.strictObject({ question: keyOf(QUESTIONS), roles, mechanism: keyOf(MECHANISMS) });
const PLAN = z.strictObject({
  method: z.string(),
  roles,
  mechanism: keyOf(MECHANISMS).optional(),
  options: z.record(z.string(), z.union([z.number(), z.string(), z.boolean(), z.null()])).optional(),
  seed: z.number().optional(),
});
export const RUN_SETTINGS = z.strictObject({
  onProgress: z.custom<Progress>((value) => typeof value === 'function').optional(),
});

export const results = new Handles<Public.Result, HeldResult>('a result from run, readStudy or replayStudy');

export function issueResult(held: HeldResult): Public.Result {
  const { plan, backend, rowsUsed, model, estimates, statistics, selected, adjustments, warnings } = held.result;
  const result = {
    method: plan.method,
    mechanism: plan.mechanism,
    seed: plan.seed,
    backend,
    rowsUsed,
    model: model && { name: model.name, outcome: model.outcome, effect: model.effect },
    estimates: estimates.map(({ term, estimate, se, lower, upper, pValue }) => ({
      term,
      estimate,
      se,
      lower,
      upper,
      pValue,
    })),
    statistics,
    selected,
    adjustments,
    warnings: [...new Set([...readingWarnings(held.table.dataset), ...warnings])],
  };
  return results.issue(structuredClone(result), held);
}

export const listMethods: typeof Public.listMethods = () =>
  describeMethods().map(({ id, title, summary, standing, mechanisms, questions, roles, options }) => ({
    id,
    title,
    summary,
    standing,
    mechanisms: [...mechanisms],
    questions: [...questions],
    roles: Object.fromEntries(
      (Object.entries(roles) as [RoleId, Role][]).map(([role, { optional = false, types }]) => [
        role,
        { many: ROLES[role].many, optional, types: [...types] },
      ]),
    ),
    options: Object.fromEntries(
      Object.entries(options).map(([name, option]) => [name, { help: option.help, default: option.default }]),
    ),
  }));

export const advise: typeof Public.advise = (table, enquiry) =>
  adviseMethods(tables.open(table).dataset, checked('enquiry', ENQUIRY, enquiry)).map(
    ({ method, fits, advised, reason }) => ({ method, fits, advised, reason }),
  );

export const run: typeof Public.run = async (handle, given, settings = {}) => {
  const [table, plan] = [tables.open(handle), checked('plan', PLAN, given)];
  const { onProgress } = checked('settings', RUN_SETTINGS, settings);
  const result = await withThreads(onProgress, (lent) => runAnalysis(table.dataset, plan, lent));
  return issueResult({ result, table });
};

/** The threads end with the work, so that the caller's process can end too. */
export async function withThreads<Value>(
  progress: Progress | undefined,
  work: (settings: RunSettings) => Promise<Value>,
): Promise<Value> {
  const threads = createThreads(new URL('./worker.js', import.meta.url));
  try {
    return await work({ progress, threads });
  } finally {
    await threads.close();
  }
}
