import type { Result } from '../../analysis/result';
import type { OptionValue } from '../../methods/options';
import type { RoleId } from '../../methods/vocabulary';
import { levelLabel } from '../../table/column';
import type { Dataset } from '../../table/dataset';
import { notices } from '../document';
import { BACKEND_NAMES } from '../phrases';
import { STANDINGS } from '../result-blocks';
import { fullName, hasSummary, labelOf, type Analysis, type Context } from './context';
import { addressing, fixedText, heading, type Draft } from './draft';

export function isPooled({ estimates }: Result): boolean {
  return estimates.some(({ fmi }) => fmi !== undefined);
}

export function methodBlocks(context: Context): Draft[] {
  return context.analyses.flatMap((analysis) => [heading(fullName(analysis)), ...howItWasDone(analysis, context)]);
}

function howItWasDone(analysis: Analysis, context: Context): Draft[] {
  const { result } = analysis;
  const { dataset, screen, lead } = context;
  const { method, plan } = result;
  const auxiliary = (plan.roles.auxiliary ?? []).map((name) => labelOf(dataset, name)).join(', ');
  const own = plan.procedure
    ? []
    : [
        { label: 'Reference', value: method.citation },
        { label: 'Standing', value: STANDINGS[method.standing] },
        { label: 'Software', value: `Lacuna ${result.version}; ${BACKEND_NAMES[result.backend]}` },
        { label: 'Settings', value: settingsOf(result, dataset) },
        ...(auxiliary ? [{ label: 'Auxiliary columns', value: auxiliary }] : []),
      ];
  const details = screen
    .facts(result.details)
    .filter(
      ({ label, value }) =>
        !own.some((fact) => fact.label === label && (fact.value === value || label === 'Auxiliary columns')),
    );
  const items = [...own, ...details];
  const blocks: Draft[] = [
    analysis === lead && hasSummary(context)
      ? fixedText('The methods paragraph of the summary says what was done.', 'quiet')
      : { kind: 'paragraph', text: result.account },
    ...(items.length > 0 ? [{ kind: 'facts' as const, items, cleared: true }] : []),
    ...notices('information', 'About this method', result.notes),
  ];
  if (plan.procedure)
    return [...blocks, ...notices('information', 'Chosen or changed automatically', result.adjustments)];
  const isImputation = isPooled(result) || plan.method === 'mice';
  return addressing('method', addressing(isImputation ? 'imputation' : 'other models', blocks));
}

function settingsOf({ plan, method }: Result, { columns }: Dataset): string {
  const levelOf = (role: RoleId, value: OptionValue): OptionValue => {
    const column = columns.find(({ name }) => name === plan.roles[role]?.[0]);
    return column?.levels.includes(String(value)) ? levelLabel(column, column.levels.indexOf(String(value))) : value;
  };
  const changed = Object.entries(method.options).flatMap(([name, option]) => {
    const value = plan.options[name] ?? option.default;
    const shown =
      option.kind === 'choice'
        ? option.choices.find((choice) => choice.value === value)?.label
        : option.kind === 'level'
          ? levelOf(option.role, value)
          : option.kind === 'switch'
            ? value
              ? 'yes'
              : 'no'
            : value;
    return value === option.default ? [] : [`${option.label}: ${shown}`];
  });
  return changed.length > 0 ? `${changed.join('; ')}; otherwise the defaults` : 'The defaults';
}
