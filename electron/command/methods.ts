import { listOf } from '../../core/common/words';
import type { MethodDescription, Role } from '../../core/methods/method';
import type { Option } from '../../core/methods/options';
import { describeMethods } from '../../core/methods/registry';
import { ROLES, type RoleId } from '../../core/methods/vocabulary';
import type { Block } from '../../core/report/document';
import type { Invocation } from './arguments';
import { methodJson } from './json';
import { print, printJson, textWidth } from './terminal';
import { blocksAsText } from './text';

export function methodsCommand({ flags }: Invocation): void {
  const methods = describeMethods();
  if (flags.has('json')) printJson(methods.map(methodJson));
  else print(blocksAsText(methods.flatMap(describe), textWidth()));
}

function describe(method: MethodDescription): Block[] {
  const conditions = Object.entries(method.conditions ?? {}).map(([id, condition]) => ({
    label: `Under ${id}`,
    value: condition,
  }));
  const roles = (Object.entries(method.roles) as [RoleId, Role][]).map(([id, { optional, types }]) => ({
    label: `--${id}`,
    value: `${optional ? 'Optional. ' : ''}${ROLES[id].many ? 'Columns' : 'One column'}: ${listOf(types, 'or')}.`,
  }));
  const options = Object.entries(method.options).map(([name, option]) => ({
    label: `--set ${name}`,
    value: `${option.help} Takes ${valuesOf(option)}${option.default === null ? '' : `; default ${option.default}`}.`,
  }));
  const facts = [
    { label: 'Standing', value: method.standing },
    { label: 'Reference', value: method.citation },
    { label: 'Valid under', value: listOf(method.mechanisms, 'or') },
  ];
  return [
    { kind: 'heading', text: `${method.id}: ${method.title}` },
    { kind: 'paragraph', text: method.summary },
    { kind: 'facts', items: [...facts, ...conditions, ...roles, ...options] },
  ];
}

function valuesOf(option: Option): string {
  switch (option.kind) {
    case 'switch':
      return 'true or false';
    case 'level':
      return `a level of the ${option.role}`;
    case 'columns':
      return `some of the ${listOf(option.roles, 'or')}, as A,B`;
    case 'choice': {
      const values = option.choices.map(({ value }) => value);
      return listOf(values, 'or', Infinity);
    }
    default:
      return `a ${option.kind === 'integer' ? 'whole ' : ''}number from ${option.min} to ${option.max}`;
  }
}
