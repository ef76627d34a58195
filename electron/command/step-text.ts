import { isDeepStrictEqual } from 'node:util';
import { Refusal } from '../../core/common/refusal';
import { listOf } from '../../core/common/words';
import { READ_SETTINGS_SHAPE } from '../../core/table/settings-shape';
import type { Comparison, Condition, Rule, Step } from '../../core/table/steps';
import { CONDITION_FORMS, STEP_FORMS } from './step-forms';
import { StepWords, quoteWord } from './step-words';

/** The value of `--step`: a short phrase, or the step as JSON. */

const RULE_FORM = `A RULE is conditions joined all by "and" or all by "or": ${listOf(CONDITION_FORMS, 'or')}.`;

const SIGNS: Record<Comparison, string> = { '=': '=', '≠': '!=', '<': '<', '≤': '<=', '>': '>', '≥': '>=' };

export function parseStep(text: string): Step {
  if (text.trimStart().startsWith('{')) return stepFromJson(text);
  const verb = (Object.keys(STEP_FORMS) as (keyof typeof STEP_FORMS)[]).find(
    (name) => name === text.trim().split(/\s/)[0],
  );
  if (!verb) throw new Refusal(`--step must start with ${listOf(Object.keys(STEP_FORMS), 'or')}; got "${text}".`);
  const form = STEP_FORMS[verb];
  const words = new StepWords(
    text.trim().slice(verb.length),
    `--step "${text}" is not understood. Write it as: ${form}. ${form.includes('RULE') ? `${RULE_FORM} ` : ''}` +
      'Put double quotes around a name or value that has spaces or signs, or is one of these words.',
  );
  const step = readStep(verb, words);
  words.requireEnd();
  return step;
}

function stepFromJson(text: string): Step {
  try {
    return READ_SETTINGS_SHAPE.parse({ steps: [JSON.parse(text)] }).steps![0];
  } catch {
    throw new Refusal(`--step ${text} is not the JSON of a step. See "lacuna --help" for the shorter forms.`);
  }
}

function readStep(verb: keyof typeof STEP_FORMS, words: StepWords): Step {
  if (verb === 'filter') return { do: 'filter', keep: readRule(words) };
  const column = words.value();
  switch (verb) {
    case 'make':
      return { do: 'make binary', name: column, rule: readRule(words.after('if')) };
    case 'log': {
      const name = words.after('as').value();
      const base = words.accept('base') ? words.oneOf(['e', '2', '10']) : 'e';
      return { do: 'take log', name, column, base, add: words.accept('plus') ? words.number() : 0 };
    }
    case 'merge':
      return { do: 'merge levels', column, levels: words.values(), into: words.after('into').value() };
    case 'order':
      return { do: 'order levels', column, levels: words.values() };
    case 'reference':
    case 'event':
      return { do: `set ${verb}`, column, level: words.value() };
    case 'label': {
      const label = words.accept('as') ? { label: words.value() } : {};
      const levelLabels = [];
      while (words.hasValue()) levelLabels.push({ level: words.value(), label: words.after('=').value() });
      return { do: 'relabel', column, ...label, ...(levelLabels.length > 0 && { levelLabels }) };
    }
  }
}

function readRule(words: StepWords): Rule {
  const conditions = [readCondition(words)];
  while (words.accept('and')) conditions.push(readCondition(words));
  if (conditions.length > 1) return { match: 'all', conditions };
  while (words.accept('or')) conditions.push(readCondition(words));
  return { match: conditions.length > 1 ? 'any' : 'all', conditions };
}

function readCondition(words: StepWords): Condition {
  const column = words.value();
  if (words.accept('in')) return { column, is: 'one of', values: words.values() };
  const is = (Object.keys(SIGNS) as Comparison[]).find((sign) => words.accept(sign) || words.accept(SIGNS[sign]));
  if (is) return { column, is, value: words.value() };
  return { column, is: words.after('is').oneOf(['missing', 'observed']) };
}

/** What `parseStep` reads back as this step: the phrase where that says it exactly, else JSON. */
export function stepText(step: Step): string {
  const json = JSON.stringify(step);
  try {
    const phrase = phraseOf(step).join(' ');
    return isDeepStrictEqual(parseStep(phrase), JSON.parse(json)) ? phrase : json;
  } catch (error) {
    if (error instanceof Refusal) return json;
    throw error;
  }
}

function phraseOf(step: Step): string[] {
  if (step.do === 'filter') return ['filter', ruleText(step.keep)];
  if (step.do === 'make binary') return ['make', quoteWord(step.name), 'if', ruleText(step.rule)];
  const column = quoteWord(step.column);
  switch (step.do) {
    case 'take log': {
      const extras = [
        ...(step.base === 'e' ? [] : ['base', step.base]),
        ...(step.add === 0 ? [] : ['plus', String(step.add)]),
      ];
      return ['log', column, 'as', quoteWord(step.name), ...extras];
    }
    case 'merge levels':
      return ['merge', column, ...step.levels.map(quoteWord), 'into', quoteWord(step.into)];
    case 'order levels':
      return ['order', column, ...step.levels.map(quoteWord)];
    case 'set reference':
    case 'set event':
      return [step.do.replace('set ', ''), column, quoteWord(step.level)];
    case 'relabel': {
      const levels = (step.levelLabels ?? []).map(({ level, label }) => `${quoteWord(level)} = ${quoteWord(label)}`);
      return ['label', column, ...(step.label === undefined ? [] : ['as', quoteWord(step.label)]), ...levels];
    }
  }
}

function ruleText({ match, conditions }: Rule): string {
  const parts = conditions.map((condition) => {
    const column = quoteWord(condition.column);
    if ('values' in condition) return `${column} in ${condition.values.map(quoteWord).join(' ')}`;
    return 'value' in condition
      ? `${column} ${SIGNS[condition.is]} ${quoteWord(condition.value)}`
      : `${column} is ${condition.is}`;
  });
  return parts.join(match === 'all' ? ' and ' : ' or ');
}
