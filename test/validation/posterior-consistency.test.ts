import { test } from 'vitest';
import { mean } from '../../core/compute/vector';
import { designG } from '../support/design-g';
import { imputeOnce } from '../support/network';
import { maskedPublicTable } from '../support/public-tables';
import { hasShared } from '../support/shared';
import { checkFigure } from './figure';

const method = 'posterior-consistency';

async function overFloor(seed, options) {
  const design = designG('mcar', seed);
  const { rowOutputs } = await imputeOnce(method, design.columns, { options, seed });
  return design.scoreColumns(rowOutputs).rmse / design.floor.rmse;
}

test('G-MCAR: close to the exact conditional mean', async () => {
  const obtained = mean([await overFloor(1), await overFloor(2), await overFloor(3)]);
  checkFigure({
    method,
    what: 'two-factor design, MCAR, RMSE ratio',
    against: 'the exact conditional mean',
    obtained,
    atMost: 1.05,
  });
});

test.skipIf(!hasShared)('red wine, 30% MCAR', async () => {
  const { columns, rmse } = maskedPublicTable('wine_red', ['quality'], 0.3, 1);
  const { rowOutputs } = await imputeOnce(method, columns);
  checkFigure({
    method,
    what: 'red wine, 30% MCAR, RMSE',
    against: 'an independent implementation: 0.103; filling by the mean: 0.135',
    obtained: rmse(rowOutputs),
    atMost: 0.112,
  });
});

test('G-MCAR: a flow on the set encoder is as close', async () => {
  const obtained = await overFloor(1, { base: 'flow', encoder: 'set', latent: 3, steps: 1000 });
  checkFigure({
    method,
    what: 'two-factor design, MCAR, set encoder and flow, RMSE ratio',
    against: 'the exact conditional mean',
    obtained,
    atMost: 1.05,
  });
});

test('G-SELF: the MNAR base removes most of the bias', async () => {
  const design = designG('self', 1);
  const { rowOutputs } = await imputeOnce(method, design.columns, {
    mechanism: 'mnar',
    options: { steps: 1000, units: 32, latent: 3 },
  });
  const obtained = design.scoreColumns(rowOutputs).bias;
  checkFigure({
    method,
    what: 'self-masked column, bias',
    against: 'the sample before masking',
    obtained,
    atLeast: -0.14,
    atMost: 0.14,
  });
});

test('G-MCAR: the first measurement is one that shares the target’s main factor', async () => {
  // x1 has correlation 0.73 with x2 to x4 and 0.48 with the rest: -log(1 - r^2) / 2 = 0.38 and 0.13 nats.
  const { exhibits } = await imputeOnce(method, designG('mcar', 1).columns, { options: { target: 'x1' } });
  const { rows } = exhibits.find(({ title }) => title === 'The first measurement');
  const obtained = rows.slice(0, 3).filter(({ label }) => ['x2', 'x3', 'x4'].includes(label)).length;
  checkFigure({
    method,
    what: 'most informative columns among the first three advised',
    against: 'the exact mutual information',
    obtained,
    atLeast: 3,
  });
});
