import { expect } from 'vitest';
import { ignoreProgress } from '../../core/common/progress';
import { Random } from '../../core/compute/random';
import { tf } from '../../core/compute/tensors';
import { imputeNetwork } from '../../core/models/neural/impute';
import { fitNetwork } from '../../core/models/neural/network';
import { Optimiser } from '../../core/models/neural/optimiser';
import { completedColumn } from '../../core/table/filled-gaps';
import { expectClose } from './expect';
import { mixedColumns, slopeOverGradient, untrained } from './network';

function shortRun(columns, design) {
  const context = { random: new Random(1), progress: ignoreProgress };
  return imputeNetwork(fitNetwork(columns, design, { steps: 6, rate: 0.005 }, context), { draws: 20, m: 2 }, context);
}

/** What every `NetworkDesign` owes. Use as `it.each(NETWORK_CHECKS)('%s', (_, check) => check(design))`. */
export const NETWORK_CHECKS = Object.entries({
  'gives the same valid table for the same seed'(design) {
    const columns = mixedColumns();
    const { single, multiple } = shortRun(columns, design);
    expect(shortRun(columns, design).multiple).toEqual(multiple);
    for (const imputation of [single, ...multiple]) {
      for (const column of columns) {
        const { values, levels } = completedColumn(column, imputation);
        expect(values.every((value) => (levels.length > 0 ? value in levels : Number.isFinite(value)))).toBe(true);
      }
    }
  },

  'multiplies its imputations by 1000 when a column is'(design) {
    const [age, ...others] = mixedColumns();
    const fills = (unit) => {
      const { single } = shortRun([{ ...age, values: age.values.map((value) => value * unit) }, ...others], design);
      return single.find(({ name }) => name === 'age').fills.map((value) => value / unit);
    };
    const plain = fills(1);
    expectClose(fills(1000), plain, 1e-3, plain);
  },

  'keeps the number of tensors constant'(design) {
    const { parameters, network, batch } = untrained(mixedColumns(), design.build);
    const before = tf.memory().numTensors;
    const optimiser = new Optimiser(parameters, (noise) => network.objective(batch(), noise), 0.005, new Random(1));
    for (let step = 0; step < 4; step++) {
      optimiser.step();
      expect(tf.memory().numTensors).toBe(before);
    }
    optimiser.dispose();
  },

  'has the gradient that finite differences give'(design) {
    expectClose([slopeOverGradient(untrained(mixedColumns(), design.build))], [1], 1e-2);
  },
});
