import { expect } from 'vitest';

/**
 * R 4.2.2, on build/sample/pbc.csv; estimate and standard error, 306 rows:
 * glm(I(status == 2) ~ age + sex + bili + albumin + copper + platelet + protime, binomial, control = list(epsilon = 1e-14))
 */
const COMPLETE_CASES_IN_R = [
  [0.043278888239, 0.015110450233],
  [0.456402967575, 0.464214391518],
  [0.255523389159, 0.068904156167],
  [-0.687151641466, 0.401073183233],
  [0.004830922191, 0.002239559432],
  [-0.001229295789, 0.001657583925],
  [0.659236752853, 0.184725912035],
];
const Z = 1.959963984540054;

const RATIO = String.raw`(\d+\.\d+)\s+(\d+\.\d+)\sto\s(\d+\.\d+)`;
/** Odds ratio, limits, SE and p of the method; then odds ratio and limits of the complete cases. */
const ROW = new RegExp(String.raw`${RATIO}\s+(\d+\.\d+)\s+<?\d\.\d+[ \t]+${RATIO}`, 'g');

/** Holds every printed digit of the sample's table against the command's JSON and, for the complete cases, R. */
export function expectSampleEstimates(text, json) {
  const rows = [...text.matchAll(ROW)].map((match) => match.slice(1));
  const slopes = json.estimates.filter(({ term }) => term !== '(Intercept)');
  expect(rows).toHaveLength(COMPLETE_CASES_IN_R.length);
  rows.forEach((printed, row) => {
    const { estimate, lower, upper, se } = slopes[row];
    const [inR, seInR] = COMPLETE_CASES_IN_R[row];
    const expected = [
      ...[estimate, lower, upper].map(Math.exp),
      se,
      ...[0, -Z, Z].map((z) => Math.exp(inR + z * seInR)),
    ];
    expect(printed).toEqual(expected.map((value, position) => value.toFixed(printed[position].split('.')[1].length)));
  });
}
