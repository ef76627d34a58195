import { runAnalysis } from '../../core/analysis/run';
import { takeRows } from '../../core/table/column';
import { datasetFromColumns } from '../../core/table/dataset';
import { columnNamed } from '../support/columns';
import { drawEvent, rolesOf, simulateTable } from '../support/joint-designs';
import { readReferenceData, rolesOfFormula } from '../support/reference-data';
import { drawAutoregressive } from '../support/regression-design';
import { hasShared } from '../support/shared';
import { printMemory, printRatio, runPeer, timeWarm, withCsv } from './harness';

/**
 * Times a whole analysis, from its checks to its result, in two ways. "Fit" is the estimates, their full standard errors,
 * the complete-case comparison and every row's prediction: a little more than the peer does. "Defaults" adds the search
 * by BIC and, for the logistic model, cross-validation, neither of which the peer does.
 */
async function compare({ work, dataset, method, roles, fitOnly, script, peer, target }) {
  const plan = { method, roles };
  const { backend } = await runAnalysis(dataset, plan);
  const defaults = await timeWarm(() => runAnalysis(dataset, plan), 7);
  const fit = await timeWarm(() => runAnalysis(dataset, { ...plan, options: fitOnly }), 7);
  const peerSeconds = (await withCsv(dataset, (path) => runPeer(script, path)))?.seconds;
  printRatio({ work: `${work}, fit, on ${backend}`, seconds: fit, peer, peerSeconds, target });
  printRatio({ work: `${work}, defaults, on ${backend}`, seconds: defaults, peer, peerSeconds, target });

  const rows = Int32Array.from({ length: 10 * dataset.rowCount }, (_, row) => row % dataset.rowCount);
  await runAnalysis(datasetFromColumns(dataset.columns.map((column) => takeRows(column, rows))), plan);
  printMemory(`${work}, defaults, ten times the rows`, 2);
}

const LOGISTIC = { method: 'saem-logistic', fitOnly: { selection: 'never', folds: 0 } };

export async function saemLogisticSimulated() {
  const names = Array.from({ length: 8 }, (_, j) => `x${j + 1}`);
  const dataset = simulateTable({ rows: 2000, missing: 0.25, seed: 1, names, levels: { y: ['0', '1'] } }, (random) => {
    const x = drawAutoregressive(8, 0.5, random);
    return [
      drawEvent(
        x.reduce((eta, value, j) => eta + 0.6 * Math.cos(j) * value, -0.5),
        random,
      ),
      ...x,
    ];
  });
  const peer = { script: 'smcfcs.R', peer: 'R smcfcs, m = 20, pooled', target: 100 };
  await compare({ work: '2,000 x 8, 25% missing', dataset, roles: rolesOf(dataset), ...LOGISTIC, ...peer });
}

async function onSupport2(model, comparison) {
  if (!hasShared) return console.info('skipped: SUPPORT2 is absent');
  const { dataset: file, reference } = await readReferenceData('support2');
  const roles = rolesOfFormula(reference.models[model].formula);
  const dataset = datasetFromColumns([...roles.outcome, ...roles.predictors].map((name) => columnNamed(file, name)));
  await compare({ work: `SUPPORT2, ${model}`, dataset, roles, ...comparison });
}

export const saemLogisticSupport2 = () =>
  onSupport2('logistic', { ...LOGISTIC, script: 'mice-logistic.R', peer: 'R mice, m = 20, pooled', target: 10 });

export const emLinearSupport2 = () =>
  onSupport2('linear', {
    method: 'em-linear',
    fitOnly: { selection: 'never' },
    script: 'lavaan-fiml.R',
    peer: 'R lavaan, FIML',
    target: 5,
  });
