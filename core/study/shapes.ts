import * as z from 'zod';
import { MECHANISMS, QUESTIONS, ROLES } from '../methods/vocabulary';
import { REPORT_SETTINGS_SHAPE } from '../report/settings-shape';
import { LAYOUT_SHAPE, READ_SETTINGS_SHAPE } from '../table/settings-shape';

/** What a study must look like to be opened. A result is held to the shape of all results, never to its method's. */

function keyOf<Key extends string>(vocabulary: Record<Key, unknown>): z.ZodEnum<{ [Name in Key]: Name }> {
  return z.enum(Object.keys(vocabulary) as Key[]);
}

const text = z.string();
const texts = z.array(text);
const count = z.int().nonnegative();
const roles = z.partialRecord(keyOf(ROLES), texts);
const options = z.record(text, z.union([text, z.number(), z.boolean(), z.null()]));

export const DRAFT_SHAPE = z.strictObject({
  question: keyOf(QUESTIONS),
  roles,
  mechanism: keyOf(MECHANISMS),
  method: text.optional(),
  levels: z.record(text, text),
  options: z.record(text, options),
  seed: z.number().optional(),
});

export const PROCEDURE_SHAPE = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('compare'), includeSlow: z.boolean().optional() }),
  z.strictObject({
    kind: z.literal('sensitivity'),
    column: text,
    term: text.optional(),
    from: z.number().optional(),
    to: z.number().optional(),
    within: z.strictObject({ column: text, level: text }).optional(),
  }),
  z.strictObject({
    kind: z.literal('trial'),
    hiding: keyOf(MECHANISMS).optional(),
    replicates: z.number().optional(),
    includeSlow: z.boolean().optional(),
  }),
]);

/** zod's own takes neither NaN nor an infinity. */
const figure = z.custom<number>((value) => typeof value === 'number');
const estimates = z.array(z.looseObject({ term: text, label: text, estimate: figure }));
const columns = z.array(z.looseObject({ name: text, type: text, values: z.instanceof(Float64Array), levels: texts }));
const filledGaps = z.looseObject({ name: text, rows: z.instanceof(Int32Array), fills: z.instanceof(Float64Array) });

export const RESULT_SHAPE = z.looseObject({
  plan: z.looseObject({
    method: text,
    mechanism: keyOf(MECHANISMS),
    roles,
    options,
    seed: count,
    procedure: z.looseObject({ kind: text }).optional(),
  }),
  method: z.looseObject({ id: text, title: text, questions: texts, options: z.record(text, z.looseObject({})) }),
  backend: text,
  version: text,
  rowsRead: count,
  rowsUsed: count,
  exclusions: z.array(z.looseObject({ reason: text, rows: count })),
  account: text,
  estimates,
  comparisons: z.array(z.looseObject({ label: text, estimates })),
  statistics: z.record(text, figure),
  exhibits: z.array(z.looseObject({ kind: text, title: text, caption: text })),
  details: z.array(z.looseObject({ label: text, value: text })),
  warnings: texts,
  adjustments: texts,
  notes: texts,
  rowOutputs: columns,
  imputations: z.array(z.array(filledGaps)).optional(),
  fitted: z.looseObject({ inputs: z.array(z.looseObject({ name: text, levels: texts })) }).optional(),
});

const part = z.strictObject({
  name: z.string().regex(/^[a-z0-9][a-z0-9-]*(\.[a-z0-9]+)?$/),
  bytes: count,
  sha256: text,
});

const provenance = z.strictObject({
  source: z.strictObject({
    fileName: text,
    sha256: text,
    byteCount: count,
    format: text,
    sheet: text.optional(),
    sheets: texts,
    layout: LAYOUT_SHAPE.optional(),
    credit: text.optional(),
  }),
  rowCount: count,
  rows: text,
  columns: z.array(
    z.strictObject({
      name: text,
      fingerprint: z.strictObject({ type: text, levels: text, gaps: text, values: text, event: text, labels: text }),
    }),
  ),
});

/** All that any release may rely on before it knows the format. */
export const HEADER_SHAPE = z.looseObject({
  kind: z.literal('Lacuna study'),
  format: z.int().positive(),
  writtenBy: text.max(40),
});

export const MANIFEST_SHAPE = z
  .strictObject({
    ...HEADER_SHAPE.shape,
    notice: text,
    savedAt: z.iso.datetime(),
    source: z.strictObject({ fileName: z.string().regex(/^[^/]+$/), credit: text.optional(), part }),
    settings: READ_SETTINGS_SHAPE,
    runs: z.array(
      z.strictObject({
        id: z.int().positive(),
        note: text.optional(),
        settings: READ_SETTINGS_SHAPE,
        provenance,
        result: part,
        arrays: part,
      }),
    ),
    lastRun: count,
    report: REPORT_SETTINGS_SHAPE,
    draft: DRAFT_SHAPE.optional(),
  })
  .refine(({ runs, lastRun }) => runs.every(({ id }, place) => id > (runs[place - 1]?.id ?? 0) && id <= lastRun), {
    path: ['runs'],
  });

export type Manifest = z.infer<typeof MANIFEST_SHAPE>;
export type PartEntry = z.infer<typeof part>;
