import { partOf, type Progress } from '../../common/progress';
import { Refusal, refusal, type Problem } from '../../common/refusal';
import { countOf, listOf } from '../../common/words';
import type { Question } from '../../methods/vocabulary';
import { FAMILIES } from '../../models/family';
import type { Comparison, Findings } from '../../models/findings';
import type { Dataset } from '../../table/dataset';
import { checkPlan } from '../check';
import { factsOf } from '../enquiry';
import { prepareJob, type Job } from '../job';
import type { Compare, FullPlan, Plan } from '../plan';
import type { RunPlain } from '../procedures';
import { questionOf } from '../question';
import { describeIgnoredPatient, ignoredPatient } from '../repeated-rows';
import { candidatesFor, nameMechanisms, plansOf, type Candidate } from './candidates';
import { contrastCoefficients } from './coefficients';
import { contrastFills } from './fills';
import type { Contrast, Fit } from './fit';
import { contrastPartitions } from './partitions';
import { contrastSelections } from './selections';
import { cautionTable, fitTable, refusalTable } from './tables';

/** A comparison needs two fits. The checks stop as soon as two are found. */
export function checkComparison(dataset: Dataset, plan: FullPlan): Problem[] {
  const question = questionOf(plan);
  const fitting: Candidate[] = [];
  const reasons = new Set<string>();
  for (const candidate of candidatesFor(question, plan)) {
    const refusals = plansOf(candidate, question, plan).map((one) =>
      checkPlan(dataset, one).find(({ severity }) => severity === 'refusal'),
    );
    if (refusals.includes(undefined)) fitting.push(candidate);
    else reasons.add(`${candidate.method.title}: ${refusals[0]?.message}`);
    if (fitting.length === 2) return [];
  }
  const which = fitting.length === 1 ? `Only ${fitting[0].label} fits` : 'No method fits';
  return [
    refusal(
      [`${which} this question and these columns, so there is nothing to compare.`, ...[...reasons].slice(0, 2)].join(
        ' ',
      ),
    ),
  ];
}

export async function runComparison(
  dataset: Dataset,
  plan: FullPlan,
  { includeSlow = false }: Compare,
  run: RunPlain,
  progress: Progress,
): Promise<Findings> {
  const question = questionOf(plan);
  const facts = factsOf(dataset, { ...plan, question });
  const candidates = candidatesFor(question, plan);
  const fits: Fit[] = [];
  const refused: Comparison[] = [];
  const slow: Candidate[] = [];
  for (const [index, candidate] of candidates.entries()) {
    const part = partOf(progress, index / candidates.length, (index + 1) / candidates.length);
    part(0, candidate.label);
    try {
      const job = firstJob(dataset, plansOf(candidate, question, plan, familyOf(fits.at(0))));
      if (!includeSlow && !candidate.own && candidate.method.isSlow?.({ ...facts, mechanism: job.plan.mechanism }))
        slow.push(candidate);
      else fits.push({ ...candidate, result: await run(job, (fraction) => part(fraction, candidate.label)) });
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      refused.push({ ...identify(candidate), rowsUsed: 0, estimates: [], unavailable: error.message });
    }
  }
  if (fits.length === 0) {
    const reasons = refused.map(({ label, unavailable }) => `${label}: ${unavailable}`);
    throw new Refusal(['No method could be fitted.', ...reasons, ...describeSlow(slow)].join(' '));
  }
  const findings = describeComparison(contrast(question, fits, dataset), fits, refused, slow);
  return question === 'regression' ? withPatientCaution(findings, plan, fits) : findings;
}

/** A conclusion may then change only because some intervals are too narrow, so the headline says so too. */
function withPatientCaution(findings: Findings, plan: FullPlan, fits: Fit[]): Findings {
  const ignoring = fits.filter(({ method }) => ignoredPatient(plan, method) !== undefined);
  const patient = plan.roles.patient?.at(0);
  if (patient === undefined || ignoring.length === 0) return findings;
  const allowing = fits.filter((fit) => !ignoring.includes(fit)).map(({ label }) => `“${label}”`);
  const only = `${allowing.length > 0 ? `Only ${listOf(allowing)}` : 'No fit'} allowed for the repeated rows of a patient.`;
  const caution = describeIgnoredPatient(
    ignoring.map(({ label }) => `“${label}”`),
    patient,
  );
  return {
    ...findings,
    headline: `${findings.headline} ${only}`,
    account: `${findings.account} ${only}`,
    warnings: [`${caution} Compare the estimates, not the conclusions.`, ...findings.warnings],
  };
}

function firstJob(dataset: Dataset, [plan, ...others]: Plan[]): Job {
  try {
    return prepareJob(dataset, plan);
  } catch (error) {
    if (error instanceof Refusal && others.length > 0) return firstJob(dataset, others);
    throw error;
  }
}

/** A method that is only linear has no option that says so, and the others would model a count as Poisson. */
function familyOf(first?: Fit): string | undefined {
  return Object.entries(FAMILIES).find(([, { effect }]) => effect === first?.result.model?.effect)?.[0];
}

function identify({ label, method, mechanisms }: Candidate): Pick<Comparison, 'label' | 'method' | 'mechanisms'> {
  return { label, method: method.id, mechanisms };
}

function contrast(question: Question, fits: Fit[], { columns }: Dataset): Contrast {
  if (question === 'regression' || question === 'survival') return contrastCoefficients(fits);
  if (question === 'selection') return contrastSelections(fits, columns);
  if (question === 'subgroups') return contrastPartitions(fits);
  return contrastFills(
    fits,
    columns.filter(({ name }) => fits[0].result.plan.roles.features?.includes(name)),
  );
}

function describeSlow(slow: Candidate[]): string[] {
  if (slow.length === 0) return [];
  return [
    `Left out as slow on this data: ${listOf(
      slow.map(({ label }) => `“${label}”`),
      'and',
      Infinity,
    )}. ` +
      'To include one, run it as the analysis and compare from its result; to include all, choose “Include slow methods” (--include-slow).',
  ];
}

function describeComparison(
  { apart = new Map(), notes = [], statistics, ...contrasted }: Contrast,
  fits: Fit[],
  refused: Comparison[],
  slow: Candidate[],
): Findings {
  const compared = fits.filter((fit) => !apart.has(fit));
  const cautioned = fits.filter(({ result }) => result.warnings.length > 0);
  const { rowsUsed, exclusions } = fits
    .map(({ result }) => result)
    .reduce((most, one) => (one.rowsUsed > most.rowsUsed ? one : most));
  const named = (some: Fit[]): string =>
    listOf(
      some.map(({ label }) => `“${label}”`),
      'and',
      Infinity,
    );
  return {
    ...contrasted,
    rowsUsed,
    exclusions,
    account:
      `The analysis was repeated on the same columns with ${listOf(
        fits.map(({ method, mechanisms }) => `${method.title} under ${nameMechanisms(mechanisms)}`),
        'and',
        Infinity,
      )}. ` + 'Methods other than the first were run with their default options.',
    estimates: [],
    comparisons: [
      ...fits.map((fit) => {
        const { rowsUsed, estimates, model, selected, warnings } = fit.result;
        return { ...identify(fit), rowsUsed, estimates, model, selected, warnings };
      }),
      ...refused,
    ],
    statistics: { fits: compared.length, refused: refused.length, leftOutAsSlow: slow.length, ...statistics },
    exhibits: [...contrasted.exhibits, fitTable(fits), ...cautionTable(cautioned), ...refusalTable(refused)],
    details: [{ label: 'Fits compared', value: String(compared.length) }],
    warnings: [
      ...describeSlow(slow),
      ...[...apart].map(([{ label }, reason]) => `“${label}” is not set beside the others. ${reason}`),
      ...(cautioned.length > 0 ? [`See the cautions below about ${named(cautioned)}.`] : []),
    ],
    adjustments: describeAdjustments(fits),
    notes: [
      ...notes,
      ...(fits.some(({ mechanisms }) => mechanisms.includes('mnar'))
        ? []
        : [
            `None of the ${countOf(fits.length, 'fit')} allows for MNAR, so their agreement says nothing about it. A tipping point does.`,
          ]),
      'Report the analysis that was planned as the main one, not the fit with the most welcome answer.',
    ],
    rowOutputs: [],
  };
}

function describeAdjustments(fits: Fit[]): string[] {
  return [
    ...new Set(fits.flatMap(({ method, result }) => result.adjustments.map((text) => `${method.title}: ${text}`))),
  ];
}
