import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { offeredNames } from '../../support/offered-names';

/** Programs rely on these names. The list only grows: if one fails here, keep it working beside its successor. */
const RELEASED = readFileSync('test/released-names.txt', 'utf8')
  .trim()
  .split(/\r?\n/)
  .map((line) => line.split(': '));

const offered = offeredNames();

it.each(RELEASED)('%s keeps every name that was released', (owner, names) => {
  expect(names.split(' ').filter((name) => !offered[owner]?.includes(name))).toEqual([]);
});
