import type { EffectMeasure, Estimate, ModelDescription } from '../models/findings';
import type { TableBlock } from './document';
import { counterpart, fitName, isIntercept, type Fit } from './fits';
import { ABSENT, formatEstimate, isRatio, type FormattedEstimate } from './numbers';
import { capitalise, sentences } from './phrases';

type Figure = keyof FormattedEstimate;

const INTERCEPT_SCALES: Partial<Record<EffectMeasure, string>> = { 'odds ratio': 'log odds', 'rate ratio': 'log rate' };
/** What fits across a page. */
const FITS_PER_TABLE = 2;

/** The main fit beside the first comparison, then the further comparisons. In the file's own units. */
export function estimateTables([own, ...comparisons]: Fit[], model?: ModelDescription): TableBlock[] {
  if (own.estimates.length === 0) return [];
  const tables = [table('Estimates', own, [own, ...comparisons.slice(0, 1)], model)];
  for (let first = 1; first < comparisons.length; first += FITS_PER_TABLE) {
    tables.push(table('Further comparisons', own, comparisons.slice(first, first + FITS_PER_TABLE), model));
  }
  return tables;
}

function table(title: string, own: Fit, fits: Fit[], model?: ModelDescription): TableBlock {
  const effect = model?.effect ?? 'difference';
  const ratio = isRatio(effect);
  const headings: Record<Figure, string> = {
    value: ratio ? capitalise(effect) : 'Estimate',
    interval: '95% CI',
    se: 'SE',
    pValue: 'p',
  };
  // The exponential of an intercept is not a ratio, so it goes under the table.
  const terms = own.estimates.filter((term) => !(ratio && isIntercept(term)));
  const find = (fit: Fit, term: Estimate): Estimate | undefined => (fit === own ? term : counterpart(fit, term));

  const columns = fits.flatMap((fit) => {
    const cells = terms.map((term) => find(fit, term)).map((found) => found && formatEstimate(found, effect));
    const figures: Figure[] = fit === own ? ['value', 'interval', 'se', 'pValue'] : ['value', 'interval', 'pValue'];
    return figures
      .filter((figure) => figure === 'value' || cells.some((cell) => cell?.[figure]))
      .map((figure) => ({ figure, fit, cells: cells.map((cell) => cell?.[figure] ?? ABSENT) }));
  });

  const intercept = ratio ? own.estimates.find(isIntercept) : undefined;
  const intercepts = fits.flatMap((fit) => {
    const found = intercept && find(fit, intercept);
    if (!found) return [];
    const { value, interval } = formatEstimate(found, 'difference');
    return [`${fits.length > 1 ? `${fit.label} ` : ''}${value}${interval ? ` (${interval})` : ''}`];
  });

  return {
    kind: 'table',
    title,
    caption:
      model &&
      sentences(
        `${model.name} of “${model.outcome}”.`,
        terms.some((term) => term.standardDeviation !== undefined) &&
          'Numeric predictors are per unit, as in the file.',
      ),
    columns: [
      { heading: 'Term', align: 'left' },
      ...columns.map(({ figure, fit }) => ({
        heading: headings[figure],
        group: fitName(fit),
        align: 'right' as const,
      })),
    ],
    rows: terms.map((term, row) => [term.label, ...columns.map(({ cells }) => cells[row])]),
    footnote:
      sentences(
        ratio && columns.some(({ figure }) => figure === 'se') && `SE is the standard error of the log ${effect}.`,
        columns.some(({ cells }) => cells.includes(ABSENT)) && 'A dash marks a figure that the fit could not give.',
        intercepts.length > 0 &&
          `Intercept, as ${INTERCEPT_SCALES[effect] ?? 'a logarithm'}: ${intercepts.join('; ')}.`,
      ) || undefined,
  };
}
