import { test } from 'vitest';
import { selectionRates } from '../support/selection-design';
import { checkFigure } from './figure';

const method = 'miss-knockoff';
const against = 'simulation with known truth';
const rates = (options, design, runs) =>
  selectionRates(
    { method, mechanism: 'mcar', options: { likelihood: false, ranks: 'never', ...options } },
    { rho: 0.5, ...design },
    runs,
  );
const LONG = { rows: 2000, width: 40, effects: 12, strength: 6, missing: 0.3 };

test("the paper's design", async () => {
  const { power, fdr } = await rates({}, { effects: 20 }, 100);
  checkFigure({ method, against, what: 'n = p = 100: power', obtained: power, atLeast: 0.45 });
  checkFigure({ method, against, what: 'n = p = 100: FDR', obtained: fdr, atMost: 0.06 });
});

test('where nothing matters, little is selected', async () => {
  const { any } = await rates({}, { effects: 0 }, 100);
  checkFigure({ method, against, what: 'no effects: share of runs that select', obtained: any, atMost: 0.1 });
});

test('drawing with the outcome holds the rate in a long table', async () => {
  const { power, fdr } = await rates({ filling: 'outcome-aware', draws: 5 }, LONG, 50);
  checkFigure({ method, against, what: 'outcome-aware, n = 2000: power', obtained: power, atLeast: 0.95 });
  checkFigure({ method, against, what: 'outcome-aware, n = 2000: FDR', obtained: fdr, atMost: 0.13 });
});

test('the published method does not, as the analyst is told', async () => {
  const { fdr } = await rates({ draws: 5 }, LONG, 20);
  checkFigure({ method, against, what: 'published, n = 2000: FDR (a known failure)', obtained: fdr, atLeast: 0.2 });
});
