import { expect, it } from 'vitest';
import { blocksAsText } from '../../../electron/command/text';

it('aligns a table under its shared headings, however narrow the terminal', () => {
  const columns = [
    { heading: 'Term', align: 'left' },
    { heading: 'OR', group: 'Complete cases', align: 'right' },
    { heading: 'p', group: 'Complete cases', align: 'right' },
  ];
  const rows = [
    ['Age\n(years)', '1.05', '0.2'],
    ['Sex', '12.00', '0.04'],
  ];
  expect(blocksAsText([{ kind: 'table', title: 'Fit', columns, rows }], 10).split('\n')).toEqual([
    'Fit',
    '',
    '             Complete cases',
    'Term               OR     p',
    '-----------  --------  ----',
    'Age (years)      1.05   0.2',
    'Sex             12.00  0.04',
  ]);
});

it('wraps prose and leaves out charts', () => {
  const blocks = [
    { kind: 'paragraph', text: 'one two three four five six seven' },
    { kind: 'chart', title: 'Chart', caption: 'Orange marks.' },
    { kind: 'notices', tone: 'warning', title: 'Care', items: ['one two three four five six'] },
  ];
  expect(blocksAsText(blocks, 24)).toBe(
    'one two three four five\nsix seven\n\nCare:\n  - one two three four\n    five six',
  );
});
