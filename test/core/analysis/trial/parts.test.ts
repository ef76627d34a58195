import { describe, expect, test } from 'vitest';
import { gapsByRow, hideLikeTable, rankScores } from '../../../../core/analysis/trial/hiding';
import { figureOf, rankScorecards } from '../../../../core/analysis/trial/ranking';
import { plainBackend } from '../../../../core/compute/plain-backend';
import { Random } from '../../../../core/compute/random';
import { fitOrdinary } from '../../../../core/models/regression/ordinary-fit';
import { numberColumn } from '../../../support/columns';

describe('hiding', () => {
  const random = new Random(1);
  const draws = (name) =>
    numberColumn(
      name,
      Array.from({ length: 6000 }, () => random.normal()),
    );
  const [x, w, z] = ['x', 'w', 'z'].map(draws);
  const hide = (gaps, mechanism) =>
    hideLikeTable([x, w], gaps, { mechanism, driver: () => rankScores(z.values) }, random);

  test.each([
    ['mcar', 0, 0],
    ['mar', 0, 1],
    ['mnar', 1, 0],
  ])('under %s the odds of a gap double %i times per SD of the value and %i of the driver', (mechanism, ...truth) => {
    const [hidden] = hide(
      Array.from(x.values, (_, row) => (row < 2000 ? [0] : [])),
      mechanism,
    );
    const outcome = numberColumn('gap', hidden.values.map(Number.isNaN));
    const predictors = [x, z].map(({ name, values }) => numberColumn(name, rankScores(values)));
    const [, ...slopes] = fitOrdinary(plainBackend, { family: 'logistic', outcome, predictors }).estimates;
    slopes.forEach(({ estimate, se }, k) => expect(Math.abs(estimate - truth[k] * Math.LN2)).toBeLessThan(3.5 * se));
  });

  test('each pattern stays exactly as common, though no row is complete', () => {
    const gaps = Array.from(x.values, (_, row) => [[0], [1], [0, 1], [0]][row % 4]);
    expect(gapsByRow(hide(gaps, 'mnar')).map(String).sort()).toEqual(gaps.map(String).sort());
  });
});

describe('ranking', () => {
  const measure = (k) => ({ of: (means) => means[k], loss: (value) => value });
  const card = (score) => Array.from({ length: 40 }, (_, replicate) => Float64Array.from(score(replicate)));
  const ranks = (cards, measures) => rankScorecards(cards, measures).map(({ rank }) => rank);

  test('the Monte Carlo error of a mean is its SD over root n, without the failures', () => {
    const figure = figureOf([...[1, 2, 3, 6].map((value) => Float64Array.of(value)), undefined], measure(0));
    expect(figure.value).toBe(3);
    expect(figure.error).toBeCloseTo(Math.sqrt(14 / 3 / 4), 12);
  });

  test('a lead within the noise is a tie, and the same lead on every replicate is not', () => {
    const base = card((r) => [r]);
    expect(ranks([base, card((r) => [r + 0.1 + (-1) ** r])], [measure(0)])).toEqual([1, 1]);
    expect(ranks([base, card((r) => [r + 0.1])], [measure(0)])).toEqual([1, 2]);
  });

  test('a trade-off shares a place but is no tie, and a method with no score loses', () => {
    const measures = [measure(0), measure(1)];
    expect(rankScorecards([card(() => [0, 1]), card(() => [1, 0])], measures)).toEqual(
      Array(2).fill({ rank: 1, tiedWith: [] }),
    );
    expect(ranks([card(() => [0, NaN]), card(() => [0, 1])], measures)).toEqual([2, 1]);
  });
});
