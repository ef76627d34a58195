import { plainBackend } from '../../compute/plain-backend';
import type { Findings } from '../../models/findings';
import { describeLostLevels } from '../../models/regression/checks';
import { fitOrdinary, type OrdinaryFit } from '../../models/regression/ordinary-fit';
import { scoreRows, scoringFindings, type Scorer } from '../../models/regression/scoring';
import { modelInput } from '../../models/row-outputs';
import type { Column } from '../../table/column';
import { refitSample } from './confirm';
import { poolLevels } from '../../models/selection/levels';
import type { Ranked } from './selection';

export interface Refit extends OrdinaryFit, Pick<Findings, 'fitted' | 'rowOutputs' | 'adjustments'> {
  rowsUsed: number;
}

interface Parameters {
  scorer: Scorer;
  /** By input, the levels to pool before scoring. */
  rare: number[][];
}

/** Least squares on the confirmed variables, in the rows that are complete for them. */
export function refit(outcome: Column, confirmed: readonly Ranked[]): Refit {
  const sample = refitSample(outcome, confirmed);
  const fit = fitOrdinary(plainBackend, sample);
  const pooled = confirmed.map(({ source, rare }) => poolLevels(source, rare));
  const { fitted, rowOutputs } = scoringFindings(plainBackend, sample, fit.estimates, pooled);

  // New patients come with the file's own levels, not the pooled ones.
  const inputs = confirmed.map(({ source, rare }, index) => ({
    ...modelInput(source),
    knownLevels: modelInput(sample.predictors[index]).knownLevels.flatMap((level) =>
      level < source.levels.length ? [level] : rare,
    ),
  }));
  const parameters: Parameters = { scorer: fitted?.parameters as Scorer, rare: confirmed.map(({ rare }) => rare) };
  return {
    ...fit,
    rowsUsed: sample.outcome.values.length,
    adjustments: describeLostLevels(
      confirmed.map(({ column }) => column),
      sample.predictors,
    ),
    rowOutputs,
    fitted: { inputs, parameters },
  };
}

export function applyRefit({ scorer, rare }: Parameters, columns: Column[]): Column[] {
  return scoreRows(
    scorer,
    columns.map((column, index) => poolLevels(column, rare[index])),
  );
}
