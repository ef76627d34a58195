import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { initWasm, Resvg } from '@resvg/resvg-wasm';
import { APP_FOLDER } from '../../electron/launch';

const LINUX_SIZES = [16, 32, 48, 64, 128, 256, 512];

/** Under the names that electron-builder looks for. It makes the .ico and the .icns from icon.png. */
export async function drawIcons(folder: string): Promise<void> {
  await initWasm(readFileSync(createRequire(import.meta.url).resolve('@resvg/resvg-wasm/index_bg.wasm')));
  const svg = readFileSync(join(APP_FOLDER, 'build', 'icons', 'icon.svg'), 'utf8');
  const draw = (size: number): Uint8Array => new Resvg(svg, { fitTo: { mode: 'width', value: size } }).render().asPng();
  mkdirSync(join(folder, 'icons'), { recursive: true });
  writeFileSync(join(folder, 'icon.png'), draw(1024));
  for (const size of LINUX_SIZES) writeFileSync(join(folder, 'icons', `${size}x${size}.png`), draw(size));
}
