import { partOf } from '../../common/progress';
import type { EncodedTable } from '../../models/neural/layout';
import { fitNetwork, type Fit, type FitContext, type Network, type NetworkDesign } from '../../models/neural/network';
import { splitUnits } from '../../models/neural/train';
import type { Column } from '../../table/column';
import { Imiwae, type Architecture } from './imiwae';
import { Nimiwae } from './nimiwae';
import type { Settings } from './options';

const RECORDING_UNITS = 16;
const STARTS = 3;

export function architectureOf({ layers, units, latent, draws }: Settings, columnCount: number): Architecture {
  return { widths: new Array(layers).fill(units), latent: latent ?? Math.max(2, Math.floor(columnCount / 4)), draws };
}

export function ignorableDesign(architecture: Architecture): NetworkDesign<Imiwae> {
  return { build: (parameters, table) => new Imiwae(parameters, table, architecture) };
}

/** Positions in the layout of the numbers whose recording depends on their own value. */
export function selfMasked({ incomplete, layout }: EncodedTable, { mnarColumns }: Settings): number[] {
  return incomplete.filter((column) => {
    const { kind, name } = layout.codecs[column];
    return kind === 'normal' && (!mnarColumns?.length || mnarColumns.includes(name));
  });
}

export function nonIgnorableDesign(architecture: Architecture, settings: Settings): NetworkDesign<Nimiwae> {
  const { mnarColumns, drivers, recording, slope } = settings;
  return {
    drawsCounts: true,
    build(parameters, table) {
      const { codecs, offsets } = table.layout;
      const network = new Nimiwae(parameters, table, architecture, {
        ownValue: mnarColumns?.length ? mnarColumns : undefined,
        drivers: recording === 'chosen' ? (drivers ?? []) : codecs.map(({ name }) => name),
        hiddenUnits: recording === 'network' ? RECORDING_UNITS : undefined,
      });
      const { slopes, columns } = network.recording;
      // Web Appendix A: the slopes of incomplete columns start from Uniform(-2, 2).
      for (const column of recording === 'all-random' ? table.incomplete : []) {
        const [from, to] = [offsets[column], offsets[column] + codecs[column].width];
        for (let at = from * columns.length; at < to * columns.length; at++) {
          slopes.values[at] = 4 * parameters.random.uniform() - 2;
        }
      }
      if (slope !== null)
        for (const column of selfMasked(table, settings)) network.recording.fixOwnSlope(column, slope);
      return network;
    },
  };
}

export interface Tried<N extends Network> {
  latent: number;
  fit: Fit<N>;
}

/** Three latent sizes with three starts each, on the same held-out rows. The best bound comes first. */
export function searchThoroughly<N extends Network>(
  columns: readonly Column[],
  designOf: (latent: number) => NetworkDesign<N>,
  settings: Settings,
  { random, progress }: FitContext,
): Tried<N>[] {
  const quarter = Math.max(2, Math.floor(columns.length / 4));
  const sizes = settings.latent === null ? [quarter, 2 * quarter, 3 * quarter] : [settings.latent];
  const shared = { split: splitUnits(columns[0].values.length, 0.2, random), validationSeed: random.nextSeed() };
  const runs = sizes.flatMap((latent) => new Array<number>(STARTS).fill(latent));
  const tried = runs.map((latent, index) => {
    const stage = `Training network ${index + 1} of ${runs.length}`;
    const context = { random, progress: partOf(progress, index / runs.length, (index + 1) / runs.length) };
    const fit = fitNetwork(columns, designOf(latent), { ...settings, ...shared, stage }, context);
    return { latent, fit };
  });
  return tried.sort((a, b) => b.fit.training.best - a.fit.training.best);
}
