import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';

const PACKAGE = '@fontsource-variable/inter';

/** `@font-face` rules that embed those subsets of Inter (Latin, Greek, Cyrillic...) that `text` draws on. */
export async function embeddedFont(text: string): Promise<string> {
  const { resolve } = createRequire(import.meta.url);
  const subsets = JSON.parse(await readFile(resolve(`${PACKAGE}/unicode.json`), 'utf8')) as Record<string, string>;
  const rules = Object.entries(subsets)
    .filter(([, ranges]) => characterClass(ranges).test(text))
    .map(async ([subset, ranges]) => {
      const data = await readFile(resolve(`${PACKAGE}/files/inter-${subset}-wght-normal.woff2`), 'base64');
      return (
        `@font-face { font-family: "Inter Variable"; font-weight: 100 900; unicode-range: ${ranges}; ` +
        `src: url(data:font/woff2;base64,${data}) format("woff2"); }`
      );
    });
  return (await Promise.all(rules)).join('\n');
}

/** From CSS's "U+0000-00FF,U+0131". */
function characterClass(ranges: string): RegExp {
  return new RegExp(`[${ranges.replace(/(?:U\+)?([0-9A-F]+),?/gi, '\\u{$1}')}]`, 'u');
}
