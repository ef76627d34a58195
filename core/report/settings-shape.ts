import * as z from 'zod';
import { LARGEST_THRESHOLD, REPORT_FIELDS, REPORT_SECTIONS, type ReportSettings } from './settings';

/** Checks settings that come from outside the process. */
export const REPORT_SETTINGS_SHAPE: z.ZodType<ReportSettings> = z.strictObject({
  title: z.string(),
  sections: z.array(z.enum(REPORT_SECTIONS.map(({ id }) => id))),
  hideCountsUnder: z.int().min(0).max(LARGEST_THRESHOLD),
  groupBy: z.string().optional(),
  primary: z.int().optional(),
  leftOut: z.array(z.int()).optional(),
  timings: z.array(z.strictObject({ analysis: z.int(), timing: z.enum(['planned', 'later']) })),
  fields: z.partialRecord(z.enum(REPORT_FIELDS.map(({ id }) => id)), z.string()),
  notes: z.string(),
});
