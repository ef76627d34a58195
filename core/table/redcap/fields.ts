import { Refusal } from '../../common/refusal';
import type { ReadSettings } from '../dataset';
import { FieldCursor } from '../text/field-cursor';

export type DictionaryFile = NonNullable<ReadSettings['dictionary']>;

export interface Choice {
  code: string;
  label: string;
}

/** One row of a REDCap data dictionary. */
export interface Field {
  name: string;
  form: string;
  /** text, notes, radio, dropdown, checkbox, yesno, truefalse, calc, slider, file, sql or descriptive. */
  type: string;
  label: string;
  choices: Choice[];
  validation: string;
  /** The field is shown only where this holds; empty for always. */
  logic: string;
}

/** As headed in a downloaded dictionary, or in one from the API, keeping only the letters. */
const HEADINGS = {
  name: /^(?:variable)?fieldname$/,
  form: /^formname$/,
  type: /^fieldtype$/,
  label: /^fieldlabel$/,
  choices: /^(?:select)?choices/,
  validation: /^textvalidationtype/,
  logic: /^branchinglogic/,
};
const FIXED_CHOICES = new Map([
  ['yesno', '0, No | 1, Yes'],
  ['truefalse', '0, False | 1, True'],
]);
const ENTITIES = new Map(Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', nbsp: ' ', '#39': "'", '#039': "'" }));
/** Named one by one, since a label may well say "<b and >a". */
const MARKUP =
  /<\/?(?:a|b|i|u|p|br|hr|div|span|font|em|strong|su[bp]|h\d|center|[uo]l|li|t[dhr]|table|tbody|img)(?:\s+[\w-]+=[^<>]*)?\s*\/?>/gi;

export function isDictionaryHeader(names: readonly string[]): boolean {
  return Object.values(HEADINGS).every((heading) => positionOf(names, heading) >= 0);
}

export function readFields({ fileName, text }: DictionaryFile): Field[] {
  const bytes = Buffer.from(text.replace(/^\ufeff/, ''));
  // A dictionary that has been through Excel may have any of these between its cells.
  const delimiter = /^[^,;\t]*(.)/.exec(text)?.[1] ?? ',';
  const cursor = new FieldCursor(bytes, delimiter.charCodeAt(0));
  const records = cursor.readRecords(Infinity).filter((record) => record.join('') !== '');
  const [header = [], ...rows] = records;
  if (!isDictionaryHeader(header)) {
    throw new Refusal(
      `${fileName} is not a REDCap data dictionary, which starts with the heading "Variable / Field Name". ` +
        'Download it as CSV from the Data Dictionary page of the project.',
    );
  }

  const positions = Object.values(HEADINGS).map((heading) => positionOf(header, heading));
  const isCut = cursor.openQuote !== undefined || rows.some((row) => row.length <= Math.max(...positions));
  if (rows.length === 0 || isCut) {
    throw new Refusal(`The dictionary ${fileName} is damaged or was cut short. Download it again from REDCap.`);
  }
  return rows.map((row) => {
    const [name, form, type, label, choices, validation, logic] = positions.map((position) => row[position]);
    const listed = ['radio', 'dropdown', 'checkbox'].includes(type) ? choices : (FIXED_CHOICES.get(type) ?? '');
    return { name, form, type, label: plainText(label), choices: readChoices(listed), validation, logic };
  });
}

function positionOf(names: readonly string[], heading: RegExp): number {
  return names.findIndex((name) => heading.test(name.toLowerCase().replace(/[^a-z]/g, '')));
}

/** "1, Mild | 2, Severe, or worse". */
export function readChoices(text: string): Choice[] {
  return text
    .split(/\||\n/)
    .filter((item) => item.trim() !== '')
    .map((item) => {
      const [code, ...label] = item.split(',');
      return { code: code.trim(), label: plainText(label.join(',')) || code.trim() };
    });
}

/** A label without the HTML that styles it on the form. */
export function plainText(label: string): string {
  return label
    .replace(MARKUP, (tag) => (/^<\/?(?:br|p|div|li|t[dh]|h\d)\b/i.test(tag) ? ' ' : ''))
    .replace(/&(#?\w+);/g, (whole, name: string) => ENTITIES.get(name) ?? whole)
    .replace(/\s+/g, ' ')
    .trim();
}
