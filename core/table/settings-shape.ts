import * as z from 'zod';
import { COLUMN_TYPES } from './column';
import type { ColumnSettings, LayoutSettings, ReadSettings } from './dataset';
import type { Condition, Rule, Step } from './steps';

/** A shape for every field, optional ones too, so that a field added to the type cannot be forgotten here. */
type Fields<Type> = { [Key in keyof Required<Type>]: z.ZodType<Type[Key]> };

const text = z.string();
const texts = z.array(text);
const levelLabels = z.array(z.strictObject({ level: text, label: text }));

export const LAYOUT_SHAPE = z.strictObject({
  encoding: text.optional(),
  delimiter: text.optional(),
  headerRow: z.int().nonnegative().optional(),
  firstRow: z.int().positive().optional(),
  lastRow: z.int().positive().optional(),
  keepEmptyRows: z.boolean().optional(),
  keepRepeatedNames: z.boolean().optional(),
  padShortRows: z.boolean().optional(),
} satisfies Fields<LayoutSettings>);

const column = z.strictObject({
  name: text,
  type: z.enum(COLUMN_TYPES).optional(),
  missingCodes: texts.optional(),
  notApplicableCodes: texts.optional(),
  reasons: z.array(z.strictObject({ code: text, reason: text })).optional(),
  replacements: z.array(z.strictObject({ text, value: text })).optional(),
  decimalMark: z.enum(['point', 'comma']).optional(),
  dateOrder: z.enum(['dmy', 'mdy', 'ymd']).optional(),
  keepSpellings: z.boolean().optional(),
  label: text.optional(),
  levelLabels: levelLabels.optional(),
} satisfies Fields<ColumnSettings>);

const condition: z.ZodType<Condition> = z.union([
  z.strictObject({ column: text, is: z.enum(['=', '≠', '<', '≤', '>', '≥']), value: text }),
  z.strictObject({ column: text, is: z.literal('one of'), values: texts }),
  z.strictObject({ column: text, is: z.enum(['missing', 'observed']) }),
]);

const rule = z.strictObject({ match: z.enum(['all', 'any']), conditions: z.array(condition) } satisfies Fields<Rule>);

const step: z.ZodType<Step> = z.union([
  z.strictObject({ do: z.literal('filter'), keep: rule }),
  z.strictObject({ do: z.literal('make binary'), name: text, rule }),
  z.strictObject({
    do: z.literal('take log'),
    name: text,
    column: text,
    base: z.enum(['e', '2', '10']),
    add: z.number(),
  }),
  z.strictObject({ do: z.literal('merge levels'), column: text, levels: texts, into: text }),
  z.strictObject({ do: z.literal('order levels'), column: text, levels: texts }),
  z.strictObject({ do: z.enum(['set reference', 'set event']), column: text, level: text }),
  z.strictObject({
    do: z.literal('relabel'),
    column: text,
    label: text.optional(),
    levelLabels: levelLabels.optional(),
  }),
]);

/** Checks settings that come from outside the process. */
export const READ_SETTINGS_SHAPE: z.ZodType<ReadSettings> = z.strictObject({
  sheet: text.optional(),
  layout: LAYOUT_SHAPE.optional(),
  dictionary: z.strictObject({ fileName: text, text }).optional(),
  missingCodes: texts.optional(),
  columns: z.array(column).optional(),
  steps: z.array(step).optional(),
} satisfies Fields<ReadSettings>);
