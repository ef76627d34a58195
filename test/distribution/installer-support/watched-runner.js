// Starts the packaged runner, and notes what cannot be seen from the window. A run gives the same result when its
// workers fail to start, because the calling thread then takes every item.
import { writeFileSync } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { pathToFileURL } from 'node:url';
import threads from 'node:worker_threads';

const { RUNNER_PATH, RUNNER_NOTES } = process.env;
const notes = { outputsFromWorkers: 0, workerErrors: [], libraries: [] };

function save() {
  notes.libraries = process.report.getReport().sharedObjects.filter((path) => /tensorflow|tfjs/.test(path));
  writeFileSync(RUNNER_NOTES, JSON.stringify(notes));
}

const receive = threads.receiveMessageOnPort;
threads.receiveMessageOnPort = (port) => {
  const received = receive(port);
  if (received?.message.kind === 'output' && ++notes.outputsFromWorkers === 1) save();
  return received;
};
syncBuiltinESMExports();
process.on('worker', (worker) => worker.on('error', ({ message }) => notes.workerErrors.push(message) && save()));

await import(pathToFileURL(RUNNER_PATH).href);
