import type { Progress } from '../../common/progress';
import { Refusal } from '../../common/refusal';
import type { Backend } from '../../compute/backend';
import { columnOf } from '../../compute/matrix';
import { distinctValues } from '../../models/regression/response';
import { certainty } from '../../models/weighting/chance-model';
import { isFactor, type Column } from '../../table/column';
import { weigh, type Weighting } from './chances';
import { ROWS_PER_TERM } from './check';
import { dataDrivenPValue, holmAdjusted, penalisedStatistics } from './data-driven';
import { fitNull, WHOLE_MODEL, type Hypothesis, type NullFit } from './null-fit';
import type { Problem } from './problem';
import { scoreTest, type ScoreTest, type Supplement } from './statistic';
import type { Study } from './study';
import { cellColumns, curvatureColumns, termColumns } from './supplements';

/** The whole model under one weighting of the rows. */
export interface Analysis {
  problem: Problem;
  weighting: Weighting;
  /** Absent where it has no finite estimates. A test of terms needs only its null model. */
  whole?: NullFit;
  whyNoWhole?: Refusal;
}

export interface TermTest extends ScoreTest {
  columns: Column[];
  nullFit: Pick<NullFit, 'kept' | 'coefficients'>;
  completeCases?: ScoreTest;
}

export interface FitTest extends ScoreTest {
  /** Whose curvature is tested. Absent for the general test. */
  column?: Column;
  dataDriven: number;
  /** The data-driven p-value, adjusted for the number of fit tests. */
  adjusted: number;
  completeCases?: number;
}

export interface Tests {
  terms: TermTest[];
  fit: FitTest[];
  /** What the general test's cells are halves of. */
  halved: Column[];
  /** How many of the fit tests the complete rows are too few for. */
  unaffordable: number;
}

export function analyse(backend: Backend, problem: Problem): Analysis {
  const weighting = weigh(backend, problem);
  try {
    return { problem, weighting, whole: fitNull(backend, problem, weighting.weights, WHOLE_MODEL) };
  } catch (error) {
    if (error instanceof Refusal) return { problem, weighting, whyNoWhole: error };
    throw error;
  }
}

export function runTests(backend: Backend, study: Study, own: Analysis, progress: Progress): Tests {
  const { sample, block, options } = study;
  const { problem } = own;
  const { design, seenX } = problem;
  const positionsOf = (columns: Column[]): number[] =>
    columns.flatMap((column) => design.positions[sample.predictors.indexOf(column)]);
  const unweighted =
    block.length > 0 &&
    analyse(backend, { ...problem, chanceModel: certainty(problem.y.length), augmentation: undefined });

  const together = sample.predictors.filter(({ name }) => options.tested?.includes(name));
  const sets = together.length > 0 ? [together] : sample.predictors.map((column) => [column]);
  const terms = sets.map((columns, index): TermTest => {
    progress(index / sets.length / 2, 'Testing the terms');
    const tested = positionsOf(columns);
    const hypothesis = { tested, value: (options.nullValue * design.terms[tested[0]].scale) / problem.scaling.scale };
    const test = testTerms(backend, own, hypothesis);
    if (!test) throw untestable(columns);
    return { ...test, columns, completeCases: unweighted ? testTerms(backend, unweighted, hypothesis) : undefined };
  });

  const isSplit = block.length > 0 && block.length < sample.predictors.length;
  const halved = isSplit ? block : sample.predictors.slice(0, 1);
  if (!options.fitTests || !own.whole) return { terms, fit: [], halved, unaffordable: 0 };
  const others = sample.predictors.filter((column) => !halved.includes(column));
  const shapes: { column?: Column; width: number; supplement: Supplement }[] = [
    ...sample.predictors
      .filter((column) => !isFactor(column) && distinctValues(column.values, 3).length > 2)
      .map((column) => {
        const [position] = positionsOf([column]);
        const observed = columnOf(design.x, position).filter((_, row) => !Number.isNaN(column.values[row]));
        return { column, width: options.shapes, supplement: curvatureColumns(position, observed.sort(), options) };
      }),
    { width: 5, supplement: cellColumns(seenX, own.whole.coefficients, positionsOf(halved), positionsOf(others)) },
  ];
  const affordable = shapes.filter(({ width }) => seenX.rows >= ROWS_PER_TERM * (seenX.columns + width));
  const fit = affordable.flatMap(({ column, supplement }, index) => {
    progress((1 + index / affordable.length) / 2, 'Testing the fit');
    const test = testFit(backend, own, supplement);
    if (!test) return [];
    return [
      { ...test, column, completeCases: unweighted ? testFit(backend, unweighted, supplement)?.dataDriven : undefined },
    ];
  });
  const adjusted = holmAdjusted(fit.map(({ dataDriven }) => dataDriven));
  return {
    terms,
    fit: fit.map((test, index) => ({ ...test, adjusted: adjusted[index] })),
    halved,
    unaffordable: shapes.length - affordable.length,
  };
}

function testTerms(
  backend: Backend,
  { problem, weighting, whole }: Analysis,
  hypothesis: Hypothesis,
): Omit<TermTest, 'columns'> | undefined {
  const fit = fitNull(backend, problem, weighting.weights, hypothesis, { start: whole?.coefficients });
  const test = scoreTest(backend, fit, weighting, termColumns(hypothesis.tested));
  return test && { ...test, nullFit: { kept: fit.kept, coefficients: fit.coefficients } };
}

function testFit(
  backend: Backend,
  { weighting, whole }: Analysis,
  supplement: Supplement,
): (ScoreTest & { dataDriven: number }) | undefined {
  const test = whole && scoreTest(backend, whole, weighting, supplement);
  return test && { ...test, dataDriven: dataDrivenPValue(Math.max(...penalisedStatistics(test.partial)), test.df) };
}

function untestable([{ name }]: Column[]): Refusal {
  return new Refusal(
    `"${name}" cannot be tested: in the complete rows, the other predictors all but determine it or the outcome. ` +
      'Remove it, or merge its rare levels.',
    [name],
  );
}
