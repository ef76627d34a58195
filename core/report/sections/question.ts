import { countOf, listOf } from '../../common/words';
import { MECHANISMS, ROLES, type RoleId } from '../../methods/vocabulary';
import { TIMINGS } from '../settings';
import { labelOf, unreported, type Analysis, type Context } from './context';
import { addressing, cleared, fieldFacts, fixedText, heading, NOT_STATED, type Draft } from './draft';
import { isSummarised } from './summary';

export function questionBlocks(context: Context): Draft[] {
  const { analyses, settings } = context;
  const omitted = unreported(context).length;
  const omission =
    omitted > 0
      ? [fixedText(`This report leaves out ${countOf(omitted, 'analysis', 'analyses')} that the analyst ran.`)]
      : [];
  const question = isSummarised(context, 'question') ? [] : (['question'] as const);
  if (analyses.length === 0) return [fieldFacts(settings, ...question), ...omission];
  const models = sharedModels(context);
  return [
    fieldFacts(settings, ...question, 'estimand'),
    ...addressing('all analyses', [planTable(context)]),
    ...omission,
    ...models.flatMap(({ sharing, items }) => [
      heading(models.length > 1 ? `The model of ${namesOf(sharing)}` : 'The model'),
      ...addressing('model', cleared([{ kind: 'facts', items }])),
    ]),
  ];
}

/** "Result 1", "Results 1 and 3". */
export function namesOf(analyses: Analysis[]): string {
  const numbers = analyses.map(({ number }) => String(number));
  return `${numbers.length > 1 ? 'Results' : 'Result'} ${listOf(numbers, 'and', Infinity)}`;
}

function planTable({ analyses, settings }: Context): Draft {
  const hasPrimary = analyses.some(({ isPrimary }) => isPrimary);
  return {
    kind: 'table',
    title: 'Analyses in this report',
    columns: ['Result', 'Assumption', 'Primary', 'Planned or added later'].map((text) => ({
      heading: text,
      align: 'left',
    })),
    rows: analyses.map(({ number, title, isPrimary, result: { plan } }) => {
      const timing = settings.timings.find(({ analysis }) => analysis === number)?.timing;
      return [
        `${number}. ${title}`,
        plan.procedure
          ? { compare: 'Each method’s own', sensitivity: 'MNAR', trial: 'Simulated' }[plan.procedure.kind]
          : MECHANISMS[plan.mechanism].name,
        hasPrimary ? (isPrimary ? 'Yes' : 'No') : NOT_STATED,
        timing ? TIMINGS[timing] : NOT_STATED,
      ];
    }),
    cleared: true,
  };
}

interface SharedModel {
  sharing: Analysis[];
  items: { label: string; value: string }[];
}

/** Each model once, however many analyses fit it. Auxiliary columns belong to the method. */
function sharedModels({ analyses, dataset }: Context): SharedModel[] {
  const models = new Map<string, SharedModel>();
  const rolesOf = ({ result }: Analysis): string => JSON.stringify({ ...result.plan.roles, auxiliary: undefined });
  for (const analysis of analyses) {
    const { plan } = analysis.result;
    const described =
      plan.procedure && analyses.find((other) => other.result.model && rolesOf(other) === rolesOf(analysis));
    const model = analysis.result.model ?? described?.result.model;
    const roles = (Object.keys(ROLES) as RoleId[]).flatMap((role) => {
      const labels = role === 'auxiliary' ? [] : (plan.roles[role] ?? []).map((name) => labelOf(dataset, name));
      const value = model && (role === 'outcome' || role === 'event') ? model.outcome : labels.join(', ');
      return labels.length > 0 ? [{ label: ROLES[role].label, value }] : [];
    });
    const quantity =
      model &&
      `${model.name}, estimating ${model.effect === 'difference' ? 'differences in means' : `${model.effect}s`}`;
    const items = [...(quantity ? [{ label: 'Model', value: quantity }] : []), ...roles];
    const key = JSON.stringify(items);
    models.set(key, { items, sharing: [...(models.get(key)?.sharing ?? []), analysis] });
  }
  return [...models.values()];
}
