import { test } from 'vitest';
import { mean } from '../../core/compute/vector';
import { designG } from '../support/design-g';
import { imputeOnce } from '../support/network';
import { maskedPublicTable } from '../support/public-tables';
import { hasShared } from '../support/shared';
import { checkFigure } from './figure';

const method = 'psmvae';
const options = { restarts: 0 };

test('G-MCAR: close to the exact conditional mean', async () => {
  const ratios = [];
  for (const seed of [1, 2, 3]) {
    const design = designG('mcar', seed);
    const { rowOutputs } = await imputeOnce(method, design.columns, { mechanism: 'mcar', options, seed });
    ratios.push(design.scoreColumns(rowOutputs).rmse / design.floor.rmse);
  }
  checkFigure({
    method,
    what: 'two-factor design, MCAR, RMSE ratio',
    against: 'the exact conditional mean',
    obtained: mean(ratios),
    atMost: 1.1,
  });
});

test('G-SELF: variant (a) removes most of the bias, and its twin does not', async () => {
  const [biases, twinBiases] = [[], []];
  for (const seed of [1, 2, 3]) {
    const design = designG('self', seed);
    const { rowOutputs, exhibits } = await imputeOnce(method, design.columns, {
      options: { ...options, variant: 'selection' },
      seed,
    });
    biases.push(design.scoreColumns(rowOutputs).bias);
    twinBiases.push(
      exhibits.find(({ title }) => title === 'Under MNAR and under MAR').rows[0][2] - mean(design.truth[0].values),
    );
  }
  const against = 'the sample before masking';
  checkFigure({
    method,
    what: 'self-masked column, bias of the selection variant',
    against,
    obtained: mean(biases),
    atLeast: -0.2,
    atMost: 0.2,
  });
  checkFigure({
    method,
    what: 'self-masked column, bias under MAR, as a control',
    against,
    obtained: mean(twinBiases),
    atMost: -0.2,
  });
});

test.skipIf(!hasShared)('breast cancer, 80% MCAR', async () => {
  const { columns, rmse } = maskedPublicTable('breast_cancer_wisconsin', ['id', 'diagnosis'], 0.8, 1);
  const { rowOutputs } = await imputeOnce(method, columns, { mechanism: 'mcar', options });
  checkFigure({
    method,
    what: 'breast, 80% MCAR, RMSE',
    against: 'Ghalebikesabi and others (2021): 0.100; filling by the mean: 0.145',
    obtained: rmse(rowOutputs),
    atMost: 0.115,
  });
});
