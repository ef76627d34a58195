import { z } from 'zod';
import { MECHANISMS, QUESTIONS, ROLES } from '../core/methods/vocabulary';
import { REPORT_SETTINGS_SHAPE } from '../core/report/settings';
import { LAYOUT_SHAPE, READ_SETTINGS_SHAPE } from '../core/table/settings-shape';
import type { Requests } from './bridge';
import { CHART_SHAPE, TABLE_SHAPE } from './outputs/shapes';

function keyOf<Key extends string>(vocabulary: Record<Key, unknown>): z.ZodEnum<{ [Name in Key]: Name }> {
  return z.enum(Object.keys(vocabulary) as Key[]);
}

const index = z.int().nonnegative();
const pageSize = index.max(1000);
const optionValue = z.union([z.string(), z.number(), z.boolean(), z.null()]);
const draft = z.strictObject({
  question: keyOf(QUESTIONS),
  roles: z.partialRecord(keyOf(ROLES), z.array(z.string())),
  mechanism: keyOf(MECHANISMS),
  method: z.string().optional(),
  levels: z.record(z.string(), z.string()),
  options: z.record(z.string(), z.record(z.string(), optionValue)),
  seed: z.number().optional(),
});

const procedure = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('compare') }),
  z.strictObject({
    kind: z.literal('sensitivity'),
    column: z.string(),
    term: z.string().optional(),
    from: z.number().optional(),
    to: z.number().optional(),
    within: z.strictObject({ column: z.string(), level: z.string() }).optional(),
  }),
  z.strictObject({ kind: z.literal('trial'), hiding: keyOf(MECHANISMS).optional(), replicates: z.number().optional() }),
]);

/** The shape of each request's input. The main process holds every message against these. */
export const REQUEST_SHAPES: { [Name in keyof Requests]: z.ZodType<Parameters<Requests[Name]>[0]> } = {
  start: z.undefined(),
  open: z.union([
    z.strictObject({ from: z.enum(['dialog', 'sample', 'handed']) }),
    z.strictObject({ from: z.literal('recent'), id: z.string() }),
    z.strictObject({ from: z.literal('refused'), settings: READ_SETTINGS_SHAPE }),
  ]),
  changeSettings: READ_SETTINGS_SHAPE,
  preview: z.strictObject({
    of: z.enum(['open', 'refused']),
    sheet: z.string().optional(),
    layout: LAYOUT_SHAPE.optional(),
  }),
  chooseDictionary: z.undefined(),
  findRow: z.int().positive(),
  cells: z.strictObject({ firstRow: index, rowCount: pageSize, firstColumn: index, columnCount: pageSize }),
  profileSection: z.strictObject({
    section: z.string(),
    columns: z.array(z.string()).optional(),
    by: z.string().optional(),
  }),
  evidence: z.undefined(),
  review: draft,
  run: draft,
  procedureChoices: index,
  runProcedure: z.strictObject({ run: index, procedure }),
  cancel: z.enum(['open', 'run', 'rows']),
  resultBlocks: index,
  removeRun: index,
  changeNote: z.strictObject({ run: index, text: z.string() }),
  changeReport: REPORT_SETTINGS_SHAPE,
  reportBlocks: z.array(index),
  exportReport: z.strictObject({ format: z.enum(['html', 'pdf', 'docx']), runs: z.array(index) }),
  showExport: z.enum(['open', 'folder']),
  rowBlocks: index,
  apply: z.strictObject({
    run: index,
    file: z.enum(['dialog', 'same']),
    sheet: z.string().optional(),
    unknownAsMissing: z.boolean(),
  }),
  forgetNewPatients: z.undefined(),
  exportRows: z.strictObject({ of: z.union([index, z.literal('new patients')]), format: z.enum(['csv', 'xlsx']) }),
  showRows: z.undefined(),
  copyText: z.string(),
  copyTable: TABLE_SHAPE,
  saveChart: CHART_SHAPE,
};
