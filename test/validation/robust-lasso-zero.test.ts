import { it } from 'vitest';
import { runAnalysis } from '../../core/analysis/run';
import { mean } from '../../core/compute/vector';
import { field } from '../support/expect';
import { signedRates, sparseDesign } from '../support/sparse-design';
import { checkFigure } from './figure';

const method = 'robust-lasso-zero';
const REPRODUCED = 'an independent implementation, on the design of Descloux and others (2022)';
const slopes = ({ estimates }) =>
  estimates.filter(({ column }) => column).map(({ term, estimate }) => [term, estimate]);

async function averageRates(replicates, ratesOf) {
  const rates = [];
  for (let seed = 1; seed <= replicates; seed++) rates.push(await ratesOf(seed));
  return { truePositive: mean(field(rates, 'truePositive')), falseDiscovery: mean(field(rates, 'falseDiscovery')) };
}

/** Many outcomes on one design and seed, so that the noise outcomes are solved once. */
function ratesOnDesign(design, options, outcome = {}) {
  return averageRates(100, async () => {
    const { dataset, truth } = design.withOutcome(outcome);
    return signedRates(slopes(await runAnalysis(dataset, design.plan(options))), truth);
  });
}

it("has the threshold, power and false discovery rate of the paper's design", async () => {
  const mcar = sparseDesign({ seed: 1000 });
  const { nullQuantile } = (await runAnalysis(mcar.withOutcome().dataset, mcar.plan({ nullDraws: 299 }))).statistics;
  checkFigure({
    method,
    what: 'null threshold, 20% MCAR',
    against: `${REPRODUCED}: 3.95`,
    obtained: nullQuantile,
    atLeast: 3.4,
    atMost: 4.6,
  });

  // As in that reproduction, the one threshold serves every replicate.
  const { truePositive, falseDiscovery } = await averageRates(100, async (seed) => {
    const design = sparseDesign({ mnar: true, seed });
    const { dataset, truth } = design.withOutcome();
    const { exhibits } = await runAnalysis(dataset, design.plan({ threshold: 0, confirm: false }, seed));
    const { columns, rows } = exhibits.find(({ title }) => title === 'Variables');
    const score = field(columns, 'heading').indexOf('Score');
    return signedRates(
      rows.map((row) => [row[0], row[score]]).filter(([, value]) => Math.abs(value) > nullQuantile),
      truth,
    );
  });
  const against = `${REPRODUCED}: 0.64 and 0.02`;
  checkFigure({
    method,
    what: 'TPR, 3 effects, 20% MNAR',
    against,
    obtained: truePositive,
    atLeast: 0.52,
    atMost: 0.76,
  });
  checkFigure({ method, what: 'FDR, 3 effects, 20% MNAR', against, obtained: falseDiscovery, atMost: 0.06 });
});

it.each(['simplex', 'admm-cosine', 'admm-gaussian'])(
  'selects from pure noise at the stated rate, by %s',
  async (solver) => {
    let alarms = 0;
    for (let seed = 1; seed <= 400; seed++) {
      const design = sparseDesign({ rows: 30, width: 10, missing: 0.1, seed });
      const plan = design.plan({ solver, dictionaries: 5, nullDraws: 19, iterations: 50, confirm: false }, 1000 + seed);
      alarms += Number((await runAnalysis(design.withOutcome({ effects: 0 }).dataset, plan)).selected.length > 0);
    }
    const what = `share of 400 noise outcomes with a selection, ${solver}`;
    checkFigure({
      method,
      what,
      against: 'exactly 0.05 by exchangeability',
      obtained: alarms / 400,
      atLeast: 0.02,
      atMost: 0.09,
    });
  },
);

it('needs the confirmation on correlated predictors, and is right with it', async () => {
  const design = sparseDesign({ rows: 300, width: 50, rho: 0.75, mnar: true, seed: 1 });
  const before = await ratesOnDesign(design, { confirm: false });
  const after = await ratesOnDesign(design, {});
  const against = 'an independent implementation: FDR 0.47 before, 0.01 after, 99% of effects kept';
  checkFigure({
    method,
    what: 'FDR before confirmation, n = 300 (a known failure)',
    against,
    obtained: before.falseDiscovery,
    atLeast: 0.3,
  });
  checkFigure({ method, what: 'FDR after confirmation', against, obtained: after.falseDiscovery, atMost: 0.05 });
  checkFigure({ method, what: 'TPR after confirmation', against, obtained: after.truePositive, atLeast: 0.95 });
});

it('has the power expected of cosine dictionaries', async () => {
  const design = sparseDesign({ rows: 400, width: 50, missing: 0.1, mnar: true, seed: 1 });
  const { truePositive } = await ratesOnDesign(design, { confirm: false, nullDraws: 199 }, { effects: 5, size: 0.15 });
  const against = 'an independent implementation: 0.73 with the DCT, 0.68 with Gaussian dictionaries';
  checkFigure({ method, what: 'TPR, five effects of 0.15, n = 400', against, obtained: truePositive, atLeast: 0.6 });
});
