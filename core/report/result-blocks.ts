import type { Result } from '../analysis/result';
import { formatCount } from '../common/words';
import { MECHANISMS } from '../methods/vocabulary';
import { forestPlots } from './charts/forest';
import { notices, type Block } from './document';
import { estimateTables } from './estimate-tables';
import { exhibitBlocks } from './exhibit-blocks';
import type { Fit } from './fits';
import { comparisonSentence, headline } from './headline';
import { BACKEND_NAMES, withFullStop } from './phrases';

export interface ResultView {
  /** Includes the exhibits that have a row or a mark per patient. For the window only. */
  patientLevel?: boolean;
}

const STANDINGS = {
  established: 'Established',
  exploratory: 'Exploratory: confirm its findings with an established method',
};

/** The Results step. A report puts the same parts in the order of a paper. */
export function resultBlocks(result: Result, view: ResultView = {}): Block[] {
  return [
    ...findingBlocks(result, view),
    { kind: 'heading', text: 'How it was done' },
    { kind: 'paragraph', text: result.account },
    ...detailBlocks(result),
  ];
}

/** What was found: a sentence, a picture, the table, then the method's own exhibits. */
export function findingBlocks(result: Result, { patientLevel = false }: ResultView = {}): Block[] {
  const { model, comparisons } = result;
  const own: Fit = {
    label: result.method.title,
    rowsUsed: result.rowsUsed,
    ...result.estimatesFrom,
    estimates: result.estimates,
  };
  const fits = [own, ...comparisons.filter((fit) => fit.estimates.length > 0)];
  const exhibits = result.exhibits.filter((exhibit) => patientLevel || !exhibit.patientLevel);
  const tables = estimateTables(fits, model);
  const remarks = [
    comparisonSentence(result),
    ...comparisons
      .filter((fit) => fit.estimates.length === 0)
      .map(({ label, unavailable = '' }) =>
        withFullStop(`The comparison “${label}” could not be fitted. ${unavailable}`.trim()),
      ),
  ];
  return [
    { kind: 'paragraph', style: 'lead', text: headline(result) },
    ...notices('warning', 'Read with care', result.warnings),
    ...exhibits.filter((exhibit) => exhibit.leading).flatMap(exhibitBlocks),
    ...(model ? forestPlots(fits, model) : []),
    ...tables.slice(0, 1),
    ...remarks.flatMap((text): Block[] => (text ? [{ kind: 'paragraph', text }] : [])),
    ...tables.slice(1),
    ...exhibits.filter((exhibit) => !exhibit.leading).flatMap(exhibitBlocks),
  ];
}

/** The particulars of the fit, and what it chose or changed by itself. */
export function detailBlocks(result: Result): Block[] {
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
