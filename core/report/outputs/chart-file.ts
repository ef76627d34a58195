import { embeddedFont } from '../font';
import { PALETTES } from '../palette';
import { escapeXml, legalXml } from './markup';
import { rasterise } from './png';

export interface DrawnChart {
  format: 'svg' | 'png';
  title: string;
  caption: string;
  /** In the light theme. */
  svg: string;
}

/** A chart as a file that looks the same on any computer: on white, with its font inside. */
export async function chartFile({ format, title, caption, svg }: DrawnChart): Promise<string | Uint8Array> {
  if (format === 'png') return (await rasterise(svg)).png;
  const additions =
    `<title>${escapeXml(title)}</title><desc>${escapeXml(caption)}</desc>` +
    `<style>svg { text-rendering: geometricPrecision; }\n${await embeddedFont(svg)}</style>` +
    `<rect width="100%" height="100%" fill="${PALETTES.light.background}"/>`;
  const whole = legalXml(svg).replace(/<svg\b[^>]*>/, (opening) => opening + additions);
  return `<?xml version="1.0" encoding="UTF-8"?>\n${whole}\n`;
}
