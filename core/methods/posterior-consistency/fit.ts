import { Random } from '../../compute/random';
import type { Column } from '../../table/column';
import type { PlotExhibit } from '../../models/exhibit';
import { EncodedTable, layoutOf } from '../../models/neural/layout';
import type { Fit, FitContext, NetworkDesign } from '../../models/neural/network';
import { Noise } from '../../models/neural/noise';
import { evaluate } from '../../models/neural/optimiser';
import { Parameters } from '../../models/neural/parameters';
import { splitUnits, train, type TrainingSettings } from '../../models/neural/train';
import { Units } from '../../models/neural/units';
import { ConsistentNetwork, type Architecture } from './network';

const GAP_ROWS = 256;

export function designOf(architecture: Architecture): NetworkDesign<ConsistentNetwork> {
  return {
    drawsCounts: architecture.ownValue !== undefined,
    build: (parameters, table) => new ConsistentNetwork(parameters, table, architecture),
  };
}

/** As `fitNetwork`, but at each check it also adds the mean gap of some held-out rows, under fixed noise, to `gaps`. */
export function fitWatchingGap(
  columns: readonly Column[],
  design: NetworkDesign<ConsistentNetwork>,
  { gaps, ...settings }: TrainingSettings & { gaps: { x: number; y: number }[] },
  context: FitContext,
): Fit<ConsistentNetwork> {
  const table = new EncodedTable(layoutOf(columns, design), columns);
  const parameters = new Parameters(context.random.fork());
  const network = design.build(parameters, table);
  const split = splitUnits(table.rowCount, 0.1, context.random);
  const [watched, seed] = [new Units(split.validation.slice(0, GAP_ROWS)), context.random.nextSeed()];
  const training = train(
    {
      parameters,
      unitCount: table.rowCount,
      objective: (units, noise) => network.objective(table.batch(units), noise),
      validation: (units, noise) => network.validation(table.batch(units), noise),
      beforeCheck(step) {
        const [[gap]] = evaluate(() => [
          network.terms(table.batch(watched), new Noise(new Random(seed), true)).gap.mean(),
        ]);
        if (Number.isFinite(gap)) gaps.push({ x: step, y: gap });
      },
    },
    { ...settings, split },
    context,
  );
  return { network, parameters, table, training };
}

export function gapPlot(points: { x: number; y: number }[]): PlotExhibit {
  return {
    kind: 'plot',
    title: 'Consistency gap',
    caption:
      "How far the network's beliefs about held-out patients disagree when some values are hidden. Exact beliefs would give zero.",
    countFree: true,
    trace: true,
    x: { title: 'Step' },
    y: { title: 'Gap per row (nats)' },
    series: [{ name: 'Held-out rows', mark: points.length > 1 ? 'line' : 'points', points }],
    rules: [{ axis: 'y', value: 0 }],
  };
}
