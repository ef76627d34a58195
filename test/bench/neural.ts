import { Random } from '../../core/compute/random';
import { selectBackend } from '../../core/compute/select-backend';
import { openTensors } from '../../core/compute/tensors';
import { Nimiwae } from '../../core/methods/nimiwae/nimiwae';
import { EncodedTable, layoutOf } from '../../core/models/neural/layout';
import { Optimiser } from '../../core/models/neural/optimiser';
import { Parameters } from '../../core/models/neural/parameters';
import { Units } from '../../core/models/neural/units';
import { numberColumn } from '../support/columns';
import { printRatio, runPeer, timeWarm } from './harness';

const [BATCH, DRAWS, COLUMNS, LATENT, UNITS, STEPS] = [128, 20, 25, 6, 64, 40];

/** A whole step: batch, noise, bound, gradient, clipping and Adam. */
async function timeStep(backend, steps) {
  await openTensors(backend);
  const random = new Random(1);
  const cell = () => (random.uniform() < 0.3 ? NaN : random.normal());
  const columns = Array.from({ length: COLUMNS }, (_, index) =>
    numberColumn(`x${index}`, Array.from({ length: 1000 }, cell)),
  );
  const table = new EncodedTable(layoutOf(columns), columns);
  const parameters = new Parameters(random);
  const network = new Nimiwae(parameters, table, { widths: [UNITS], latent: LATENT, draws: DRAWS }, {});
  const rows = () => Int32Array.from({ length: BATCH }, () => random.integer(1000));
  const units = new Units(rows());
  const optimiser = new Optimiser(parameters, (noise) => network.objective(table.batch(units), noise), 0.005, random);
  const work = () => {
    for (let step = 0; step < steps; step++) {
      units.set(rows());
      optimiser.step();
    }
  };
  work();
  const before = process.cpuUsage();
  const seconds = (await timeWarm(work)) / steps;
  const { user, system } = process.cpuUsage(before);
  optimiser.dispose();
  return { seconds, cpuSeconds: (user + system) / 1e6 / (4 * steps) };
}

export async function nimiwaeStep() {
  const { backend } = selectBackend();
  if (backend.name !== 'tensorflow') return console.info('skipped, native TensorFlow is absent');
  const native = await timeStep(backend, STEPS);
  const torch = runPeer('nimiwae.py', BATCH, DRAWS, COLUMNS, LATENT, UNITS, STEPS);
  const wasm = await timeStep({ name: 'wasm' }, STEPS / 8);
  const work = `A step of ${BATCH} rows, ${DRAWS} draws, ${COLUMNS} columns`;
  printRatio({ work, seconds: native.seconds, peer: 'PyTorch', peerSeconds: torch?.seconds, target: 0.67 });
  printRatio({ work, seconds: native.seconds, peer: 'WebAssembly', peerSeconds: wasm.seconds, target: 1 });
  printRatio({
    work: 'Its processor time',
    seconds: native.cpuSeconds,
    peer: 'PyTorch',
    peerSeconds: torch?.cpuSeconds,
  });
  printRatio({
    work: 'Its processor time',
    seconds: native.cpuSeconds,
    peer: 'WebAssembly',
    peerSeconds: wasm.cpuSeconds,
  });
}
