import { Refusal } from '../common/refusal';
import { listOf } from '../common/words';
import type { RoleId } from './vocabulary';

/** `null` leaves the choice to the method. */
export type OptionValue = string | number | boolean | null;

interface Described {
  label: string;
  help: string;
  /** States an assumption, so the form shows it outside "Advanced". */
  prominent?: boolean;
}

export interface NumberOption<Default extends number | null = number | null> extends Described {
  kind: 'number' | 'integer';
  default: Default;
  min: number;
  max: number;
}

export interface ChoiceOption<Value extends string = string> extends Described {
  kind: 'choice';
  default: Value;
  choices: { value: Value; label: string }[];
}

export interface SwitchOption extends Described {
  kind: 'switch';
  default: boolean;
}

/** A level of the column in `role`. The form shows it beside that column. */
export interface LevelOption extends Described {
  kind: 'level';
  default: null;
  role: RoleId;
}

/** Some of the columns in `roles`. A plan holds them as text (`column-list.ts`); the method is given their names. */
export interface ColumnsOption extends Described {
  kind: 'columns';
  default: null;
  roles: RoleId[];
}

export type Option = NumberOption | ChoiceOption | SwitchOption | LevelOption | ColumnsOption;

export type ValueOf<Declared extends Option> =
  Declared extends NumberOption<infer Default>
    ? number | Default
    : Declared extends ChoiceOption<infer Value>
      ? Value
      : Declared extends SwitchOption
        ? boolean
        : Declared extends ColumnsOption
          ? string[] | null
          : string | null;

type Range<Default extends number | null> = Omit<NumberOption<Default>, 'kind'>;

export function numberOption<Default extends number | null>(option: Range<Default>): NumberOption<Default> {
  return { kind: 'number', ...option };
}

export function integerOption<Default extends number | null>(option: Range<Default>): NumberOption<Default> {
  return { kind: 'integer', ...option };
}

/** `choices` maps each value to its label. */
export function choiceOption<Value extends string>(
  option: Described & { choices: Record<Value, string>; default: NoInfer<Value> },
): ChoiceOption<Value> {
  const choices = (Object.keys(option.choices) as Value[]).map((value) => ({ value, label: option.choices[value] }));
  return { kind: 'choice', ...option, choices };
}

export function switchOption(option: Omit<SwitchOption, 'kind'>): SwitchOption {
  return { kind: 'switch', ...option };
}

export function levelOption(option: Described & { role: RoleId }): LevelOption {
  return { kind: 'level', default: null, ...option };
}

export function columnsOption(option: Described & { roles: RoleId[] }): ColumnsOption {
  return { kind: 'columns', default: null, ...option };
}

/** Checks a value from the form or, as text, from the command line. */
export function parseOption(name: string, option: Option, given: OptionValue | undefined): OptionValue {
  if (given === undefined || given === null) return option.default;
  const text = String(given);
  const refuse = (expected: string): never => {
    throw new Refusal(`${option.label} (option "${name}") must be ${expected}; got "${text}".`);
  };

  switch (option.kind) {
    case 'level':
    case 'columns':
      return text;
    case 'switch':
      return text === 'true' || text === 'false' ? text === 'true' : refuse('true or false');
    case 'choice': {
      const values = option.choices.map((choice) => choice.value);
      return values.includes(text) ? text : refuse(listOf(values, 'or', Infinity));
    }
    default: {
      if (text === 'auto' && option.default === null) return null;
      const value = text.trim() === '' ? NaN : Number(text);
      const whole = option.kind === 'integer';
      const valid = value >= option.min && value <= option.max && (!whole || Number.isInteger(value));
      return valid ? value : refuse(`a ${whole ? 'whole ' : ''}number from ${option.min} to ${option.max}`);
    }
  }
}
