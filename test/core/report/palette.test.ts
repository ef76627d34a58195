import { expect, it } from 'vitest';
import { PALETTES } from '../../../core/report/palette';

// Relative luminance and contrast ratio as WCAG 2 defines them.
function luminance(colour) {
  const channels = colour.match(/\w\w/g).map((pair) => parseInt(pair, 16) / 255);
  const [red, green, blue] = channels.map((value) =>
    value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4,
  );
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

function contrast(...colours) {
  const [darker, lighter] = colours.map(luminance).sort((first, second) => first - second);
  return (lighter + 0.05) / (darker + 0.05);
}

it.each(Object.entries(PALETTES))('keeps text legible in the %s theme', (_, palette) => {
  const pairs = [
    ...['text', 'quietText', 'accent', 'missingText', 'warning'].flatMap((text) => [
      [text, 'background'],
      [text, 'surface'],
    ]),
    ['onAccent', 'accent'],
    ['missingText', 'missingTint'],
    ['warning', 'warningTint'],
  ];
  expect(pairs.filter(([text, ground]) => contrast(palette[text], palette[ground]) < 4.5)).toEqual([]);
});
