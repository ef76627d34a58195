import { Refusal } from '../../core/common/refusal';
import { listOf, quotedList } from '../../core/common/words';
import { ROLES } from '../../core/methods/vocabulary';

type Flags = Record<string, 'switch' | 'once' | 'repeatable'>;

const READ: Flags = {
  sheet: 'repeatable',
  encoding: 'once',
  delimiter: 'once',
  'header-row': 'once',
  'first-row': 'once',
  'last-row': 'once',
  'empty-rows': 'once',
  'repeated-names': 'once',
  'short-rows': 'once',
  dictionary: 'once',
  missing: 'repeatable',
  'not-applicable': 'repeatable',
  reason: 'repeatable',
  replace: 'repeatable',
  type: 'repeatable',
  decimal: 'repeatable',
  'date-order': 'repeatable',
  spellings: 'repeatable',
  label: 'repeatable',
  'level-label': 'repeatable',
  step: 'repeatable',
  settings: 'once',
};
const OUT: Flags = { json: 'switch', report: 'repeatable', 'hide-counts-under': 'once' };
const ROWS: Flags = { export: 'repeatable', apply: 'once', 'apply-sheet': 'once', 'unknown-as-missing': 'switch' };
const PROCEDURE: Flags = {
  question: 'once',
  compare: 'switch',
  'include-slow': 'switch',
  sensitivity: 'once',
  delta: 'once',
  within: 'once',
  term: 'once',
  trial: 'switch',
  hiding: 'once',
  replicates: 'once',
};
const ROLE_FLAGS: Flags = Object.fromEntries(
  Object.entries(ROLES).map(([id, { many }]) => [id, many ? 'repeatable' : 'once']),
);

export const GRAMMAR = {
  open: { file: 'optional', flags: {} },
  profile: { file: 'required', flags: { columns: 'repeatable', ...READ, ...OUT } },
  run: {
    file: 'required',
    flags: {
      method: 'once',
      mechanism: 'once',
      ...ROLE_FLAGS,
      set: 'repeatable',
      seed: 'once',
      ...PROCEDURE,
      ...READ,
      ...OUT,
      ...ROWS,
    },
  },
  replay: { file: 'required', flags: { data: 'once', result: 'repeatable', ...OUT, export: 'repeatable' } },
  methods: { file: 'none', flags: { json: 'switch' } },
  doctor: { file: 'none', flags: { json: 'switch' } },
  setup: { file: 'none', flags: {} },
} satisfies Record<string, { file: 'required' | 'optional' | 'none'; flags: Flags }>;

export type CommandName = keyof typeof GRAMMAR;

/** Those that are typed; `open` is what happens without one. */
export const COMMAND_NAMES = (Object.keys(GRAMMAR) as CommandName[]).filter((name) => name !== 'open');

export interface Invocation {
  command: CommandName;
  /** Empty where there is none. */
  file: string;
  /** The values of each flag that was given, in order; none for a switch. */
  flags: ReadonlyMap<string, string[]>;
}

/** Reads flags that are given at most once. An absent one is undefined. */
export function flagReader(
  flags: Invocation['flags'],
): <Value>(name: string, parse: (text: string, name: string) => Value) => Value | undefined {
  return (name, parse) => flags.get(name)?.map((text) => parse(text, name))[0];
}

export function parseArguments(args: readonly string[]): Invocation | 'help' | 'version' {
  const end = args.includes('--') ? args.indexOf('--') : args.length;
  const words = args.slice(0, end);
  if (words.includes('--help') || words[0] === '-h' || words[0] === 'help') return 'help';
  if (words.includes('--version')) return 'version';

  const command = COMMAND_NAMES.find((name) => name === words[0]) ?? 'open';
  if (command !== 'open') words.shift();
  else if (end > 1 && !words[0].startsWith('-') && !/[./\\]/.test(words[0])) throw unknownCommand(words[0]);

  const files: string[] = [];
  const flags = new Map<string, string[]>();
  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    if (word === '-h') return 'help';
    if (word.startsWith('-')) readFlag(command, word, words, flags);
    else files.push(word);
  }
  return { command, file: onlyFile(command, [...files, ...args.slice(end + 1)]), flags };
}

/** Takes the flag's value from `following` unless it is attached. One dash does not start a flag there: -99 is a code. */
function readFlag(command: CommandName, word: string, following: string[], flags: Map<string, string[]>): void {
  const known: Flags = GRAMMAR[command].flags;
  const [flag, attached] = splitAtEquals(word) ?? [word];
  const name = flag.replace(/^--/, '');
  if (!Object.hasOwn(known, name)) throw unknownFlag(command, flag);

  if (known[name] === 'switch') {
    if (attached !== undefined) throw new Refusal(`${flag} takes no value. Give it alone.`);
    flags.set(name, []);
    return;
  }
  const value = attached ?? (following[0]?.startsWith('--') ? undefined : following.shift());
  if (value === undefined) throw new Refusal(`${flag} needs a value. See "lacuna --help".`);
  if (known[name] === 'once' && flags.has(name)) throw new Refusal(`${flag} is given twice. Keep one.`);
  flags.set(name, [...(flags.get(name) ?? []), value]);
}

/** What comes before the first equals sign, and what comes after it. */
export function splitAtEquals(text: string): [string, string] | undefined {
  const position = text.indexOf('=');
  return position < 0 ? undefined : [text.slice(0, position), text.slice(position + 1)];
}

function onlyFile(command: CommandName, files: string[]): string {
  const { file } = GRAMMAR[command];
  if (file === 'none' && files.length > 0) {
    throw new Refusal(`${spelling(command)} takes no file. Remove ${quotedList(files)}.`);
  }
  if (files.length > 1) {
    throw new Refusal(
      `${spelling(command)} takes one file; got ${quotedList(files)}. ` +
        'Join the names in a list with commas alone, and put quotes around any that has a space.',
    );
  }
  if (file === 'required' && !files[0]) {
    throw new Refusal(`Name the ${command === 'replay' ? 'study' : 'data'} file: lacuna ${command} FILE.`);
  }
  return files[0] ?? '';
}

function spelling(command: CommandName): string {
  return command === 'open' ? '"lacuna"' : `"lacuna ${command}"`;
}

function unknownCommand(word: string): Refusal {
  return new Refusal(`There is no command "${word}". The commands are ${listOf(COMMAND_NAMES)}.`);
}

function unknownFlag(command: CommandName, flag: string): Refusal {
  if (command === 'open') {
    return new Refusal(`${flag} needs a command before it: ${listOf(COMMAND_NAMES, 'or')}. See "lacuna --help".`);
  }
  const known = Object.keys(GRAMMAR[command].flags).map((name) => `--${name}`);
  return new Refusal(`${spelling(command)} has no flag ${flag}. It takes ${listOf(known, 'and', Infinity)}.`);
}
