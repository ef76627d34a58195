import { messageOf } from '../../common/message-of';
import { partOf } from '../../common/progress';
import { collectProblems, refusal, Refusal, type Problem } from '../../common/refusal';
import type { AnyInputs, Method, RunContext } from '../../methods/method';
import { findMethod } from '../../methods/registry';
import type { Mechanism, Question } from '../../methods/vocabulary';
import type { Findings } from '../../models/findings';
import type { Column } from '../../table/column';
import { datasetFromColumns } from '../../table/dataset';
import { declaredIn } from '../enquiry';
import type { Job } from '../job';
import type { Plan, Trial } from '../plan';
import type { RunPlain } from '../procedures';
import { questionOf } from '../question';
import type { ResolvedPlan } from '../resolve';
import type { Contender, Design } from './design';
import { estimatorDesign } from './estimators';
import { describeContest } from './findings';
import { imputerDesign, sparedColumns } from './imputers';
import { checkedJob, lineUp } from './line-up';
import { buildPopulation, rowsToCopy } from './population';
import type { Scores } from './ranking';
import { REPLICATES } from './replicates';
import { selectorDesign } from './selectors';

const QUESTIONS_TRIED: Question[] = ['regression', 'survival', 'selection', 'imputation'];
/** The share of the progress bar that goes to building the design. */
const PREPARATION = 0.03;

/** What can be known before the run, beyond the checks of the plan's own method. */
export function checkTrial({ plan, inputs }: ResolvedPlan, { hiding = plan.mechanism, replicates }: Trial): Problem[] {
  const { fewest, most } = REPLICATES;
  if (replicates !== undefined && !(Number.isInteger(replicates) && replicates >= fewest && replicates <= most)) {
    return [refusal(`The number of replicates must be a whole number from ${fewest} to ${most}; got ${replicates}.`)];
  }
  const question = questionOf(plan);
  if (!QUESTIONS_TRIED.includes(question)) {
    return [
      refusal('Methods can be tried for a regression, survival, selection or imputation, where a truth can be set.'),
    ];
  }
  const { title, untried } = findMethod(plan.method);
  if (untried) return [refusal(`“${title}” cannot be tried. ${untried} Try methods from another result.`)];
  const patient = plan.roles.patient?.at(0);
  if (patient !== undefined && question !== 'imputation') {
    const message =
      `The trial draws each row’s outcome on its own, so it cannot judge methods on the repeated rows of "${patient}". ` +
      'Keep one row per patient and leave "Patient" empty, or compare methods instead.';
    return [refusal(message, patient)];
  }
  return collectProblems(() => {
    if (question === 'imputation') sparedColumns(inputs.columns.features as Column[], hiding);
    else rowsToCopy(inputs);
    return [];
  });
}

/** Runs every method that fits on the same replicates, in which the truth is known, and ranks them. */
export async function runTrial(job: Job, trial: Trial, context: RunContext, run: RunPlain): Promise<Findings> {
  const { random, progress, threads } = context;
  const { hiding: mechanism = job.plan.mechanism } = trial;
  const question = questionOf(job.plan);
  const { entrants, leftOut, isSlow } = lineUp(job.dataset!, job, question, mechanism, trial.includeSlow);
  progress(0, 'Building the replicates');
  const preparing = partOf((fraction) => progress(fraction, 'Building the replicates'), 0, PREPARATION);
  const design = await designFor(question, job.inputs, mechanism, {
    random: random.fork(),
    threads,
    progress: preparing,
    get backend() {
      return context.backend;
    },
  });
  const replicates =
    trial.replicates ?? (isSlow ? REPLICATES.fewest : affordableReplicates(design, entrants.length, question));
  const contenders = entrants.map(({ method }) => newContender(method.title, method.id));
  const yardstick = design.yardstick ? [newContender(design.yardstick)] : [];

  for (let index = 0; index < replicates; index++) {
    const stream = random.fork();
    const replicate = design.draw(stream);
    const dataset = datasetFromColumns(replicate.columns);
    const seed = stream.integer(2 ** 32);
    for (const [position, { method, plan }] of entrants.entries()) {
      const done = (index + position / entrants.length) / replicates;
      progress(PREPARATION + (1 - PREPARATION) * done, `Replicate ${index + 1} of ${replicates}`);
      const options = { ...plan.options, ...overrides(method, plan, design) };
      await attempt(contenders[position], async () =>
        replicate.score(await run(checkedJob(dataset, method, { ...plan, options, seed }))),
      );
    }
    if (replicate.yardstick) await attempt(yardstick[0], replicate.yardstick);
  }

  const findings = describeContest({
    design,
    mechanism,
    replicates,
    contenders: [...contenders, ...yardstick],
    leftOut,
  });
  const inapplicable = job.rowsRead - (job.applicability?.rows.length ?? job.rowsRead);
  const exclusions = [{ reason: 'a column not applicable', rows: inapplicable }, ...findings.exclusions];
  const shortened = entrants
    .filter(({ method, plan }) => 'm' in overrides(method, plan, design))
    .map(
      ({ method }) =>
        `${method.title} made only ${design.imputations} imputations per replicate, to save time. That adds a little to its error.`,
    );
  return {
    ...findings,
    adjustments: [...findings.adjustments, ...shortened],
    exclusions: exclusions.filter(({ rows }) => rows > 0),
  };
}

async function designFor(
  question: Question,
  inputs: AnyInputs,
  hiding: Mechanism,
  context: RunContext,
): Promise<Design> {
  if (question === 'imputation') {
    const { features, ...others } = inputs.columns;
    return imputerDesign(features as Column[], Object.values(others).flat(), hiding);
  }
  const population = await buildPopulation(inputs, context);
  return question === 'selection' ? selectorDesign(population, hiding) : estimatorDesign(population, hiding);
}

/** From the size of the work and never from the clock, so that a replay gives the same figures. */
function affordableReplicates({ replicateRows, width }: Design, methods: number, question: Question): number {
  const work = replicateRows * width ** 1.5 * methods * (question === 'selection' ? REPLICATES.selectionCost : 1);
  const affordable = 10 * Math.round(REPLICATES.budget / work / 10);
  return Math.min(Math.max(affordable, REPLICATES.fewest), REPLICATES.mostByDefault);
}

function overrides(method: Method, plan: Plan, { options, imputations }: Design): Design['options'] {
  const isAutomatic = method.options.m?.default === null && (plan.options?.m ?? null) === null;
  // The trial does the scoring, so an imputer need not score itself.
  return declaredIn(method.options, { score: false, ...options, ...(isAutomatic && { m: imputations }) });
}

function newContender(title: string, id?: string): Contender {
  return { id, title, card: [], failures: [], seconds: 0 };
}

/** A failure is a finding about the method, so it is counted and the trial goes on. */
async function attempt(contender: Contender, score: () => Scores | Promise<Scores>): Promise<void> {
  const start = performance.now();
  try {
    contender.card.push(await score());
  } catch (error) {
    contender.card.push(undefined);
    contender.failures.push(
      error instanceof Refusal ? error.message : `A fault of Lacuna's own (${messageOf(error)}).`,
    );
  }
  contender.seconds += (performance.now() - start) / 1000;
}
