import type { Result } from '../../analysis/result';
import type { Exhibit } from '../../models/exhibit';
import { exhibitBlocks } from '../exhibit-blocks';
import type { Screen } from '../small-counts/screen';
import type { Draft } from './draft';
import { isPooled } from './method';

export function isTrace(exhibit: Exhibit): boolean {
  return exhibit.kind === 'plot' && (/^(?:iteration|epoch)/i.test(exhibit.x.title) || /trace/i.test(exhibit.title));
}

/** Traces, and all that a pooled fit shows of its imputations. The rest belongs with the results. */
export function isDiagnostic(exhibit: Exhibit, result: Result): boolean {
  return !exhibit.leading && !result.plan.procedure && (isTrace(exhibit) || isPooled(result));
}

/** Where counts are hidden, a chart is drawn only if it is declared free of them and no label of its holds one. */
export function exhibitDrafts(exhibit: Exhibit, screen: Screen): Draft[] {
  if (exhibit.patientLevel) return [];
  const isSafe = exhibit.countFree && labelsOf(exhibit).every((label) => screen.text(label) === label);
  return exhibitBlocks(exhibit).map((block) => ({ ...block, cleared: block.kind === 'chart' && isSafe }));
}

function labelsOf(exhibit: Exhibit): string[] {
  switch (exhibit.kind) {
    case 'table':
      return [];
    case 'ranges':
      return [exhibit.x.title, ...exhibit.rows.map(({ label }) => label)];
    case 'heat map':
      return [
        ...exhibit.columns,
        ...exhibit.rows.flatMap(({ label, cells }) => [label, ...cells.map(({ text = '' }) => text)]),
      ];
    case 'plot': {
      const series = exhibit.series.flatMap(({ name, points }) => [name, ...points.map(({ panel = '' }) => panel)]);
      return [
        ...new Set([
          exhibit.x.title,
          exhibit.y.title,
          ...series,
          ...(exhibit.rules ?? []).map(({ label = '' }) => label),
        ]),
      ];
    }
  }
}
