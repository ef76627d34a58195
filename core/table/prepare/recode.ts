import { Refusal } from '../../common/refusal';
import { countOf, listOf, quotedList } from '../../common/words';
import { levelCounts, levelLabel, type Column } from '../column';
import { findColumn } from '../find-column';
import { quotedLevel } from './rule-words';
import { findLevel, replacing, settledFactor, type Stage, type StepOf, type StepResult } from './stage';

/** The column with just the levels at `kept`, in that order. `heir` says which of them takes another level's rows. */
export function withLevels(column: Column, kept: number[], heir = (level: number): number => level): Column {
  const { values, levels, levelLabels } = column;
  const positions = new Int32Array(levels.length);
  kept.forEach((level, position) => (positions[level] = position));
  const renumbered = levels.map((_, level) => positions[heir(level)]);
  return {
    ...column,
    values: values.map((level) => (Number.isNaN(level) ? NaN : renumbered[level])),
    levels: kept.map((level) => levels[level]),
    levelLabels: levelLabels && kept.map((level) => levelLabels[level]),
  };
}

/** The merged level stands where the first of its parts stood. */
export function mergeLevels(stage: Stage, step: StepOf<'merge levels'>): StepResult {
  const column = settledFactor(stage, step.column);
  const { name, eventLevel } = column;
  const into = step.into.trim();
  const parts = [...new Set(step.levels)].map((level) => findLevel(column, level)).sort((a, b) => a - b);
  requireMergeable(column, parts, into);

  const [first] = parts;
  const kept = [...column.levels.keys()].filter((level) => level === first || !parts.includes(level));
  const renamed = {
    ...column,
    levels: column.levels.with(first, into),
    levelLabels: column.levelLabels?.with(first, into),
  };
  const merged: Column = {
    ...withLevels(renamed, kept, (level) => (parts.includes(level) ? first : level)),
    type: kept.length === 2 ? 'binary' : column.type,
    eventLevel: eventLevel !== undefined && step.levels.includes(eventLevel) ? into : eventLevel,
  };
  const names = listOf(
    parts.map((level) => `“${levelLabel(column, level)}”`),
    'and',
    Infinity,
  );
  const rows = countOf(levelCounts(merged)[kept.indexOf(first)], 'row');
  return { description: `In ${name}, merged ${names} into “${into}” (${rows}).`, changes: replacing(stage, merged) };
}

function requireMergeable(column: Column, parts: number[], into: string): void {
  const { name, type, levels } = column;
  const refuse = (message: string): never => {
    throw new Refusal(message, [name]);
  };
  if (parts.length < 2) refuse(`Choose two or more levels of "${name}" to merge.`);
  if (parts.length === levels.length) refuse(`That would leave "${name}" with one level. Leave at least one out.`);
  if (into === '') refuse(`Give the merged level of "${name}" a name.`);
  const others = [...levels.keys()].filter((level) => !parts.includes(level));
  if (others.some((level) => levels[level] === into || levelLabel(column, level) === into)) {
    refuse(`"${name}" already has a level "${into}". Merge that one too, or choose another name.`);
  }
  const between = others.filter((level) => level > parts[0] && level < parts.at(-1)!).map((level) => levels[level]);
  if (type === 'ordinal' && between.length > 0) {
    refuse(
      `"${name}" is ordinal, and these levels have ${quotedList(between)} between them. Merge neighbours, or make it categorical.`,
    );
  }
}

/** The levels named come first; any others follow as they were. */
function leading(column: Column, levels: string[]): Column {
  const order = new Set([...levels.map((level) => findLevel(column, level)), ...column.levels.keys()]);
  return withLevels(column, [...order]);
}

export function orderLevels(stage: Stage, step: StepOf<'order levels'>): StepResult {
  const column = settledFactor(stage, step.column);
  const { name } = column;
  if (step.levels.length === 0 || new Set(step.levels).size < step.levels.length) {
    throw new Refusal(`List the levels of "${name}" in the order you want, each once.`, [name]);
  }
  const ordered = leading(column, step.levels);
  const names = ordered.levels.map((level) => quotedLevel(ordered, level));
  return { description: `Ordered the levels of ${name}: ${names.join(', ')}.`, changes: replacing(stage, ordered) };
}

export function setReference(stage: Stage, step: StepOf<'set reference' | 'set event'>): StepResult {
  const column = settledFactor(stage, step.column);
  // With a level moved to the front, "stage ≥ 3" would no longer mean what it says.
  const losesOrder = column.type === 'ordinal' && findLevel(column, step.level) > 0;
  const changed: Column = { ...leading(column, [step.level]), type: losesOrder ? 'categorical' : column.type };
  const note = losesOrder ? ', which makes it categorical' : '';
  return {
    description: `Set ${quotedLevel(column, step.level)} as the reference level of ${column.name}${note}.`,
    changes: replacing(stage, changed),
  };
}

export function setEvent(stage: Stage, step: StepOf<'set reference' | 'set event'>): StepResult {
  const column = settledFactor(stage, step.column);
  findLevel(column, step.level);
  return {
    description: `Set ${quotedLevel(column, step.level)} as the event of ${column.name}.`,
    changes: replacing(stage, { ...column, eventLevel: step.level }),
  };
}

/** Labels are for reading: rules, terms and exports keep the names. An empty label removes the one there was. */
export function relabel(stage: Stage, { column: name, label, levelLabels = [] }: StepOf<'relabel'>): StepResult {
  let column = levelLabels.length > 0 ? settledFactor(stage, name) : findColumn(stage, name);
  const sentences: string[] = [];
  if (label !== undefined) {
    column = { ...column, label: label.trim() || undefined };
    sentences.push(column.label ? `Labelled ${name} “${column.label}”.` : `Removed the label of ${name}.`);
  }
  if (levelLabels.length > 0) {
    const labels = [...(column.levelLabels ?? column.levels)];
    const given = levelLabels.map(({ level, label }) => (labels[findLevel(column, level)] = label.trim() || level));
    const shared = given.find((text) => labels.indexOf(text) !== labels.lastIndexOf(text));
    if (shared !== undefined) {
      throw new Refusal(`Two levels of "${name}" would be labelled "${shared}". To make them one, merge them.`, [name]);
    }
    column = { ...column, levelLabels: labels };
    const pairs = levelLabels.map(({ level }, position) => `“${level}” as “${given[position]}”`);
    sentences.push(`In ${name}, labelled ${listOf(pairs, 'and', Infinity)}.`);
  }
  if (sentences.length === 0) throw new Refusal(`Change the label of "${name}" or of one of its levels.`, [name]);
  return { description: sentences.join(' '), changes: replacing(stage, column) };
}
