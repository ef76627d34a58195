import { Refusal } from '../../common/refusal';
import { thresholdRank, type Settings } from './options';
import type { Candidate, Sample } from '../../models/selection/sample';
import type { Search } from './search';

/** A factor is judged by its strongest level. */
export interface Ranked extends Candidate {
  strongest: number;
  median: number;
  isSelected: boolean;
}

export interface Selection {
  /** The strongest first. */
  ranked: Ranked[];
  /** tau, for an outcome of variance 1: a term is selected if its |median| is larger. */
  threshold: number;
  /** q = tau / s, where the noise outcomes set it. */
  quantile?: number;
}

export function select(sample: Sample, search: Search, settings: Settings): Selection {
  const size = (position: number): number => Math.abs(search.medians[position]);
  const ordered = sample.candidates
    .map((candidate) => {
      const strongest = candidate.positions.reduce((best, position) => (size(position) > size(best) ? position : best));
      return { ...candidate, strongest, median: search.medians[strongest] };
    })
    .sort((first, second) => size(second.strongest) - size(first.strongest));

  const limits = thresholdOf(
    sample,
    search,
    settings,
    ordered.map(({ strongest }) => size(strongest)),
  );
  return {
    ...limits,
    ranked: ordered.map((item) => ({ ...item, isSelected: Math.abs(item.median) > limits.threshold })),
  };
}

function thresholdOf(sample: Sample, search: Search, settings: Settings, sizes: number[]): Omit<Selection, 'ranked'> {
  if (settings.threshold !== null) return { threshold: settings.threshold / sample.outcomeScale };
  if (settings.keep !== null) return { threshold: sizes[settings.keep] ?? 0 };
  // The quantile universal threshold (Giacobino and others 2017), as a Monte Carlo test.
  const quantile = search.nullScores.toSorted()[settings.nullDraws - thresholdRank(settings)];
  if (Number.isFinite(quantile)) return { quantile, threshold: quantile * search.noiseScale };
  const { name } = sample.outcome;
  throw new Refusal(
    `No threshold can be set for "${name}": the search explains even pure noise exactly. If nearly all its values are ` +
      'equal, choose another outcome; if you lowered the cost of discounting a row, raise it.',
    [name],
  );
}

/** The chance that noise alone gives any variable so large a |T|. */
export function adjustedPValue({ nullScores, noiseScale }: Search, median: number): number {
  const exceeding = nullScores.filter((score) => score * noiseScale >= Math.abs(median)).length;
  return (1 + exceeding) / (nullScores.length + 1);
}
