import type { TableExhibit } from '../../models/exhibit';
import type { Comparison } from '../../models/findings';
import { nameMechanisms } from './candidates';
import type { Fit } from './fit';

export function fitTable(fits: Fit[]): TableExhibit {
  return {
    kind: 'table',
    title: 'The fits',
    caption: 'A method is fitted once for all the assumptions that do not change its fit.',
    columns: [
      { heading: 'Method', format: 'text' },
      { heading: 'Valid under', format: 'text' },
      { heading: 'Standing', format: 'text' },
      { heading: 'Rows used', format: 'count' },
    ],
    rows: fits.map(({ method, mechanisms, result }) => [
      method.title,
      nameMechanisms(mechanisms),
      method.standing,
      result.rowsUsed,
    ]),
  };
}

export function cautionTable(fits: Fit[]): TableExhibit[] {
  const messages = new Set(fits.flatMap(({ result }) => result.warnings));
  if (messages.size === 0) return [];
  const raising = (message: string): string[] =>
    fits.filter(({ result }) => result.warnings.includes(message)).map(({ label }) => label);
  return [
    {
      kind: 'table',
      title: 'Cautions',
      caption: 'The warnings of each fit.',
      columns: ['Fit', 'Caution'].map((heading) => ({ heading, format: 'text' })),
      rows: [...messages].map((message) => [raising(message).join('; '), message]),
    },
  ];
}

export function refusalTable(refused: Comparison[]): TableExhibit[] {
  if (refused.length === 0) return [];
  return [
    {
      kind: 'table',
      title: 'Not compared',
      caption: 'Methods for this question that cannot be fitted to these columns.',
      columns: ['Method', 'Why'].map((heading) => ({ heading, format: 'text' })),
      rows: refused.map(({ label, unavailable = '' }) => [label, unavailable]),
    },
  ];
}
