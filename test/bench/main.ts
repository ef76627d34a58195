import { spawnSync } from 'node:child_process';
import { cpus } from 'node:os';
import { atDefaults } from './defaults';
import { emLinearSupport2, saemLogisticSimulated, saemLogisticSupport2 } from './joint-models';
import { miceLarge, micePbc, miceSupport2 } from './mice';
import { mnarClustering } from './mnar-clustering';
import { nimiwaeStep } from './neural';
import { openingPrecise, openingRegistry } from './opening';
import { optImputeKnn } from './opt-impute';
import { wholeProfile } from './profile';
import { richardsonSgd } from './richardson-sgd';
import { robustLassoZeroScaling, robustLassoZeroSimplex } from './robust-lasso-zero';
import { startUp } from './start-up';
import { WEIGHTING_BENCHMARKS } from './weighting';

/** `npm run bench -- WORD` runs those whose name holds WORD. */
const BENCHMARKS = {
  'start-up': startUp,
  'opening-registry': openingRegistry,
  'opening-precise': openingPrecise,
  profile: wholeProfile,
  'mice-pbc': micePbc,
  'mice-support2': miceSupport2,
  'mice-large': miceLarge,
  'richardson-sgd': richardsonSgd,
  'saem-logistic-simulated': saemLogisticSimulated,
  'saem-logistic-support2': saemLogisticSupport2,
  'em-linear': emLinearSupport2,
  'opt-impute': optImputeKnn,
  'nimiwae-step': nimiwaeStep,
  'mnar-clustering': mnarClustering,
  'robust-lasso-zero-simplex': robustLassoZeroSimplex,
  'robust-lasso-zero-scaling': robustLassoZeroScaling,
  ...WEIGHTING_BENCHMARKS,
  defaults: atDefaults,
};

const words = process.argv.slice(2);
if (words[0] === '--only') {
  await BENCHMARKS[words[1]](words[2]);
} else {
  console.info(
    `${cpus().length} cores of ${cpus()[0].model}, Node ${process.version}. A ratio is the peer's wall time over Lacuna's.`,
  );
  for (const name of Object.keys(BENCHMARKS)) {
    if (words.length > 0 && !words.some((word) => name.includes(word))) continue;
    console.info(`\n${name}`);
    const { status } = spawnSync(process.execPath, [process.argv[1], '--only', name], { stdio: 'inherit' });
    if (status !== 0) process.exitCode = 1;
  }
}
