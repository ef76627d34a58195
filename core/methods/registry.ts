import { Refusal } from '../common/refusal';
import { listOf } from '../common/words';
import { avLr } from './av-lr/method';
import { abslope } from './abslope/method';
import { completeCase } from './complete-case/method';
import { conditionalVae } from './conditional-vae/method';
import { debiasedSgd } from './debiased-sgd/method';
import { elNonignorable } from './el-nonignorable/method';
import { emLinear } from './em-linear/method';
import type { Method, MethodDescription } from './method';
import { mice } from './mice/method';
import { missKnockoff } from './miss-knockoff/method';
import { mnarClustering } from './mnar-clustering/method';
import { mnarPpca } from './mnar-ppca/method';
import { multiplyRobust } from './multiply-robust/method';
import { multistage } from './multistage/method';
import { nimiwae } from './nimiwae/method';
import { optImpute } from './opt-impute/method';
import { partiallyLinear } from './partially-linear/method';
import { posteriorConsistency } from './posterior-consistency/method';
import { prime } from './prime/method';
import { psmvae } from './psmvae/method';
import { recalibratedWgan } from './recalibrated-wgan/method';
import { richardsonSgd } from './richardson-sgd/method';
import { robustLassoZero } from './robust-lasso-zero/method';
import { saemLogistic } from './saem-logistic/method';
import { scoreTests } from './score-tests/method';
import { singleIndexGee } from './single-index-gee/method';
import { vsae } from './vsae/method';
import { weightedEe } from './weighted-ee/method';

/** In order of preference: the first that fits a question is the one advised. */
export const METHODS: readonly Method[] = [
  mice,
  robustLassoZero,
  richardsonSgd,
  saemLogistic,
  emLinear,
  debiasedSgd,
  completeCase,
  multiplyRobust,
  weightedEe,
  elNonignorable,
  partiallyLinear,
  multistage,
  scoreTests,
  prime,
  singleIndexGee,
  mnarClustering,
  abslope,
  missKnockoff,
  optImpute,
  nimiwae,
  mnarPpca,
  avLr,
  posteriorConsistency,
  psmvae,
  vsae,
  conditionalVae,
  recalibratedWgan,
];

export function findMethod(id: string): Method {
  const method = METHODS.find((candidate) => candidate.id === id);
  if (method) return method;
  const known = METHODS.map((candidate) => candidate.id);
  throw new Refusal(`There is no method "${id}". Choose ${listOf(known, 'or', Infinity)}.`);
}

export function describeMethod(method: Method): MethodDescription {
  const { id, title, summary, citation, questions, standing, mechanisms, conditions, roles, options } = method;
  return { id, title, summary, citation, questions, standing, mechanisms, conditions, roles, options };
}

export function describeMethods(): MethodDescription[] {
  return METHODS.map(describeMethod);
}
