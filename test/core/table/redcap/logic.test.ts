import { expect, test } from 'vitest';
import { compileLogic, truthOf, UNKNOWN } from '../../../../core/table/redcap/evaluate-logic';
import { parseLogic } from '../../../../core/table/redcap/parse-logic';

const ANSWERS = {
  sex: '0',
  age: '9',
  arm: 'A',
  seen: '2024-03-01',
  'drug(2)': '1',
  'base:age': '70',
  unasked: '',
  gap: UNKNOWN,
};

function holds(source) {
  const resolve =
    ({ event, name, box }) =>
    () =>
      ANSWERS[`${event ? `${event}:` : ''}${name}${box ? `(${box})` : ''}`];
  return truthOf(compileLogic(parseLogic(source), resolve)(0));
}

// Worked by hand. Undefined is "cannot be told".
test.each([
  ['[sex] = "0"', true],
  ["[sex]='1'", false],
  ['[sex] = 0.0', true],
  ['[sex] != 0', false],
  ['[arm] = ‘a’', true],
  ['[age] < "10"', true],
  ['[age] >= 9 AND [age] <= 9', true],
  ['[age] > 9', false],
  ['[sex] = 0 or [sex] = 1 and [age] > 50', true],
  ['([sex] = 0 or [sex] = 1) && [age] > 50', false],
  ['[drug(2)] = "1"', true],
  ['[base][age] > 65', true],
  ['[event-name][age][current-instance] = 9', true],
  ['[age] - 2 - 3 * 2 = 1', true],
  ['-[age] ^ 2 = -81', true],
  ['not([sex] = 1)', true],
  ['sum([age], [unasked], 1) = 10', true],
  ['[seen] > "2023-12-31"', true],
  ['// adults\n[age] > 17 # only', false],
  ['[arm] = "#1 and or"', false],
  ['[unasked] = 0', false],
  ['[unasked] < 5', false],
  ['[unasked] <> 1', true],
  ['[gap] = 1', undefined],
  ['[gap] + 1 > 1', undefined],
  ['[gap] = 1 and [sex] = 1', false],
  ['[gap] = 1 and [sex] = 0', undefined],
  ['[gap] = 1 or [sex] = 0', true],
  ['[gap] = 1 or [sex] = 1', undefined],
  ['[gap] <> ""', false],
  ['[arm] > 3', undefined],
])('%s is %s', (source, expected) => {
  expect(holds(source)).toBe(expected);
});

test.each([
  ['datediff([dob], "today", "y") > 18', /function datediff/],
  ['[age][2] = 1', /uses \[age\]\[2\]/],
  ['[sex] = ', /not written/],
  ['([sex] = 1', /not written/],
  ['[sex] = "1', /not written/],
  ['[sex] = 1 [age]', /not written/],
  ['process.exit(1)', /not written/],
  [`${'('.repeat(5000)}1${')'.repeat(5000)}`, /too long/],
])('logic that is not followed: %#', (source, cause) => {
  expect(() => parseLogic(source)).toThrow(cause);
});
