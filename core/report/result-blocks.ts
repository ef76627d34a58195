import type { Result } from '../analysis/result';
import { formatCount } from '../common/words';
import { MECHANISMS } from '../methods/vocabulary';
import type { Exhibit } from '../models/exhibit';
import { forestPlots } from './charts/forest';
import { notices, type Block } from './document';
import { estimateTables } from './estimate-tables';
import { exhibitBlocks } from './exhibit-blocks';
import { fitName, rowsInFit, type Fit } from './fits';
import { comparisonSentence, headline } from './headline';
import { BACKEND_NAMES, withFullStop } from './phrases';

export interface ResultView {
  /** Includes the exhibits that have a row or a mark per patient. For the window only. */
  patientLevel?: boolean;
}

export const STANDINGS = {
  established: 'Established',
  exploratory: 'Exploratory: confirm its findings with an established method',
};

/** The Results step. A report puts the same parts in the order of a paper. */
export function resultBlocks(result: Result, { patientLevel = false }: ResultView = {}): Block[] {
  return [
    ...findingBlocks(result, {
      exhibit: (exhibit) => (patientLevel || !exhibit.patientLevel ? exhibitBlocks(exhibit) : []),
    }),
    { kind: 'heading', text: 'How it was done' },
    { kind: 'paragraph', text: result.account },
    ...detailBlocks(result),
  ];
}

/** How the window and a report differ in showing what was found. */
interface Presentation<Shown> {
  exhibit(exhibit: Exhibit): Shown[];
  /** Rewords the name of a fit, which holds its number of rows. */
  name?(text: string): string;
  estimates?(blocks: Block[]): Shown[];
  /** Follow the comparison with complete cases. */
  remarks?: Shown[];
  omitsHeadline?: boolean;
}

/** What was found: a sentence, a picture, the table, then the method's own exhibits. */
export function findingBlocks<Shown>(result: Result, presentation: Presentation<Shown>): (Block | Shown)[] {
  const { exhibit: show, name, estimates = (blocks: Block[]) => blocks } = presentation;
  const { model, comparisons, exhibits } = result;
  const own: Fit = {
    label: result.estimatesFrom?.label ?? result.method.title,
    rowsUsed: rowsInFit(result),
    estimates: result.estimates,
  };
  const fits = [own, ...comparisons.filter((fit) => fit.estimates.length > 0)].map((fit) => ({
    ...fit,
    name: name?.(fitName(fit)),
  }));
  const tables = estimateTables(fits, model);
  const remarks = [
    comparisonSentence(result),
    ...(result.plan.procedure?.kind === 'compare' ? [] : comparisons)
      .filter((fit) => fit.estimates.length === 0)
      .map(({ label, unavailable = '' }) =>
        withFullStop(`The comparison “${label}” could not be fitted. ${unavailable}`.trim()),
      ),
  ];
  return [
    ...(presentation.omitsHeadline ? [] : [{ kind: 'paragraph', style: 'lead', text: headline(result) } as const]),
    ...notices('warning', 'Read with care', result.warnings),
    ...exhibits.filter((exhibit) => exhibit.leading).flatMap(show),
    ...estimates([...(model ? forestPlots(fits, model) : []), ...tables.slice(0, 1)]),
    ...remarks.flatMap((text): Block[] => (text ? [{ kind: 'paragraph', text }] : [])),
    ...(presentation.remarks ?? []),
    ...estimates(tables.slice(1)),
    ...exhibits.filter((exhibit) => !exhibit.leading).flatMap(show),
  ];
}

/** The particulars of the fit, and what it chose or changed by itself. */
function detailBlocks(result: Result): Block[] {
  const { method, plan } = result;
  const mechanism = MECHANISMS[plan.mechanism];
  const excluded = result.exclusions
    .filter(({ rows }) => rows > 0)
    .map(({ reason, rows }) => `${formatCount(rows)} (${reason})`);
  const before = [
    { label: 'Method', value: method.title },
    { label: 'Reference', value: method.citation },
    { label: 'Standing', value: STANDINGS[method.standing] },
    { label: 'Assumption', value: `${mechanism.title} (${mechanism.name})` },
    { label: 'Rows used', value: `${formatCount(result.rowsUsed)} of ${formatCount(result.rowsRead)}` },
    ...(excluded.length > 0 ? [{ label: 'Rows left out', value: excluded.join('; ') }] : []),
  ];
  const after = [
    { label: 'Seed', value: String(plan.seed) },
    { label: 'Computed with', value: `Lacuna ${result.version}; ${BACKEND_NAMES[result.backend]}` },
  ];
  const repeats = ({ label, value }: Result['details'][number]): boolean =>
    [...before, ...after].some((fact) => fact.label === label && fact.value === value);
  return [
    { kind: 'facts', items: [...before, ...result.details.filter((detail) => !repeats(detail)), ...after] },
    ...notices('information', 'Chosen or changed automatically', result.adjustments),
    ...notices('information', 'About this method', result.notes),
  ];
}
