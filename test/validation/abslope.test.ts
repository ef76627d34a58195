import { test } from 'vitest';
import { selectionRates } from '../support/selection-design';
import { checkFigure } from './figure';

const method = 'abslope';
const against = 'simulation with known truth';
const rates = (variant, design, runs) => selectionRates({ method, options: { variant, folds: 0 } }, design, runs);
const REGISTRY = { rows: 1000, width: 15, effects: 5, strength: 10, rho: 0.5, missing: 0.3 };

test.each(['corrected', 'published', 'abslope'])('%s finds 10 of 100 in 100 rows', async (variant) => {
  const { power, fdr } = await rates(variant, {}, 100);
  checkFigure({ method, against, what: `${variant}, n = p = 100: power`, obtained: power, atLeast: 0.92 });
  checkFigure({ method, against, what: `${variant}, n = p = 100: FDR`, obtained: fdr, atMost: 0.11 });
});

test('the correction holds the rate on registry-shaped data', async () => {
  const { fdr, sigma } = await rates('corrected', REGISTRY, 100);
  checkFigure({ method, against, what: 'corrected, n = 1000: FDR', obtained: fdr, atMost: 0.1 });
  checkFigure({
    method,
    against,
    what: 'corrected, n = 1000: noise SD, truly 1',
    obtained: sigma,
    atLeast: 0.95,
    atMost: 1.05,
  });
});

test('the failures that the analyst is told of are real', async () => {
  const published = await rates('published', REGISTRY, 30);
  checkFigure({
    method,
    against,
    what: 'published, n = 1000: FDR (a known failure)',
    obtained: published.fdr,
    atLeast: 0.2,
  });
  const correlated = await rates('corrected', { rho: 0.9 }, 20);
  checkFigure({
    method,
    against,
    what: 'corrected, correlation 0.9: FDR (a known failure)',
    obtained: correlated.fdr,
    atLeast: 0.1,
  });
});
