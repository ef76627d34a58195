import { expect, it } from 'vitest';
import { tableForClipboard } from '../../../../core/report/outputs/clipboard';

const oneColumn = (cells) =>
  tableForClipboard({
    kind: 'table',
    title: '=title',
    columns: [{ heading: 'Name', align: 'left' }],
    rows: cells.map((cell) => [cell]),
  });

it('gives the same grid as HTML and as tab-separated text', () => {
  const columns = [
    { heading: 'Term', align: 'left' },
    { heading: 'OR', group: 'Imputed', align: 'right' },
    { heading: 'p', group: 'Imputed', align: 'right' },
  ];
  const { html, text } = tableForClipboard({ kind: 'table', title: 'T', columns, rows: [['Age', '1.05', '<0.001']] });
  expect(text).toBe('\tImputed\t\nTerm\tOR\tp\nAge\t1.05\t<0.001');
  expect([...html.matchAll(/<t[hd] colspan="(\d)"[^>]*>([^<]*)/g)].map(([, span, cell]) => `${span}:${cell}`)).toEqual([
    ...['1:', '2:Imputed'],
    ...['1:Term', '1:OR', '1:p'],
    ...['1:Age', '1:1.05', '1:&#60;0.001'],
  ]);
});

it('keeps formula-like text as text, and negative numbers as numbers', () => {
  const { html, text } = oneColumn(['=1+1', ' @SUM(A1)', '-2+cmd', '"=1"', 'a\t=1\nb', '-0.5']);
  expect(text.split('\n')).toEqual(['Name', "'=1+1", "'@SUM(A1)", "'-2+cmd", '"""=1"""', 'a =1 b', '-0.5']);
  expect(html).not.toMatch(/>\s*=/);
  expect([...html.matchAll(/<td[^>]*>/g)].map(([tag]) => tag.includes('mso-number-format'))).toEqual([
    ...Array(5).fill(true),
    false,
  ]);
});

it('keeps markup as text', () => {
  expect(oneColumn(['</td><img src=x>']).html).not.toContain('<img');
});
