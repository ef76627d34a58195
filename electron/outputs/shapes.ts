import * as z from 'zod';
import { isPlainDrawing } from './plain-drawing';

export const TABLE_SHAPE = z
  .object({
    kind: z.literal('table'),
    title: z.string(),
    caption: z.string().optional(),
    columns: z.array(z.object({ heading: z.string(), group: z.string().optional(), align: z.enum(['left', 'right']) })),
    rows: z.array(z.array(z.string())),
    footnote: z.string().optional(),
  })
  .refine(({ columns, rows }) => rows.every((row) => row.length === columns.length));

export const CHART_SHAPE = z.strictObject({
  format: z.enum(['svg', 'png']),
  title: z.string(),
  caption: z.string(),
  svg: z.string().refine(isPlainDrawing),
});
