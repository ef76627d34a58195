import { it } from 'vitest';
import { dataDrivenPValue } from '../../core/methods/score-tests/data-driven';
import { CARS, runScoreTests, simulateScoreDesign, testPbc } from '../support/score-designs';
import { biasAndCoverage } from '../support/simulation';
import { checkFigure } from './figure';

const method = 'score-tests';
const REPLICATES = 1000;
const XZ = { predictors: ['x', 'z'] };

it('matches an independent calculation', async () => {
  const check = (what, obtained, expected, tolerance) =>
    checkFigure({ method, against: 'independent calculation', what, obtained, expected, tolerance });
  const cars = await runScoreTests(CARS, { predictors: ['wt', 'hp', 'qsec'] }, { tested: 'hp,qsec' });
  check('T, mtcars', cars.statistics['terms.statistic'], 5.748717, 1e-5);
  const { estimated, known, nullFit } = await testPbc();
  check('PBC, null fit, log cholesterol', nullFit.chol, 1.114332, 1e-4);
  check('PBC, T with estimated chances', estimated.statistics['terms.statistic'], 28.935566, 1e-4);
  check('PBC, T with the same chances as known', known.statistics['terms.statistic'], 28.459177, 1e-4);
  for (const [shapes, expected] of Object.entries({ 1: 1.841, 3: 3.114, 5: 3.593, 10: 4.005 })) {
    let [low, high] = [0, 10];
    while (high - low > 1e-4) {
      const middle = (low + high) / 2;
      [low, high] = dataDrivenPValue(middle, Number(shapes)) > 0.05 ? [middle, high] : [low, middle];
    }
    check(`5% point of the data-driven test: ${shapes} shapes`, low, expected, 0.005);
  }
});

/** The roles and options of each variant. `truth` lists the true regressors of being recorded. */
const VARIANTS = {
  'known chances': () => [{ probability: ['pi'] }, {}],
  logistic: (truth) => [{ auxiliary: ['v'] }, { propensityColumns: truth }],
  augmented: (truth) => [{ auxiliary: ['v'] }, { propensityColumns: truth, augmented: true }],
  shares: () => [{}, { propensity: 'shares' }],
  'complete cases': () => [{}, { propensityColumns: '' }],
  defaults: () => [{}, {}],
};

/** The percentage of replicates in which each of the named p-values is under 0.05. */
async function rejections(design, settings, variant, names) {
  const [roles, options] = VARIANTS[variant](design === 'C' || design === 'interaction' ? 'y,v' : 'v');
  const predictors = design === 'A' ? ['x'] : XZ.predictors;
  const counts = names.map(() => 0);
  for (let seed = 1; seed <= REPLICATES; seed++) {
    let dataset = simulateScoreDesign(design, { ...settings, seed });
    if (variant === 'complete cases') dataset = completeCasesOf(dataset);
    const { statistics } = await runScoreTests(
      dataset,
      { predictors, ...roles },
      { ...options, tested: predictors.at(-1) },
    );
    names.forEach((name, index) => (counts[index] += Number(statistics[name] < 0.05)));
  }
  return counts.map((count) => (100 * count) / REPLICATES);
}

function completeCasesOf(dataset) {
  const x = dataset.columns.find(({ name }) => name === 'x').values;
  const columns = dataset.columns.map((column) => ({
    ...column,
    values: column.values.filter((_, row) => !Number.isNaN(x[row])),
    missingCount: 0,
  }));
  return { ...dataset, columns, rowCount: columns[0].values.length };
}

const curvatureOf = (design) => `curvature.pValue:${design === 'A' ? 'x' : 'z'}`;
const checkSize = (what, obtained) =>
  checkFigure({ method, against: 'simulation of a true model, level 5%', what, obtained, atLeast: 3, atMost: 8 });

it.each(['A', 'C'])('keeps its level in design %s, where complete cases do not', async (design) => {
  for (const variant of ['known chances', 'logistic', 'shares']) {
    const [rate] = await rejections(design, {}, variant, [curvatureOf(design)]);
    checkSize(`Design ${design}, % rejected with ${variant}`, rate);
  }
  const [obtained] = await rejections(design, {}, 'complete cases', [curvatureOf(design)]);
  const what = `Design ${design}, % rejected by complete cases`;
  checkFigure({ method, against: 'simulation of a true model, level 5%', what, obtained, atLeast: 24 });
});

it.each([
  ['A', { c: 0.5 }, 'logistic', { [curvatureOf('A')]: 86.7 }],
  ['C', { c: 1 }, 'shares', { [curvatureOf('C')]: 69.0 }],
  ['B', { c: 0.5, rows: 300 }, 'augmented', { [curvatureOf('B')]: 40.6, 'curvature.dataDrivenPValue:z': 55.1 }],
])('has the power of an independent simulation in design %s', async (design, settings, variant, expected) => {
  const rates = await rejections(design, settings, variant, Object.keys(expected));
  Object.values(expected).forEach((percent, index) =>
    checkFigure({
      method,
      against: 'independent simulation, three errors of the difference',
      what: `Design ${design}, % power with ${variant}${index > 0 ? ', data-driven' : ''}`,
      obtained: rates[index],
      expected: percent,
      tolerance: 3 * Math.sqrt((2 * percent * (100 - percent)) / REPLICATES),
    }),
  );
});

it.each([
  ['Design B, augmented', 'B', { rows: 300 }, 'augmented', [curvatureOf('B')]],
  ['Numeric x, augmented', 'normal', {}, 'augmented', ['curvature.pValue:x']],
  ['Poisson, defaults', 'counts', {}, 'defaults', [curvatureOf('counts')]],
  ['A term, by cell shares', 'cells', {}, 'shares', ['terms.pValue']],
  ['The general test', 'interaction', {}, 'logistic', ['general.pValue']],
  ['Binned leave-one-out, 2,500 rows', 'C', { rows: 2500 }, 'shares', [curvatureOf('C')]],
])('keeps its level: %s', async (label, design, settings, variant, names) => {
  checkSize(`${label}, % rejected`, (await rejections(design, settings, variant, names))[0]);
});

it('has default intervals that cover', async () => {
  const { meanCoverage } = await biasAndCoverage([0, 0.8, 1], REPLICATES, async (seed) => {
    return (await runScoreTests(simulateScoreDesign('normal', { seed }), XZ, { tested: 'z', fitTests: false }))
      .estimates;
  });
  const what = 'Coverage of the coefficients, 500 rows';
  checkFigure({
    method,
    against: 'simulation with known truth',
    what,
    obtained: meanCoverage,
    atLeast: 0.93,
    atMost: 0.97,
  });
});
