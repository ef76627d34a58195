import { runAnalysis } from '../../core/analysis/run';
import { readReferenceData, rolesOfFormula } from './reference-data';

/**
 * Runs each model of a reference file as R's mice did, and gives each estimate's and standard error's distance from R's
 * as a share of the tolerance in shared/reference/README.md.
 */
export async function distancesFromMice(name, m) {
  const { dataset, reference } = await readReferenceData(name);
  const distances = [];
  for (const [family, model] of Object.entries(reference.models)) {
    for (const [key, continuous] of Object.entries({ mice_default: 'pmm', mice_norm: 'norm' })) {
      const expected = model[key];
      if (!expected) continue;
      const options = { m, continuous, iterations: expected.maxit, ...(family !== 'cox' && { family }) };
      const roles = rolesOfFormula(model.formula);
      const inModel = [...Object.values(roles).flat(), 'nelson_aalen'];
      const auxiliary = expected.imputation_columns.filter((column) => !inModel.includes(column));
      const result = await runAnalysis(dataset, { method: 'mice', roles: { ...roles, auxiliary }, options });
      const { rowsUsed, estimates, statistics } = result;
      const shape = [rowsUsed, statistics.completeDataDf, estimates.length];
      if (shape.join() !== [expected.rows_used, expected.complete_data_df, expected.coefficients.length].join()) {
        throw new Error(`${name} ${family}: rows, df and terms are ${shape}`);
      }
      expected.coefficients.forEach(({ term, estimate, se, between, mc_estimate, mc_se }, k) => {
        if (estimates[k].term.replace('=', '') !== term.replace('=', ''))
          throw new Error(`${estimates[k].term} is not ${term}`);
        const tolerance = {
          estimate: 4 * Math.sqrt(between / m + mc_estimate ** 2),
          se: 4 * mc_se * Math.sqrt(1 + expected.m / m),
        };
        distances.push({
          what: `${name} ${family} ${continuous} ${term}`,
          estimate: Math.abs(estimates[k].estimate - estimate) / tolerance.estimate,
          se: Math.abs(estimates[k].se - se) / tolerance.se,
          obtained: estimates[k],
          expected: { estimate, se },
          tolerance,
        });
      });
    }
  }
  return distances;
}
