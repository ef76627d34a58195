import * as z from 'zod';
import { REPORT_SETTINGS_SHAPE } from '../core/report/settings-shape';
import { DRAFT_SHAPE, PROCEDURE_SHAPE } from '../core/study/shapes';
import { LAYOUT_SHAPE, READ_SETTINGS_SHAPE } from '../core/table/settings-shape';
import type { Requests } from './bridge';
import { CHART_SHAPE, TABLE_SHAPE } from './outputs/shapes';

const index = z.int().nonnegative();
const pageSize = index.max(1000);

/** The shape of each request's input. The main process holds every message against these. */
export const REQUEST_SHAPES: { [Name in keyof Requests]: z.ZodType<Parameters<Requests[Name]>[0]> } = {
  start: z.undefined(),
  open: z.union([
    z.strictObject({ from: z.enum(['dialog', 'sample', 'handed']) }),
    z.strictObject({ from: z.enum(['recent', 'autosave']), id: z.string() }),
    z.strictObject({ from: z.literal('refused'), settings: READ_SETTINGS_SHAPE }),
  ]),
  save: z.enum(['save', 'save as']),
  discardAutosave: z.string(),
  replaceData: z.undefined(),
  changeDraft: DRAFT_SHAPE,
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
  review: DRAFT_SHAPE,
  run: DRAFT_SHAPE,
  procedureChoices: index,
  runProcedure: z.strictObject({ run: index, procedure: PROCEDURE_SHAPE }),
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
