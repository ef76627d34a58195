import { parentPort, workerData } from 'node:worker_threads';
import type { Plan } from '../../core/analysis/plan';
import { proceduresFor, type ProcedureChoice } from '../../core/analysis/procedures';
import type { Mechanism } from '../../core/methods/vocabulary';
import { profileDataset } from '../../core/profile/profile';
import type { Profile } from '../../core/profile/types';
import type { Block } from '../../core/report/document';
import { mechanismEvidence } from '../../core/report/evidence';
import { profileSection, type SectionRequest } from '../../core/report/profile-sections';
import type { Dataset } from '../../core/table/dataset';
import { toOutcome } from '../bridge-outcome';
import { checkerOf, reviewerOf } from './review';

/** What a side thread of the engine can do. Its data set never changes, so what it has found stays true. */

const dataset = workerData as Dataset;
let knownProfile: Profile | undefined;

function profile(): Profile {
  return (knownProfile ??= profileDataset(dataset));
}

const check = checkerOf(dataset);

const work = {
  profile,
  profileSection: (request: SectionRequest): Block[] => profileSection(dataset, request),
  evidence: (): Record<Mechanism, string> => mechanismEvidence(profile()),
  procedureChoices: (plan: Plan): ProcedureChoice[] => proceduresFor(dataset, plan),
  check,
  review: reviewerOf(dataset, check),
};

export type SideWork = typeof work;

parentPort?.on('message', async ({ name, input }: { name: keyof SideWork; input: never }) => {
  parentPort?.postMessage(await toOutcome(() => work[name](input)));
});
