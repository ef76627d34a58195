import { expect, it } from 'vitest';
import { sectionOfFile, writePage } from './validation/page/page';

const subjects = ['one', 'two', 'three'].map((id) => ({ id, title: id.toUpperCase() }));
const files = ['one.test.ts', 'two.test.ts', 'two-more.test.ts', 'window.test.ts'];
const write = (results, previous = '') =>
  writePage({ previous, subjects, files, results: new Map(Object.entries(results)) });
const figure = (what, obtained, rest = {}) => {
  const near = { expected: 1, tolerance: 0.1, atLeast: 0.9, atMost: 1.1 };
  return { method: 'one', what, against: 'R', obtained, ...near, outcome: 'met', ...rest };
};
const ran = (...figures) => [{ name: 'a test', state: 'finished', figures }];
const top = (page) => page.split('<!-- section')[0];
const FLOOR = { expected: undefined, tolerance: undefined, atLeast: 0.92, atMost: Infinity };

it('gives a file to the section it is named after', () => {
  expect(files.map((file) => sectionOfFile(file, subjects))).toEqual(['one', 'two', 'two', 'window']);
});

it('tabulates figures, and names the subjects that have none', () => {
  const page = write({ one: ran(figure('|slope|', 1.023456)), window: ran() });
  expect(page).toContain('| \\|slope\\| | R | 1 ± 0.1 | 1.023 | Met |');
  expect(top(page)).toMatch(/TWO\. \*\*Not run.*\n- THREE\. \*\*Not checked/);
  expect(page).not.toContain('Window');
});

it('keeps the other sections, and lists their misses at the top without rounding them away', () => {
  const first = write({
    one: ran(figure('coverage', 0.919996, { ...FLOOR, outcome: 'shortfall' }), figure('b', NaN, { outcome: 'missed' })),
  });
  const second = write({ two: ran(figure('slope', 1, { method: 'two' })) }, first);
  expect(top(second)).toContain('- ONE. **Known shortfall**: coverage is 0.919996; expected at least 0.92.');
  expect(top(second)).toContain('- ONE. **Missed**: b is NaN; expected 1 ± 0.1.');
  expect(top(second)).not.toContain('TWO');
  expect(write({}, second)).toBe(second);
});

it.each([
  ['skipped', 'Skipped'],
  ['failed', 'Failed'],
  ['unfinished', 'Not finished'],
])('drops the old figures of a test that is now %s, and says so', (state, word) => {
  const page = write({ one: [{ name: 'a test', state, figures: [] }] }, write({ one: ran(figure('slope', 1)) }));
  expect(page).not.toContain('slope');
  expect(top(page)).toContain(`- ONE. **${word}:** “a test”`);
});

it('shows a long run of terms as its largest deviation, but every miss', () => {
  const terms = Array.from({ length: 16 }, (_, k) => figure(`slopes: x${k}`, k === 5 ? 0.93 : 1.01));
  const page = write({ one: ran(...terms, figure('slopes: z', 2, { outcome: 'missed' })) });
  expect(page.match(/^\| slopes.*/gm)).toEqual([
    '| slopes: x5 (the worst of 16) | R | 1 ± 0.1 | 0.93 | Met |',
    '| slopes: z | R | 1 ± 0.1 | 2 | **Missed** |',
  ]);
});
