import { partOf } from '../../common/progress';
import type { RunContext } from '../method';
import { confirm, type Doubt } from './confirm';
import type { Settings } from './options';
import { refit, type Refit } from './refit';
import type { Sample } from '../../models/selection/sample';
import { search, type Search } from './search';
import { select, type Ranked, type Selection } from './selection';

export interface Fit extends Selection {
  sample: Sample;
  settings: Settings;
  search: Search;
  selected: Ranked[];
  doubts: Map<Ranked, Doubt>;
  /** The selected variables that were confirmed; all of them if confirmation is off. */
  kept: Ranked[];
  /** Absent unless something was confirmed. */
  refit?: Refit;
}

const SEARCH_SHARE = 0.98;

export async function fitSelection(sample: Sample, settings: Settings, context: RunContext): Promise<Fit> {
  const found = await search(sample, settings, context, partOf(context.progress, 0, SEARCH_SHARE));
  const selection = select(sample, found, settings);
  const selected = selection.ranked.filter(({ isSelected }) => isSelected);
  const fit = { ...selection, sample, settings, search: found, selected };
  if (!settings.confirm) return { ...fit, doubts: new Map(), kept: selected };

  context.progress(SEARCH_SHARE, 'Confirming the selection');
  const doubts = confirm(sample.outcome, selected, settings.alpha / sample.terms.length);
  const kept = selected.filter((variable) => !doubts.has(variable));
  return { ...fit, doubts, kept, refit: kept.length > 0 ? refit(sample.outcome, kept) : undefined };
}

/** sqrt(n) omega in the outcome's units: how much of each row's outcome the search set aside. */
export function misfits({ sample, search: { corruptions } }: Fit): Float64Array {
  return corruptions.map((omega) => omega * Math.sqrt(sample.rows.length) * sample.outcomeScale);
}
