import type { Procedure, Sensitivity } from '../../core/analysis/plan';
import { Refusal } from '../../core/common/refusal';
import { listOf } from '../../core/common/words';
import { parseNumber } from '../../core/table/numbers';
import { flagReader, type Invocation } from './arguments';
import { splitAssignment } from './column-names';
import { parseMechanism, parseWholeNumber } from './plan';
import { flag } from './read-flags';

/** Each procedure's own flag is named by its kind; these are the flags that go with it. */
const COMPANIONS: Record<Procedure['kind'], string[]> = {
  compare: ['include-slow'],
  sensitivity: ['delta', 'within', 'term'],
  trial: ['hiding', 'replicates', 'include-slow'],
};

export function parseProcedure({ flags }: Invocation, known: ReadonlySet<string>): Procedure | undefined {
  const kinds = Object.keys(COMPANIONS) as Procedure['kind'][];
  const given = kinds.filter((kind) => flags.has(kind));
  if (given.length > 1) {
    throw new Refusal(`${listOf(given.map((kind) => `--${kind}`))} are separate runs. Keep one of them.`);
  }
  for (const name of new Set(Object.values(COMPANIONS).flat())) {
    const owners = kinds.filter((kind) => COMPANIONS[kind].includes(name));
    if (!flags.has(name) || owners.includes(given[0])) continue;
    throw new Refusal(
      `--${name} goes with ${listOf(
        owners.map((kind) => `--${kind}`),
        'or',
      )}. Add that, or remove it.`,
    );
  }

  const slow = flags.has('include-slow') && { includeSlow: true };
  const read = flagReader(flags);
  switch (given.at(0)) {
    case undefined:
      return undefined;
    case 'compare':
      return { kind: 'compare', ...slow };
    case 'sensitivity':
      return {
        kind: 'sensitivity',
        column: read('sensitivity', String) ?? '',
        term: read('term', String),
        within: read('within', (text) => parseWithin(text, known)),
        ...read('delta', parseRange),
      };
    case 'trial':
      return {
        kind: 'trial',
        hiding: read('hiding', parseMechanism),
        replicates: read('replicates', parseWholeNumber),
        ...slow,
      };
  }
}

/** What `parseProcedure` reads back as this procedure. */
export function procedureFlags(procedure: Procedure | undefined): string[] {
  switch (procedure?.kind) {
    case undefined:
      return [];
    case 'compare':
      return ['--compare', ...slowFlag(procedure)];
    case 'sensitivity': {
      const { column, term, from, to, within } = procedure;
      return [
        ...flag('sensitivity', column),
        ...flag('term', term),
        ...flag('delta', from === undefined && to === undefined ? undefined : `${from ?? ''},${to ?? ''}`),
        ...flag('within', within && `${within.column}=${within.level}`),
      ];
    }
    case 'trial':
      return [
        '--trial',
        ...flag('hiding', procedure.hiding),
        ...flag('replicates', procedure.replicates),
        ...slowFlag(procedure),
      ];
  }
}

function slowFlag({ includeSlow }: { includeSlow?: boolean }): string[] {
  return includeSlow ? ['--include-slow'] : [];
}

/** An end that is left empty keeps its default. */
function parseRange(text: string): Pick<Sensitivity, 'from' | 'to'> {
  const ends = text.split(',').map((end) => (end.trim() === '' ? undefined : parseNumber(end)));
  if (ends.length === 2 && !ends.some(Number.isNaN)) return { from: ends[0], to: ends[1] };
  throw new Refusal(`--delta takes FROM,TO, such as -50,50; got "${text}".`);
}

function parseWithin(text: string, known: ReadonlySet<string>): Sensitivity['within'] {
  const [column, level] = splitAssignment(text, known) ?? [];
  if (column && level) return { column, level };
  throw new Refusal(`--within takes COLUMN=LEVEL, such as arm=placebo; got "${text}".`);
}
