import { countOf, listOf } from '../../common/words';
import { isFactor, levelLabel, type Column } from '../column';
import { findColumn } from '../find-column';
import type { Comparison, Condition, PreparationRecord, Rule } from '../steps';
import type { Stage } from './stage';

const VERBS: Partial<Record<Comparison | 'one of', string>> = { '=': 'is', '≠': 'is not', 'one of': 'is' };

/** A sentence around a rule. An identifier or free text could name a patient, so only `inFull` quotes one. */
export function describeRule(
  stage: Stage,
  { match, conditions }: Rule,
  sentence: (rule: string) => string,
): Pick<PreparationRecord, 'description' | 'inFull'> {
  const [description, inFull] = [true, false].map((discreet) => {
    const parts = conditions.map((condition) => words(findColumn(stage, condition.column), condition, discreet));
    return sentence(parts.join(match === 'all' ? ' and ' : ', or '));
  });
  return description === inFull ? { description } : { description, inFull };
}

export function quotedLevel(column: Column, level: string): string {
  return `“${levelLabel(column, column.levels.indexOf(level))}”`;
}

function words(column: Column, condition: Condition, discreet: boolean): string {
  if (!('value' in condition || 'values' in condition)) return `${column.name} is ${condition.is}`;
  const texts = 'values' in condition ? condition.values : [condition.value];
  const start = `${column.name} ${VERBS[condition.is] ?? condition.is}`;
  if (discreet && (column.type === 'identifier' || column.type === 'text')) {
    return `${start} ${texts.length === 1 ? 'a chosen value' : `one of ${countOf(texts.length, 'chosen value')}`}`;
  }
  const values = texts.map((text) => (isFactor(column) ? quotedLevel(column, text) : text.trim()));
  return `${start} ${listOf(values, 'or', Infinity)}`;
}
