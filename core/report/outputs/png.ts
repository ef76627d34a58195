import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { crc32 } from 'node:zlib';
import { initWasm, Resvg } from '@resvg/resvg-wasm';
import { PALETTES } from '../palette';
import { legalXml } from './markup';

/** What journals ask for. */
const DOTS_PER_INCH = 300;
const CSS_PIXELS_PER_INCH = 96;
const INCHES_PER_METRE = 39.3701;
/** The signature and the IHDR chunk. */
const PNG_HEADER_BYTES = 33;

/** The rasteriser cannot vary a font's weight, so it gets the two that charts use. */
const INTER = ['400Regular/Inter_400Regular.ttf', '600SemiBold/Inter_600SemiBold.ttf'];
const BEYOND_INTER = /[^\p{Script=Latin}\p{Script=Greek}\p{Script=Cyrillic}\P{L}µ]/u;
/** For other scripts, whichever of these the computer has. */
const SYSTEM_FONTS = [
  ...['arial.ttf', 'msyh.ttc', 'malgun.ttf', 'Nirmala.ttf', 'Nirmala.ttc', 'LeelawUI.ttf'].map(
    (name) => `${process.env.WINDIR ?? 'C:/Windows'}/Fonts/${name}`,
  ),
  '/System/Library/Fonts/Supplemental/Arial Unicode.ttf',
  '/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf',
  '/usr/share/fonts/opentype/noto/NotoSansCJK-Regular.ttc',
];

export interface Picture {
  png: Uint8Array;
  /** In CSS pixels. */
  width: number;
  height: number;
}

let started: Promise<Uint8Array[]> | undefined;

/** Gives the fonts. */
async function start(): Promise<Uint8Array[]> {
  const { resolve } = createRequire(import.meta.url);
  await initWasm(await readFile(resolve('@resvg/resvg-wasm/index_bg.wasm')));
  return Promise.all(INTER.map((file) => readFile(resolve(`@expo-google-fonts/inter/${file}`))));
}

async function systemFonts(): Promise<Uint8Array[]> {
  const files = await Promise.allSettled(SYSTEM_FONTS.map((path) => readFile(path)));
  return files.flatMap((file) => (file.status === 'fulfilled' ? [file.value] : []));
}

/** Draws an SVG chart on white, in WebAssembly, which needs no window and can reach no file. */
export async function rasterise(svg: string): Promise<Picture> {
  const fontBuffers = [...(await (started ??= start())), ...(BEYOND_INTER.test(svg) ? await systemFonts() : [])];
  const drawing = new Resvg(legalXml(svg), {
    font: { fontBuffers, defaultFontFamily: 'Inter', sansSerifFamily: 'Inter' },
    fitTo: { mode: 'zoom', value: DOTS_PER_INCH / CSS_PIXELS_PER_INCH },
    background: PALETTES.light.background,
  });
  try {
    const image = drawing.render();
    const png = withResolution(image.asPng());
    image.free();
    return { png, width: drawing.width, height: drawing.height };
  } finally {
    drawing.free();
  }
}

/** Adds a pHYs chunk, without which programs take the picture for 72 or 96 dots per inch. */
function withResolution(png: Uint8Array): Uint8Array {
  const dotsPerMetre = Math.round(DOTS_PER_INCH * INCHES_PER_METRE);
  const chunk = Buffer.alloc(21);
  chunk.writeUInt32BE(9, 0);
  chunk.write('pHYs', 4);
  chunk.writeUInt32BE(dotsPerMetre, 8);
  chunk.writeUInt32BE(dotsPerMetre, 12);
  chunk.writeUInt8(1, 16);
  chunk.writeUInt32BE(crc32(chunk.subarray(4, 17)), 17);
  return Buffer.concat([png.subarray(0, PNG_HEADER_BYTES), chunk, png.subarray(PNG_HEADER_BYTES)]);
}
