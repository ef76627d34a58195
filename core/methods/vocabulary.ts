/** The questions, assumptions and column roles that methods declare themselves in, with their words for the analyst. */

export const MECHANISMS = {
  mcar: {
    name: 'MCAR',
    title: 'Missing completely at random',
    meaning: 'The gaps have nothing to do with the patients: a dropped tube, a form that was lost.',
  },
  mar: {
    name: 'MAR',
    title: 'Missing at random',
    meaning:
      'The gaps depend only on things that were recorded: a test ordered more often for older patients, ' +
      'where age is in the analysis.',
  },
  mnar: {
    name: 'MNAR',
    title: 'Missing not at random',
    meaning:
      'The gaps depend on the missing value itself: a test skipped because the clinician expected it to be normal.',
  },
} as const;

export type Mechanism = keyof typeof MECHANISMS;

/** `roles` are those that the question needs. Auxiliary columns can be added wherever a method takes them. */
export const QUESTIONS = {
  regression: {
    title: 'How is an outcome related to other variables?',
    meaning: 'Odds ratios, rate ratios or differences in means, each adjusted for the other predictors.',
    roles: ['outcome', 'predictors'],
  },
  survival: {
    title: 'What is related to the time until an event?',
    meaning: 'Hazard ratios from a Cox model, allowing for patients who had no event while followed.',
    roles: ['time', 'event', 'predictors'],
  },
  selection: {
    title: 'Which of many variables matter?',
    meaning: 'Picks the few that go with an outcome, even from more variables than patients.',
    roles: ['outcome', 'predictors'],
  },
  subgroups: {
    title: 'Are there subgroups of patients?',
    meaning: 'Finds groups who are alike in their values, and in which values they lack.',
    roles: ['features'],
  },
  imputation: {
    title: 'What might the missing values be?',
    meaning: 'Fills the gaps, without fitting a model, so that the rows can be exported and analysed elsewhere.',
    roles: ['features'],
  },
  mean: {
    title: 'What is the average of an outcome that some patients lack?',
    meaning:
      'One mean or percentage for all patients, using the predictors to allow for who lacks it. It compares no groups.',
    roles: ['outcome', 'predictors'],
  },
  effect: {
    title: 'What is the effect of a treatment that was not randomised?',
    meaning:
      'Adjusts for confounders that have gaps; outcome and treatment must have none. For a trial, or missing ' +
      'outcomes, choose the first question.',
    roles: ['outcome', 'treatment', 'predictors'],
  },
} as const;

export type Question = keyof typeof QUESTIONS;

/** Each role is also a flag of the `lacuna run` command. */
export const ROLES = {
  outcome: { label: 'Outcome', help: 'What you want to explain.', many: false },
  time: { label: 'Time', help: 'From the start of follow-up to the event, or to the last contact.', many: false },
  event: { label: 'Event indicator', help: 'Whether follow-up ended in the event.', many: false },
  treatment: { label: 'Treatment', help: 'Which of two treatments each patient had.', many: false },
  predictors: {
    label: 'Predictors',
    help: 'The one of most interest first, then those to adjust for.',
    many: true,
  },
  features: { label: 'Features', help: 'The measurements that describe each patient. They may have gaps.', many: true },
  auxiliary: {
    label: 'Auxiliary columns',
    help: 'Not in the model, but they help to explain why values are missing.',
    many: true,
  },
  patient: { label: 'Patient', help: 'Says which rows belong to one patient, where each has several.', many: false },
  visit: { label: 'Time of visit', help: 'When each of a patient’s rows was recorded.', many: false },
  probability: {
    label: 'Known chance of being measured',
    help: 'Only where the study’s design fixed it, as in two-stage sampling: above 0 and at most 1.',
    many: false,
  },
  variance: {
    label: 'Known variance',
    help: 'Only where some outcomes are known to be noisier, as a mean of fewer readings is. Any unit will do.',
    many: false,
  },
  recontacted: {
    label: 'Recontacted',
    help: 'Marks a random sample of the non-responders whose outcome was obtained later.',
    many: false,
  },
} as const;

export type RoleId = keyof typeof ROLES;

/** A column has one role, except that the time of a visit may be a predictor too. */
export function mayShareColumn(first: RoleId, second: RoleId): boolean {
  return [first, second].sort().join() === 'predictors,visit';
}

/** Few methods take these, so the form offers them only with such a method. */
export const SPECIAL_ROLES: readonly RoleId[] = ['patient', 'visit', 'probability', 'variance', 'recontacted'];
