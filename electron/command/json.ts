import type { Result } from '../../core/analysis/result';
import type { MethodDescription, Role } from '../../core/methods/method';
import type { Option } from '../../core/methods/options';
import { ROLES, type RoleId } from '../../core/methods/vocabulary';
import type { Comparison, Estimate, ModelDescription } from '../../core/models/findings';
import type { Profile } from '../../core/profile/types';
import type { Replay } from '../../core/study/replay';
import type { Dataset } from '../../core/table/dataset';
import { queriesJson, readingWarnings } from './questions';

/**
 * What `--json` prints. Scripts rely on these fields, so each is named here: one may be added, never renamed or removed,
 * and nothing that core/ adds to its own types, a patient's row least of all, gets out unasked.
 */

export function profileJson(profile: Profile, dataset: Dataset): object {
  const test = profile.mcarTest;
  return {
    rows: profile.rows,
    completeRows: profile.completeRows,
    patternCount: profile.patternCount,
    monotone: profile.monotone,
    columns: profile.columns.map(({ name, type, missing, notApplicable, mean, influx, outflux }) => ({
      name,
      type,
      missing,
      notApplicable,
      mean,
      influx,
      outflux,
    })),
    mcarTest: test && {
      statistic: test.statistic,
      df: test.df,
      pValue: test.pValue,
      columns: test.columns,
      rowsUsed: test.rowsUsed,
      notes: test.notes,
    },
    mcarTestAbsent: profile.mcarTestAbsent,
    warnings: [...new Set([...readingWarnings(dataset), ...profile.warnings])],
    ...readingJson(dataset),
  };
}

export function resultJson(result: Result, dataset: Dataset): object {
  const { plan, model } = result;
  return {
    method: plan.method,
    mechanism: plan.mechanism,
    backend: result.backend,
    seed: plan.seed,
    rowsRead: result.rowsRead,
    rowsUsed: result.rowsUsed,
    model: model && modelJson(model),
    estimates: result.estimates.map(estimateJson),
    comparisons: result.comparisons.map(comparisonJson),
    statistics: result.statistics,
    selected: result.selected,
    options: plan.options,
    procedure: plan.procedure,
    adjustments: result.adjustments,
    warnings: [...new Set([...readingWarnings(dataset), ...result.warnings])],
    ...readingJson(dataset),
    version: result.version,
  };
}

export function replayJson({ dataset, notices, runs }: Replay): object {
  return {
    reproduced: runs.every(({ verdict }) => verdict === 'reproduced'),
    results: runs.map(({ stored, verdict, reason, result }) => ({
      number: stored.id,
      verdict,
      reason,
      ...(result && resultJson(result, dataset)),
    })),
    warnings: notices,
  };
}

function readingJson(dataset: Dataset): object {
  const { preparation = [] } = dataset;
  return {
    queries: queriesJson(dataset),
    preparation: preparation.map(({ description, rowsBefore, rowsAfter }) => ({ description, rowsBefore, rowsAfter })),
  };
}

function modelJson({ name, outcome, effect }: ModelDescription): object {
  return { name, outcome, effect };
}

function comparisonJson(comparison: Comparison): object {
  const { label, rowsUsed, estimates, unavailable, method, mechanisms, model, selected, warnings, delta } = comparison;
  return {
    label,
    rowsUsed,
    estimates: estimates.map(estimateJson),
    unavailable,
    method,
    mechanisms,
    model: model && modelJson(model),
    selected,
    warnings,
    delta,
  };
}

function estimateJson({ term, estimate, se, lower, upper, pValue, df, fmi, monteCarloError }: Estimate): object {
  return { term, estimate, se, lower, upper, pValue, df, fmi, monteCarloError };
}

export function methodJson(method: MethodDescription): object {
  const roles = (Object.entries(method.roles) as [RoleId, Role][]).map(([id, { types, optional = false }]) => [
    id,
    { many: ROLES[id].many, optional, types },
  ]);
  return {
    id: method.id,
    title: method.title,
    summary: method.summary,
    citation: method.citation,
    mechanisms: method.mechanisms,
    conditions: method.conditions ?? {},
    standing: method.standing,
    questions: method.questions,
    roles: Object.fromEntries(roles),
    options: Object.fromEntries(Object.entries(method.options).map(([name, option]) => [name, optionJson(option)])),
  };
}

function optionJson(option: Option): object {
  return {
    kind: option.kind,
    label: option.label,
    help: option.help,
    default: option.default,
    ...('min' in option && { min: option.min, max: option.max }),
    ...('choices' in option && { choices: option.choices.map(({ value }) => value) }),
  };
}
