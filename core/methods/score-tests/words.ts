import { countOf, formatCount, listOf, quotedList } from '../../common/words';
import { sum } from '../../compute/vector';
import { columnLabel, type Column } from '../../table/column';
import type { Problem } from './problem';
import type { Study } from './study';
import type { FitTest, Tests } from './tests';

const LEVEL = 0.05;

const named = (columns: readonly Column[], conjunction?: string): string =>
  listOf(
    columns.map((column) => `“${columnLabel(column)}”`),
    conjunction,
    5,
  );

const misfits = ({ fit }: Tests): FitTest[] => fit.filter(({ adjusted }) => adjusted < LEVEL);

export function headlineOf({ model, options }: Study, tests: Tests): string {
  const found = tests.terms.filter(({ pValue }) => pValue < LEVEL).flatMap(({ columns }) => columns);
  const all = tests.terms.flatMap(({ columns }) => columns);
  const isJoint = tests.terms[0].columns.length > 1;
  const subject = found.length > 0 ? `${isJoint ? 'at least one of ' : ''}${named(found)}` : named(all, 'or');
  const claim =
    options.nullValue === 0
      ? `${subject} ${found.length > 1 && !isJoint ? 'are each' : 'is'} related to “${model.outcome}”`
      : `the coefficient of ${subject} differs from ${options.nullValue}`;
  const terms = `At the 5% level, there is ${found.length > 0 ? '' : 'no '}evidence that ${claim}.`;
  if (tests.fit.length === 0) return terms;

  const curved = misfits(tests).flatMap(({ column }) => column ?? []);
  if (curved.length > 0) return `${terms} But a straight line fits ${named(curved)} poorly.`;
  return misfits(tests).length > 0
    ? `${terms} But the model fits poorly, perhaps for want of an interaction.`
    : `${terms} The tests of fit find no fault with the model’s shape.`;
}

export function chanceSource({ probability, explainers }: Study, { chanceModel }: Problem): string {
  const columns = quotedList(explainers.map(({ name }) => name));
  if (chanceModel.kind === 'known') return `known by design${probability ? ` ("${probability.name}")` : ''}`;
  if (chanceModel.kind !== 'shares') return `estimated by logistic regression on ${columns}`;
  if (explainers.length === 0) return 'taken to be the same for all';
  return `estimated by ${chanceModel.axes.length > 0 ? 'kernel-smoothed' : 'observed'} shares over ${columns}`;
}

export function accountOf(study: Study, problem: Problem, { fit }: Tests): string {
  const { model, block, seen, recorded } = study;
  const weighting =
    block.length === 0
      ? `to all ${countOf(seen.length, 'row')}`
      : `by weighting the ${countOf(sum(seen), 'row')} with ${recorded} to stand for all ${formatCount(seen.length)}, ` +
        `their chance of being complete being ${chanceSource(study, problem)}` +
        (problem.augmentation ? ', and was augmented with the expected scores of the incomplete rows' : '');
  return (
    `${model.name} was fitted ${weighting}. Its terms${fit.length > 0 ? ' and its fit' : ''} were examined by ` +
    'generalized score tests (Jin 2007).'
  );
}

export function misfitWarnings({ sample, block }: Study, tests: Tests): string[] {
  if (misfits(tests).length === 0) return [];
  const isCurved = misfits(tests).some(({ column }) => column);
  const remedy = !isCurved
    ? 'Consider an interaction, or a transformed predictor.'
    : `Consider a logarithm or groups of that predictor${sample.family === 'linear' ? ', or the Partially linear model' : ''}.`;
  const otherCauses =
    block.length > 0 ? ' A wrong model for being recorded, or gaps that are not at random, can also cause this.' : '';
  return [
    `The model’s shape is rejected, so its coefficients and the tests of its terms may mislead. ${remedy}${otherCauses}`,
  ];
}

export function adjustmentsOf({ block, seen }: Study, { unaffordable }: Tests): string[] {
  const partial = seen.filter((isSeen, row) => !isSeen && block.some(({ values }) => !Number.isNaN(values[row])));
  return [
    block.length === 0 && 'No predictor has a gap, so no weights were needed.',
    partial.length > 0 &&
      `${quotedList(block.map(({ name }) => name))} count as recorded only together. In ` +
        `${countOf(partial.length, 'row')} with some of them, those values were not used.`,
    unaffordable > 0 && `There are too few complete rows for ${countOf(unaffordable, 'test')} of fit.`,
  ].filter((text) => text !== false);
}

export const NOTES = [
  'Whether a row is complete is taken to depend only on its outcome and complete columns (MAR), and in the way that ' +
    'was modelled: the tests are not doubly robust. Rows are taken to be independent.',
  'A test of fit that finds nothing does not show that the model is right; in a small sample it has little power.',
];
