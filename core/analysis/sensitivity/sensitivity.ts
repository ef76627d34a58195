import { ignoreProgress } from '../../common/progress';
import { Refusal } from '../../common/refusal';
import { Random } from '../../compute/random';
import { mean } from '../../compute/vector';
import type { RunContext } from '../../methods/method';
import type { Estimate, Findings } from '../../models/findings';
import { imputeChained } from '../../models/imputation/chained';
import { fitPooled } from '../../models/pooling/pooled-fit';
import type { Dataset } from '../../table/dataset';
import { placeOfRow, type Imputation } from '../../table/filled-gaps';
import type { Sensitivity } from '../plan';
import type { ResolvedPlan } from '../resolve';
import { describeSensitivity } from './findings';
import { deltaGrid, findTipping, type Point, type Tipping } from './search';
import { setUpShift, type ShiftSetup } from './setup';

export interface ShiftedFit extends Point {
  estimates: Estimate[];
  /** Of the shifted gaps over all imputations; for a binary column, the share at the level whose odds are multiplied. */
  imputedMean: number;
}

export interface Curve {
  /** By rising delta. One of them is at 0. */
  fits: ShiftedFit[];
  /** On either side of 0, the nearer first. */
  tippings: Tipping[];
  /** The first delta on a side at which the model could not be fitted. The curve ends before it. */
  failures: { delta: number; reason: string }[];
}

/** The share of the progress bar that goes to the grid. */
const GRID_SHARE = 0.8;

/** Delta-adjusted multiple imputation (Rubin 1987; van Buuren 2018, section 9.2). `procedure` has its defaults filled in. */
export async function runSensitivity(
  dataset: Dataset,
  resolved: ResolvedPlan,
  procedure: Sensitivity,
  context: RunContext,
): Promise<Findings> {
  const { term, from = 0, to = 0 } = procedure;
  const setup = setUpShift(dataset, resolved, procedure);
  const failures: Curve['failures'] = [];
  const fitAt = async (delta: number): Promise<ShiftedFit> => {
    const { imputations } = await imputeChained(
      setup.columns,
      { ...setup.settings, shift: { column: setup.column.name, delta, rows: procedure.within && setup.rows } },
      // Common random numbers: the curve is then smooth, and delta 0 is the result of mice itself.
      { random: new Random(resolved.plan.seed), threads: context.threads, progress: ignoreProgress },
    );
    const { estimates } = fitPooled(context.backend, setup.sample, imputations);
    const estimate = estimates.find((one) => one.term === term);
    if (!estimate) throw new Refusal(`No row that can be used has the level of "${term}". Follow another term.`);
    return { delta, estimate, estimates, imputedMean: meanOfShifted(setup, imputations) };
  };
  const attempt = (delta: number): Promise<ShiftedFit | undefined> =>
    fitAt(delta).catch((error: unknown) => {
      if (!(error instanceof Refusal)) throw error;
      failures.push({ delta, reason: error.message });
      return undefined;
    });

  const grid = deltaGrid(Math.min(from, 0), Math.max(to, 0), !setup.odds);
  context.progress(0, 'Imputing without a shift');
  const fits = [await fitAt(0)];
  const paths = [[fits[0]], [fits[0]]];
  for (const [side, deltas] of [
    grid.filter((delta) => delta < 0).reverse(),
    grid.filter((delta) => delta > 0),
  ].entries()) {
    for (const delta of deltas) {
      context.progress((GRID_SHARE * fits.length) / grid.length, `Shift ${fits.length} of ${grid.length - 1}`);
      const fit = await attempt(delta);
      if (!fit) break;
      fits.push(fit);
      paths[side].push(fit);
    }
  }

  context.progress(GRID_SHARE, 'Locating the tipping point');
  const tippings = [await findTipping(paths[0], attempt), await findTipping(paths[1], attempt)].flatMap(
    (one) => one ?? [],
  );
  const curve = {
    fits: fits.sort((first, second) => first.delta - second.delta),
    tippings: tippings.sort((first, second) => Math.abs(first.delta) - Math.abs(second.delta)),
    failures,
  };
  const applicable = resolved.applicability?.rows.length ?? dataset.rowCount;
  const findings = describeSensitivity(setup, curve);
  return {
    ...findings,
    exclusions: [
      { reason: 'a column not applicable', rows: dataset.rowCount - applicable },
      { reason: 'time or event missing', rows: applicable - findings.rowsUsed },
    ].filter(({ rows }) => rows > 0),
    adjustments:
      from > 0 || to < 0 ? ['The range was extended to no shift, from which a change of conclusion is judged.'] : [],
  };
}

function meanOfShifted({ column, rows, odds }: ShiftSetup, imputations: readonly Imputation[]): number {
  const filled = imputations.flatMap((imputation) => imputation.filter(({ name }) => name === column.name));
  const places = rows.map((row) => placeOfRow(filled[0], row));
  const code = (value: number): number => (odds ? Number(value === odds.level) : value);
  return mean(filled.map(({ fills }) => mean(Float64Array.from(places, (place) => code(fills[place])))));
}
