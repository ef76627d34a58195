import { VERSION } from '../../common/version';
import { sentences } from '../phrases';
import { settingsQuoteCells } from '../reading-blocks';
import type { Context } from './context';
import { addressing, cleared, fixedText, type Draft } from './draft';

export function reproducibilityBlocks({ analyses, dataset }: Context, day: string): Draft[] {
  const { fileName, sha256 } = dataset.source;
  const isPrivate = settingsQuoteCells(dataset);
  const file = [
    { label: 'File', value: fileName },
    { label: 'SHA-256 checksum', value: sha256 || 'None: the table was not read from a file' },
    { label: 'Report written', value: `${day}, by Lacuna ${VERSION}` },
  ];
  const commands = analyses.map(({ command, stale }) => (isPrivate || stale ? undefined : command));
  const runs = analyses.map(({ name, stale, result: { plan, version } }, index) => ({
    label: name,
    value: [
      sentences(`Seed: ${plan.seed}. Run by Lacuna ${version}.`, stale && 'Out of date: this file no longer gives it.'),
      ...(commands[index] ? [commands[index]] : []),
    ].join('\n'),
  }));
  const note = sentences(
    'This report holds summaries only, and no patient’s row.',
    commands.some(Boolean) && 'Each command repeats its analysis from the file with this checksum.',
    isPrivate &&
      analyses.length > 0 &&
      'The commands are not printed, because the reading or preparation of this file names a patient’s identifier or ' +
        'value. “lacuna replay” repeats a saved study.',
  );
  const listed = cleared(runs.length > 0 ? [{ kind: 'facts', items: runs }] : []);
  return [
    fixedText(note),
    ...addressing('provenance', cleared([{ kind: 'facts', items: file }])),
    ...(commands.every(Boolean) ? addressing('commands', listed) : listed),
  ];
}
