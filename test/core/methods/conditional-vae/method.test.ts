import { describe, expect, it } from 'vitest';
import { runAnalysis } from '../../../../core/analysis/run';
import { completedColumn } from '../../../../core/table/filled-gaps';
import { columnNamed, numberColumn, withColumns } from '../../../support/columns';
import { longitudinalDesign } from '../../../support/longitudinal-design';
import { expectFilled } from '../common-imputation';

const { dataset, roles, patient, visit, columns, truth } = longitudinalDesign(1, 24);
const QUICK = { steps: 3, units: 4, latent: 2, inducing: 6, candidates: 10, score: false };

const run = (options = {}, table = dataset, chosen = roles) =>
  runAnalysis(table, { method: 'conditional-vae', roles: chosen, options: { ...QUICK, ...options }, seed: 1 });
const changed = ({ name, values, type }, change) => withColumns(dataset, numberColumn(name, values.map(change), type));

describe('the conditional autoencoder on repeated visits', () => {
  it('chooses the prior and the covariates, and keeps trajectories out of reports', async () => {
    const result = await run({ score: true });
    expectFilled(dataset, roles.features, result);
    expect(result.account).toMatch(/longitudinal/);
    expect(result.adjustments.join()).toMatch(/never change within a patient: "age" and "arm"/);
    const titled = (title) => result.exhibits.find((exhibit) => exhibit.title === title);
    expect(titled('Patient trajectories').patientLevel).toBe(true);
    expect(titled('Hide and recover').rows.map(([label]) => label)).toContain('With mean-filled covariates');
    expect(result.fitted).toBeUndefined();
  });

  it('gives a patient one value of a baseline covariate in each imputation', async () => {
    const result = await run({ tables: 'multiple', m: 2, refits: 2 });
    expectFilled(dataset, roles.features, result);
    const ages = result.imputations.map((imputation) => completedColumn(columns[0], imputation).values);
    for (const values of ages)
      expect(new Set([...values].map((age, row) => `${patient.values[row]} ${age}`)).size).toBe(24);
    expect(ages[0]).not.toEqual(ages[1]);
  });

  it('sets aside rows without a time, and leaves them as they were', async () => {
    const result = await run(
      {},
      changed(visit, (time, row) => (row < 5 ? NaN : time)),
    );
    expect(result.exclusions).toEqual([{ reason: 'time of visit missing', rows: 5 }]);
    for (const { name, values } of columns) {
      const filled = result.rowOutputs.find((output) => output.name === name).values;
      expect(filled.slice(0, 5)).toEqual(columnNamed(dataset, name).values.slice(0, 5));
      expect(filled.every((value, row) => row < 5 || value === values[row] || Number.isNaN(values[row]))).toBe(true);
      expect(filled.slice(5).every(Number.isFinite)).toBe(true);
    }
  });

  it('fits the regression prior, and keeps a model for prediction', async () => {
    const result = await run({ prior: 'regression', covariates: 'age,arm', purpose: 'prediction' });
    expectFilled(dataset, roles.features, result);
    expect(result.adjustments).toContain('The chosen prior makes no use of "id" and "time".');
    expect(result.fitted.inputs.map(({ name }) => name)).toEqual(['age', 'arm']);
  });

  it.each([
    ['one measurement alone', ['y1'], dataset],
    ['gaps in the covariates only', ['age', 'arm', 'y1'], withColumns(dataset, truth[2])],
  ])('takes %s', async (_, features, table) => {
    expectFilled(table, features, await run({}, table, { ...roles, features }));
  });

  it.each([
    [/"id" is missing in 1 row/, {}, changed(patient, (id, row) => (row === 0 ? NaN : id))],
    [/"id" has no patient with a second row/, {}, changed(patient, (_, row) => row)],
    [/"id" has a patient with \d+ rows/, {}, changed(patient, (id) => Number(id === 0))],
    [/"id" has 12 patients/, {}, changed(patient, (id) => id % 12)],
    [/"time" has fewer than two different times/, {}, changed(visit, () => 3)],
    [/needs the time of each row/, {}, dataset, { ...roles, visit: [] }],
    [/whose each row is/, { prior: 'longitudinal' }, dataset, { ...roles, patient: [] }],
    [/leaves no measurement/, { covariates: roles.features.join() }, dataset],
  ])('refuses with %s', async (message, options, table, chosen) => {
    await expect(run(options, table, chosen)).rejects.toThrow(message);
  });
});
