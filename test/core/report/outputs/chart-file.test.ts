import { expect, it } from 'vitest';
import { chartFile } from '../../../../core/report/outputs/chart-file';
import { FONT_FAMILY } from '../../../../core/report/palette';

const chart = (text, weight = 400) => ({
  title: '</title><script>$&',
  caption: 'Caption.',
  svg:
    '<svg xmlns="http://www.w3.org/2000/svg" width="96" height="48">' +
    `<text y="20" font-family='${FONT_FAMILY}' font-weight="${weight}">${text}</text></svg>`,
});
const png = async (...words) => Buffer.from(await chartFile({ ...chart(...words), format: 'png' }));

it('draws an inch as 300 dots, and says so in the file', async () => {
  const file = await png('Age');
  expect([file.readUInt32BE(16), file.readUInt32BE(20)]).toEqual([300, 150]);
  // 11,811 dots a metre on both axes, with the checksum that Python's zlib.crc32 gives.
  expect(file.toString('hex', 33, 54)).toBe('000000097048597300002e2300002e230178a53f76');
});

it('draws letters and signs in both weights, not blanks or boxes', async () => {
  const files = await Promise.all([[''], ['A'], ['A', 600], ['Ж'], ['β'], ['≥'], ['≤']].map((words) => png(...words)));
  expect(new Set(files.map((file) => file.toString('base64'))).size).toBe(files.length);
});

it('embeds the font in an SVG, and keeps its title as text', async () => {
  const svg = await chartFile({ ...chart('Age'), format: 'svg' });
  expect(svg).toContain('src: url(data:font/woff2;base64,d09GM');
  expect(svg).toContain('<title>&#60;/title&#62;&#60;script&#62;$&#38;</title>');
});
