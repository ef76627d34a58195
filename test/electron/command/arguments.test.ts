import { describe, expect, it } from 'vitest';
import { Refusal } from '../../../core/common/refusal';
import { ROLES } from '../../../core/methods/vocabulary';
import { parseArguments } from '../../../electron/command/arguments';
import { splitAssignment, splitNames } from '../../../electron/command/column-names';
import { HELP } from '../../../electron/command/help';
import { parseChoices } from '../../../electron/command/plan';

const parse = (line) => parseArguments(line ? line.split(' ') : []);

describe('arguments', () => {
  it('opens the window when there is no command', () => {
    expect(parse('')).toMatchObject({ command: 'open', file: '' });
    expect(parse('a.csv')).toMatchObject({ command: 'open', file: 'a.csv' });
  });

  it('takes a negative code in either spelling, before or after the file', () => {
    const { file, flags } = parse('profile --missing -99 a.csv --missing=-9 --missing bmi=-1 --missing=age=0');
    expect(file).toBe('a.csv');
    expect(flags.get('missing')).toEqual(['-99', '-9', 'bmi=-1', 'age=0']);
  });

  it('takes anything after -- as the file', () => {
    expect(parse('profile --json -- --help')).toMatchObject({ command: 'profile', file: '--help' });
  });

  it.each(Object.keys(ROLES))('has a flag, and help, for the role %s', (role) => {
    expect(parse(`run a.csv --${role} x`).flags.get(role)).toEqual(['x']);
    expect(HELP).toContain(`--${role} `);
  });

  it.each(['--help', '-h', 'help', 'run --help', 'run a.csv -h'])('gives help for %s', (line) => {
    expect(parse(line)).toBe('help');
  });

  it.each([
    ['rnu a.csv', 'no command "rnu"'],
    ['profile', 'Name the data file'],
    ['profile a.csv --columns a, b', 'takes one file'],
    ['doctor a.csv', 'takes no file'],
    ['a.csv --json', '--json needs a command'],
    ['profile a.csv --colums a', 'no flag --colums. It takes --columns'],
    ['profile a.csv --method mice', 'no flag --method'],
    ['profile a.csv --constructor x', 'no flag --constructor'],
    ['profile a.csv --json=false', 'takes no value'],
    ['profile a.csv --sheet', '--sheet needs a value'],
    ['profile a.csv --report --json', '--report needs a value'],
    ['run a.csv --outcome a --outcome b', 'given twice'],
  ])('refuses %s', (line, message) => {
    expect(() => parse(line)).toThrow(Refusal);
    expect(() => parse(line)).toThrow(message);
  });
});

describe('the choices of a run', () => {
  const base = 'run a.csv --method complete-case --outcome y --predictors x';

  it('become a plan', () => {
    expect(parseChoices(parse(`${base} --mechanism MAR --set event=a=b --seed 0`))).toEqual({
      method: 'complete-case',
      mechanism: 'mar',
      options: { event: 'a=b' },
      seed: 0,
    });
  });

  it.each([
    ['run a.csv', 'Name a method with --method'],
    ['run a.csv --method magic', 'no method "magic"'],
    ['run a.csv --method complete-case --outcome y', 'with --predictors'],
    [`${base} --mechanism random`, 'mcar, mar or mnar'],
    [`${base} --seed 1.5`, 'whole number'],
    [`${base} --seed=`, 'whole number'],
    [`${base} --set family`, 'OPTION=VALUE'],
    [`${base} --set family=linear --set family=poisson`, 'set twice'],
  ])('refuses %s', (line, message) => {
    expect(() => parseChoices(parse(line))).toThrow(message);
  });
});

describe('column names', () => {
  const known = new Set(['age', 'weight', 'weight, kg', 'sex (1=male)', 'a,b,c']);

  it('may hold commas', () => {
    expect(splitNames('age,weight, kg,a,b,c, weight,nope', known)).toEqual([
      'age',
      'weight, kg',
      'a,b,c',
      'weight',
      'nope',
    ]);
    expect(() => splitNames('age,,weight', known)).toThrow('empty name');
  });

  it('may hold an equals sign, as may the value', () => {
    expect(splitAssignment('sex (1=male)=9', known)).toEqual(['sex (1=male)', '9']);
    expect(splitAssignment('age=<=0', known)).toEqual(['age', '<=0']);
    expect(splitAssignment('-99', known)).toBeUndefined();
  });
});
