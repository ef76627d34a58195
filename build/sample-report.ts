import { runAnalysis } from '../core/analysis/run';
import { Refusal } from '../core/common/refusal';
import { profileDataset } from '../core/profile/profile';
import { readSample, SAMPLE } from '../core/table/sample';
import { writeReports } from '../electron/command/report';
import { printResult, withWorkers } from '../electron/command/run';
import { tell } from '../electron/command/terminal';

/** What `npm start` does where no window can open. */
export async function reportOnSample(sampleFolder: string, workerUrl: URL): Promise<void> {
  tell('There is no display, so the window cannot open. Analysing the sample and writing its report instead.\n');
  const dataset = await readSample(sampleFolder);
  const plan = { method: 'richardson-sgd', roles: SAMPLE.roles, options: SAMPLE.options };
  const result = await withWorkers((settings) => runAnalysis(dataset, plan, settings), workerUrl);
  printResult(result, dataset);
  tell('');

  const input = { dataset, profile: profileDataset(dataset), results: [result] };
  await writeReports({ paths: ['lacuna-sample-report.html'] }, input);
  await writeReports({ paths: ['lacuna-sample-report.pdf'] }, input).catch((error) => {
    if (!(error instanceof Refusal)) throw error;
    tell(`There is no PDF. ${error.message}`);
  });
}
