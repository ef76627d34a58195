import { expect, it } from 'vitest';
import { waldInference } from '../../../core/models/estimates';
import { poolRubin } from '../../../core/models/pooling/rubin';
import { nelsonAalen } from '../../../core/models/survival/risk-sets';
import { expectClose } from '../../support/expect';

// Expected values: mice 3.15.0 pool.scalar.
it.each([
  [21, [5.64066, 2.28370838191, 8.991624926, 0.460275121928, 0.553329915692, 0.0355959854578, 0.47381913321]],
  [Infinity, [5.64066, 2.28370838191, 32.2391416541, 0.389003349824, 0.553329915692, 0.0189884756524, 0.990251144779]],
])("pools a worked case by Rubin's rules with %d complete-data df", (completeDf, expected) => {
  const pooled = poolRubin(
    [6.1654, 3.4606, 6.5404, 6.0029, 6.034],
    [2.0941, 4.1716, 4.2641, 2.7701, 3.5915],
    completeDf,
  );
  const { estimate, se, df, fmi, monteCarloError } = pooled;
  const { pValue, lower } = waldInference(estimate, se, df);
  expectClose([estimate, se, df, fmi, monteCarloError, pValue, lower], expected, 1e-9);
});

it('has the observed-data df when the imputations agree', () => {
  expect(poolRubin([1, 1, 1], [2, 2, 2], 50).df).toBeCloseTo((50 * 51) / 53, 12);
  expect(poolRubin([1, 1, 1], [2, 2, 2], Infinity)).toMatchObject({ df: Infinity, fmi: 0 });
});

it('sums the Nelson-Aalen hazard as by hand, with ties and censoring', () => {
  const hazards = nelsonAalen(Float64Array.of(3, 1, 2, 2, 2, 5), Float64Array.of(0, 1, 1, 1, 0, 1));
  const second = 1 / 6 + 2 / 5;
  expectClose(hazards, [second, 1 / 6, second, second, second, second + 1], 1e-15);
});
