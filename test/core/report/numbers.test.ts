import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { formatCell, formatEstimate, formatPValue } from '../../../core/report/numbers';

// Expected texts are the inputs rounded by hand.
const shown = (effect, [estimate, lower, upper]) => {
  const { value, interval } = formatEstimate({ term: 'x', label: 'x', estimate, lower, upper }, effect);
  return interval ? `${value} (${interval})` : value;
};
const parse = (text) => Number(text.replaceAll(',', '').replaceAll('−', '-'));

describe('an estimate', () => {
  it.each([
    [[1.00042, 1.00011, 1.00073], '1.00042 (1.00011 to 1.00073)'],
    [[1.5234, 1.1049, 2.1004], '1.52 (1.10 to 2.10)'],
    [[1.2, 1.0004, 1.44], '1.20 (1.0004 to 1.44)'],
    [[0.0312, 0.00141, 0.6904], '0.031 (0.0014 to 0.690)'],
    [[21.37, 2.514, 181.6], '21.4 (2.51 to 182)'],
    [[3.2e8, 1.1e-9, 9.3e25], '3.2e8 (1.1e−9 to 9.3e25)'],
    [[1.00042], '1.00042'],
  ])('shows the ratio %j as %s', (ratios, text) => {
    expect(shown('odds ratio', ratios.map(Math.log))).toBe(text);
  });

  it.each([
    [[-1234.56, -1890.1, -579.02], '−1,235 (−1,890 to −579)'],
    [[0.000421, -0.00012, 0.000962], '0.00042 (−0.00012 to 0.00096)'],
    [[0.5, -0.0004, 1.0004], '0.50 (−0.0004 to 1.00)'],
    [[3.21e-9, 1.02e-9, 5.4e-9], '3.21e−9 (1.02e−9 to 5.40e−9)'],
    [[0.12345], '0.123'],
  ])('shows the difference %j as %s', (figures, text) => {
    expect(shown('difference', figures)).toBe(text);
  });

  it('keeps each limit on its own side of no association, and close to its value, in any units', () => {
    const z = fc.integer({ min: -6000, max: 6000 }).map((thousandths) => thousandths / 1000 + 0.0003);
    fc.assert(
      fc.property(z, fc.integer({ min: -80, max: 0 }), fc.boolean(), (score, tenths, ratio) => {
        const se = 10 ** (tenths / 10);
        const [estimate, lower, upper] = [score, score - 1.96, score + 1.96].map((value) => value * se);
        const { interval } = formatEstimate({ estimate, lower, upper }, ratio ? 'rate ratio' : 'difference');
        const read = interval.split(' to ').map((text) => (ratio ? Math.log(parse(text)) : parse(text)));
        expect(read.map(Math.sign)).toEqual([lower, upper].map(Math.sign));
        expect(Math.abs(read[0] - lower)).toBeLessThan(0.15 * se);
        expect(Math.abs(read[1] - upper)).toBeLessThan(0.15 * se);
      }),
      { seed: 1, numRuns: 1000 },
    );
  });
});

it.each([
  [0, '<0.001'],
  [0.0012, '0.001'],
  [0.0497, '<0.05'],
  [0.0503, '0.050'],
  [0.456, '0.46'],
  [1, '>0.99'],
])('shows the p-value %d as %s', (pValue, text) => {
  expect(formatPValue(pValue)).toBe(text);
});

it.each([
  [1.00042, 'number', '1.00042'],
  [-0.012345, 'number', '−0.0123'],
  [12345, 'count', '12,345'],
  [0.3206, 'percent', '32.1%'],
  [null, 'number', '–'],
  ['n/a', 'number', 'n/a'],
])('shows the cell %j of format %s as %s', (cell, format, text) => {
  expect(formatCell(cell, format)).toBe(text);
});
