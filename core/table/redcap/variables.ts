import { readChoices, type Choice, type Field } from './fields';

/** A column that an export may have: a field, one box of a checkbox field, or the status of a form. */
export interface Variable {
  /** Its heading in a raw export. */
  name: string;
  /** Its heading in a label export. */
  heading: string;
  label: string;
  field: Field;
  choices: Choice[];
  /** In a label export, what stands for each of `choices`. */
  choiceTexts: string[];
}

/** REDCap's own columns, as headed in a raw and in a label export. */
export const EVENT = ['redcap_event_name', 'Event Name'];
export const INSTRUMENT = ['redcap_repeat_instrument', 'Repeat Instrument'];
export const INSTANCE = ['redcap_repeat_instance', 'Repeat Instance'];
const ACCESS_GROUP = ['redcap_data_access_group', 'Data Access Group'];
const SURVEY = /^(?:redcap_survey_identifier|Survey Identifier|\w+_timestamp|Survey Timestamp(?: \(\d+\))?)$/;

/** The type given to a form's status, which is in no dictionary. */
export const STATUS = 'status';

export function isSystemColumn(name: string): boolean {
  return [EVENT, INSTRUMENT, INSTANCE, ACCESS_GROUP].some((names) => names.includes(name)) || SURVEY.test(name);
}

/** In the order in which REDCap exports them. A label that several share is followed by the variable's name. */
export function variablesOf(fields: readonly Field[]): Variable[] {
  const variables = fields.flatMap((field, index) => [
    ...fieldVariables(field),
    ...(fields[index + 1]?.form === field.form ? [] : [statusOf(field.form)]),
  ]);
  const uses = new Map<string, number>();
  for (const { label } of variables) uses.set(label, (uses.get(label) ?? 0) + 1);
  return variables.map((one) =>
    one.label && uses.get(one.label)! > 1 ? { ...one, label: `${one.label} [${one.name}]` } : one,
  );
}

/** Box -1 of "drugs" is exported as drugs____1. */
export function boxName(field: string, code: string): string {
  return `${field}___${code.toLowerCase().replace(/[^a-z\d]/g, '_')}`;
}

function fieldVariables(field: Field): Variable[] {
  const { name, label, type, choices } = field;
  if (type === 'descriptive') return [];
  if (type !== 'checkbox') {
    return [{ name, heading: label, label, field, choices, choiceTexts: choices.map((choice) => choice.label) }];
  }
  return choices.map((choice) => ({
    name: boxName(name, choice.code),
    heading: `${label} (choice=${choice.label})`,
    label: `${label || name}: ${choice.label}`,
    field,
    choices: readChoices('0, No | 1, Yes'),
    choiceTexts: ['Unchecked', 'Checked'],
  }));
}

function statusOf(form: string): Variable {
  const choices = readChoices('0, Incomplete | 1, Unverified | 2, Complete');
  const field = { name: `${form}_complete`, form, type: STATUS, label: '', choices, validation: '', logic: '' };
  return { ...fieldVariables(field)[0], heading: 'Complete?', label: `Status of the form ${form}` };
}
