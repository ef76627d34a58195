/** Made-up profiles and results. Their figures are inputs to the drawing, not statistics to be checked. */

export const AWKWARD_NAMES = [
  '<script>alert("x")</script>',
  '__proto__',
  'constructor',
  'a.b[0]',
  `it's "quoted" & \\ more`,
  '</style></svg><img src=x>',
  'Концентрация креатинина в сыворотке крови при поступлении в отделение интенсивной терапии',
  'W'.repeat(120),
];

/** The profile of a table in which `isMissing(row, column)` says where the gaps are. */
export function profileOf(rows, names, isMissing, more = {}) {
  const positions = names.map((_, position) => position);
  const gaps = Array.from({ length: rows }, (_, row) => positions.filter((column) => isMissing(row, column)));
  const tally = (keys) => [...keys.reduce((counts, key) => counts.set(key, (counts.get(key) ?? 0) + 1), new Map())];
  const missingIn = (lines) => {
    const counts = names.map(() => 0);
    for (const column of lines.flat()) counts[column]++;
    return counts;
  };
  const patterns = tally(gaps.map((line) => JSON.stringify(line))).sort((first, second) => second[1] - first[1]);
  return {
    rows,
    completeRows: gaps.filter((line) => line.length === 0).length,
    missingCells: gaps.flat().length,
    patternCount: patterns.length,
    columns: missingIn(gaps).map((missing, position) => ({ name: names[position], type: 'continuous', missing })),
    missingPerRow: tally(gaps.map((line) => line.length))
      .map(([missing, count]) => ({ missing, rows: count }))
      .sort((first, second) => first.missing - second.missing),
    matrix: Array.from({ length: Math.floor(rows / 10) }, (_, bin) => ({
      firstRow: 10 * bin + 1,
      lastRow: 10 * bin + 10,
      shares: missingIn(gaps.slice(10 * bin, 10 * bin + 10)).map((count) => count / 10),
    })),
    patterns: patterns.slice(0, 40).map(([key, count]) => ({ rows: count, missing: JSON.parse(key) })),
    warnings: [],
    ...more,
  };
}

export const numberedNames = (count) => Array.from({ length: count }, (_, index) => `measurement_${index + 1}`);

/** Later columns have more gaps. */
export const scattered = (row, column) =>
  (Math.abs(Math.sin(row * 12.9898 + column * 78.233)) * 43758) % 1 < (column % 7) / 20;

export function term(name, estimate, se, more = {}) {
  const interval =
    se === undefined ? {} : { se, lower: estimate - 1.96 * se, upper: estimate + 1.96 * se, pValue: 0.02 };
  return { term: name, label: name, column: name === '(Intercept)' ? undefined : name, estimate, ...interval, ...more };
}

export function resultOf(more = {}) {
  return {
    rowsRead: 420,
    rowsUsed: 400,
    exclusions: [{ reason: 'outcome missing', rows: 20 }],
    account: 'A logistic regression was fitted.',
    model: { name: 'Logistic regression', outcome: 'Died', effect: 'odds ratio' },
    estimates: [
      term('(Intercept)', -3, 0.5, { label: 'Intercept' }),
      term('Age', 0.05, 0.01, { standardDeviation: 10 }),
      term('Smoker', 0.7, 0.3),
    ],
    comparisons: [
      {
        label: 'Complete cases',
        rowsUsed: 250,
        estimates: [term('Smoker', 0.5, 0.4), term('Age', 0.04, 0.015, { standardDeviation: 20 })],
      },
    ],
    statistics: {},
    exhibits: [],
    details: [],
    warnings: [],
    adjustments: [],
    notes: [],
    rowOutputs: [],
    plan: { method: 'example', mechanism: 'mar', roles: { outcome: ['Died'] }, options: {}, seed: 7 },
    method: {
      id: 'example',
      title: 'Example',
      summary: 'A method.',
      citation: 'None',
      standing: 'established',
      options: {},
    },
    backend: 'cpu',
    version: '1.2.3',
    ...more,
  };
}

export function plotOf(panels, more = {}) {
  const points = (count, y) =>
    panels.flatMap((panel, index) =>
      Array.from({ length: count }, (_, x) => ({ x, panel, ...y(x, 1000 ** (1 - (index % 4))) })),
    );
  return {
    kind: 'plot',
    title: 'Curves',
    caption: 'Some curves.',
    x: { title: 'Visit', format: 'count' },
    y: { title: 'Coefficient' },
    series: [
      {
        name: 'Banded',
        mark: 'line',
        points: points(15, (x, unit) => ({ y: x * unit, lower: (x - 2) * unit, upper: (x + 2) * unit })),
      },
      { name: 'Dashed', mark: 'dashed line', points: points(15, (x, unit) => ({ y: -x * unit })) },
      {
        name: AWKWARD_NAMES[0],
        mark: 'points',
        points: points(2, (x, unit) => ({ y: 8 * unit, lower: 4 * unit, upper: 12 * unit })),
      },
    ],
    rules: [
      { axis: 'y', value: 0, label: 'No effect' },
      { axis: 'x', value: 14, label: 'Stopped here' },
    ],
    ...more,
  };
}
