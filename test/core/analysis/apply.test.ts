import { describe, expect, it } from 'vitest';
import { applyModel, UnknownInputs } from '../../../core/analysis/apply';
import { portableModel } from '../../../core/analysis/apply-model';
import { rowsOfResult } from '../../../core/analysis/export-rows';
import { runAnalysis } from '../../../core/analysis/run';
import { METHODS } from '../../../core/methods/registry';
import { buildDataset, readSheet } from '../../../core/table/read';
import { expectClose } from '../../support/expect';
import { scenarioFor } from '../methods/common-scenario';
import { fileWith, refusalOf } from '../table/files';

const sheetOf = (text) => readSheet(fileWith(text));

function csvOf(columns, rows) {
  const cell = ({ values, levels }, row) => (Number.isNaN(values[row]) ? '' : (levels[values[row]] ?? values[row]));
  return [columns.map(({ name }) => name), ...rows.map((row) => columns.map((column) => cell(column, row)))].join('\n');
}

describe.each(METHODS.filter((method) => method.apply).map((method) => [method.id, method]))('%s', (_, method) => {
  it('gives its own row outputs for its own file, and for one row of it alone', async () => {
    const { dataset, plan, tolerance } = scenarioFor(method);
    // An imputer gives a model only when it is fitted for prediction.
    const purpose = method.options.purpose && { purpose: 'prediction' };
    const result = await runAnalysis(dataset, { ...plan, options: { ...plan.options, ...purpose } });
    const model = structuredClone(portableModel(result, dataset));
    const rows = [...Array(dataset.rowCount).keys()];
    const incomplete = rows.find((row) => dataset.columns.some(({ values }) => Number.isNaN(values[row])));
    for (const taken of [rows, [incomplete]]) {
      const { outputs } = applyModel(model, await sheetOf(csvOf(dataset.columns.toReversed(), taken)));
      expect(outputs.length).toBeGreaterThan(0);
      for (const { name, values, levels, missingCount } of outputs) {
        const own = result.rowOutputs.find((output) => output.name === name);
        expect({ name, levels, missingCount }).toEqual({ name, levels: own.levels, missingCount: 0 });
        expectClose(
          [...values],
          taken.map((row) => own.values[row]),
          tolerance,
        );
      }
    }
  });
});

// A balanced design whose residuals cancel, so least squares gives y = 1 + 2 dose + 10 [arm = b] + 100 [stage = 2].
const STUDY = [
  'y,dose,arm,stage',
  ...[0, 1, 2].flatMap((dose) =>
    ['a', 'b'].flatMap((arm, b) =>
      [1, 2].flatMap((stage) =>
        [-0.5, 0.5].map((e) => [1 + 2 * dose + 10 * b + 100 * (stage - 1) + e, dose, arm, stage].join()),
      ),
    ),
  ),
  ',1,only without outcome,1',
].join('\n');

async function fit(text = STUDY, doseType = 'continuous', dose = 'dose') {
  const raw = await sheetOf(text);
  const columns = [{ name: dose, type: doseType, missingCodes: ['lost'] }];
  const dataset = buildDataset(raw, { missingCodes: ['-99'], columns });
  const roles = { outcome: ['y'], predictors: [dose, 'arm', 'stage'] };
  return { raw, dataset, result: await runAnalysis(dataset, { method: 'complete-case', roles }) };
}

async function apply(text, settings = {}, doseType = undefined) {
  const { dataset, result } = await fit(STUDY, doseType);
  const applied = applyModel(portableModel(result, dataset), await sheetOf(text), settings);
  return { ...applied, predictions: [...applied.outputs[0].values] };
}

describe('a file of new patients', () => {
  it('is matched by name and by level text, though it shows only the second level', async () => {
    expectClose((await apply('stage,id,arm,dose\n2.0,007,b,1.5')).predictions, [114], 1e-9);
  });

  it("is read with the study's missing codes, and may have a column of gaps", async () => {
    const { predictions, rowsWithGaps, treatedAsMissing } = await apply('dose,arm,stage\n-99,a,1\nlost,b,1\n,a,2');
    // The predictors are uncorrelated, so a gap in dose stands at its mean, 1.
    expectClose(predictions, [3, 13, 103], 1e-9);
    expect({ rowsWithGaps, treatedAsMissing }).toEqual({ rowsWithGaps: 3, treatedAsMissing: [] });
  });

  const UNKNOWNS = 'Dose,arm,stage\n1,a,1\n1,c,1\n1,c,2';

  it('is refused for an absent column and a new level, each with its rows and remedy', async () => {
    const error = await apply(UNKNOWNS).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(UnknownInputs);
    expect(error.findings).toEqual([
      'The column "dose" is absent (3 rows). If "Dose" is the same, rename it in the file.',
      '"arm" has a level that the model never saw in 2 rows: "c" (data row 2). Recode it in the file as "a" or "b".',
    ]);
  });

  it('has them treated as missing on request, and keeps the cells', async () => {
    const { predictions, treatedAsMissing, table } = await apply(UNKNOWNS, { unknownAsMissing: true });
    expectClose(predictions, [3, 8, 108], 1e-9);
    expect(treatedAsMissing).toHaveLength(2);
    expect(table.columns.map(({ name }) => name)).toEqual(['Dose', 'arm', 'stage', '.prediction', '.filled']);
    expect(table.columns[1].cell(1)).toBe('c');
  });

  it('counts as new a level of the study file that the fit left out', async () => {
    await expect(apply('dose,arm,stage\n1,only without outcome,1')).rejects.toBeInstanceOf(UnknownInputs);
  });

  it.each([
    ['text among numbers', 'dose,arm,stage\n1,a,1\n<0.5,a,1', /"dose".*"<0.5" \(data row 2\)/, undefined],
    ['a fraction in a count', 'dose,arm,stage\n1.5,a,1', /"dose" as a count.*"1.5" \(data row 1\)/, 'count'],
    ["none of the model's columns", 'site,beds\nNorth,12', /none of the model's columns/, undefined],
  ])('is refused for %s, whatever is requested', async (_, text, message, doseType) => {
    await expect(apply(text, { unknownAsMissing: true }, doseType)).rejects.toMatchObject(refusalOf(message));
  });

  it('brings a warning for a value far outside the study, and for a row with nothing', async () => {
    const { warnings } = await apply('id,dose,arm,stage\n1,2.5,a,1\n2,999,a,1\n3,,,');
    expect(warnings).toEqual([
      expect.stringMatching(/"dose" is far outside .* 1 row \(data row 2\)/),
      expect.stringMatching(/Every column of the model is missing in 1 row/),
    ]);
  });
});

it("keeps a predictor called .prediction apart from the result's own", async () => {
  const { raw, dataset, result } = await fit(STUDY.replace('dose', '.prediction'), 'continuous', '.prediction');
  const cells = rowsOfResult(raw, dataset, result).columns.map(({ name, cell }) => [name, cell(0)]);
  expect(Object.fromEntries(cells)).toMatchObject({ '.prediction': 0, '.prediction_2': expect.closeTo(1, 9) });
});
