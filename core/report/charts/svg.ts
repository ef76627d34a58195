import type { TopLevelSpec } from 'vega-lite';
import { textWidth } from './text';

interface TextMetrics {
  width(item: { fontSize?: number }, text: unknown): number;
}

/** Draws a chart without a canvas or a DOM. Vega is large, so it loads only here. */
export async function renderSvg(specification: TopLevelSpec): Promise<string> {
  const [vega, { compile }] = await Promise.all([import('vega'), import('vega-lite')]);
  // With no canvas to measure on, Vega takes every letter for 0.8 em: half as wide again as Inter's.
  const { textMetrics } = vega as unknown as { textMetrics: TextMetrics };
  textMetrics.width = (item, text) => textWidth(String(text ?? ''), item.fontSize);

  // Vega only logs an error and draws on, which would leave a chart silently incomplete.
  const errors: unknown[] = [];
  const logger = vega.logger(vega.Error, undefined, (_method, _level, [error]) => errors.push(error));
  const view = new vega.View(vega.parse(compile(specification).spec), { renderer: 'none', logger });
  try {
    const svg = await view.toSVG();
    if (errors.length > 0) throw new Error('a chart could not be drawn', { cause: errors[0] });
    return svg;
  } finally {
    view.finalize();
  }
}
