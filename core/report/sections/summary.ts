import { countOf, formatPercent, listOf } from '../../common/words';
import { MECHANISMS } from '../../methods/vocabulary';
import { columnLabel } from '../../table/column';
import { notices } from '../document';
import { completeCaseFit } from '../fits';
import { rowsAndShare } from '../gaps';
import { headline } from '../headline';
import { sentences, withFullStop } from '../phrases';
import type { FieldId } from '../settings';
import { amountParagraph } from '../summary';
import { fullName, hasSummary, isKind, labelOf, type Analysis, type Context } from './context';
import { cleared, fieldFacts, fixedText, heading, stated, type Draft } from './draft';

/** The question and the conclusions, once written, stand in the summary in place of their own sections. */
export function isSummarised(context: Context, id: FieldId): boolean {
  return hasSummary(context) && stated(context.settings, id) !== undefined;
}

export function interpretationBlocks(context: Context): Draft[] {
  const { settings } = context;
  if (!isSummarised(context, 'conclusions')) return [fieldFacts(settings, 'conclusions', 'limitations')];
  return stated(settings, 'limitations') ? [fieldFacts(settings, 'limitations')] : [];
}

export function summaryBlocks(context: Context): Draft[] {
  const { analyses, lead, threshold } = context;
  const said = (id: FieldId): Draft[] => (isSummarised(context, id) ? [fieldFacts(context.settings, id)] : []);
  const stale = analyses.filter((analysis) => analysis.stale).map(({ name }) => name);
  const staleWarning = sentences(
    `${listOf(stale, 'and', Infinity)} ran on data that have since changed. Run ${stale.length > 1 ? 'them' : 'it'} again before quoting.`,
    lead?.stale && 'That includes the methods paragraph.',
  );
  return [
    ...said('question'),
    ...cleared(notices('warning', 'Out of date', stale.length > 0 ? [staleWarning] : [])),
    ...findings(context),
    ...said('conclusions'),
    ...(analyses.length > 0 ? [heading('Methods paragraph')] : []),
    fixedText(methodsParagraph(context), analyses.length > 0 ? undefined : 'lead'),
    ...(threshold.active ? [fixedText(hidingNote(threshold.least), 'quiet')] : []),
  ];
}

/** Amount, reasons, assumption, method, comparison and software, as van Buuren (2018, section 12.2) advises. */
function methodsParagraph(context: Context): string {
  const { lead, profile, screen, settings } = context;
  const given = stated(settings, 'reasons');
  const hasGaps = lead?.cost ? lead.cost.incomplete > 0 : profile.missingCells > 0;
  const reasons = given ? withFullStop(given.replace(/\s+/g, ' ')) : hasGaps && 'Reasons for the gaps are not stated.';
  if (!lead) return sentences(screen.text(amountParagraph(profile)), reasons);

  const { result } = lead;
  const { title, name } = MECHANISMS[result.plan.mechanism];
  const completeCases = completeCaseFit(result);
  const method = sentences(
    `Values were assumed to be ${title.toLowerCase()} (${name}).`,
    result.account,
    completeCases &&
      `The estimates were compared with those from the ${countOf(completeCases.rowsUsed, 'complete row')}.`,
    checksOf(lead, context),
  );
  return sentences(
    screen.text(amountOf(lead)),
    reasons,
    screen.text(method),
    `The software was Lacuna ${result.version}.`,
  );
}

function amountOf({ cost, columns }: Analysis): string {
  if (!cost) return '';
  const rows = cost.complete + cost.incomplete;
  const variables = `the ${countOf(columns.length, 'variable')} analysed`;
  if (cost.incomplete === 0) return `None of the ${countOf(rows, 'row')} lacked a value of ${variables}.`;
  const [{ column, missing }] = cost.columns;
  return sentences(
    `Of ${countOf(rows, 'row')}, ${rowsAndShare(cost.incomplete, rows).replace(/ rows?/, '')} lacked at least one of ${variables}.`,
    cost.columns.length === 1
      ? `Only “${columnLabel(column)}” had gaps.`
      : `Gaps lay in ${countOf(cost.columns.length, 'variable')}, most often “${columnLabel(column)}” (${formatPercent(missing / rows)}).`,
  );
}

/** Only procedures on the same model and the present data are checks of it. */
function checksOf(lead: Analysis, { analyses, dataset }: Context): string {
  const modelOf = ({ columns, result }: Analysis): string =>
    JSON.stringify([columns.map(({ name }) => name), result.model?.outcome]);
  const isOfLead = (other: Analysis): boolean =>
    modelOf({ ...other, result: other.result.model ? other.result : lead.result }) === modelOf(lead);
  const checks = analyses.filter((other) => other !== lead && !other.stale && isOfLead(other));
  const shifted = checks.flatMap(({ result: { plan } }) =>
    plan.procedure?.kind === 'sensitivity' ? [`“${labelOf(dataset, plan.procedure.column)}”`] : [],
  );
  return sentences(
    checks.some((check) => isKind(check, 'compare')) && 'The model was also fitted by other missing-data methods.',
    shifted.length > 0 &&
      `Sensitivity to values missing not at random was examined by shifting the imputed values of ${listOf([...new Set(shifted)])}.`,
  );
}

/** The first in large type. Several are told apart by their names. */
function findings({ analyses, screen }: Context): Draft[] {
  return analyses.flatMap((analysis, position) => {
    const { warnings, method, plan } = analysis.result;
    const text = sentences(
      screen.text(headline(analysis.result)),
      !plan.procedure && method.standing === 'exploratory' && 'The method is exploratory.',
      warnings.length > 0 &&
        `See the ${warnings.length > 1 ? countOf(warnings.length, 'warning') : 'warning'} beside the result.`,
    );
    return [
      ...(analyses.length > 1 ? [heading(`${fullName(analysis)}${analysis.isPrimary ? ' (primary)' : ''}`)] : []),
      fixedText(text, position === 0 ? 'lead' : undefined),
    ];
  });
}

function hidingNote(least: number): string {
  return (
    `Counts under ${least}, other than zero, are hidden. Square brackets mark them, and the figures from which one would ` +
    'follow at once; charts that could show one are withheld. This is no guarantee of anonymity: a count may still be ' +
    'worked out from several tables or reports, estimates for rare categories remain, and the analyst’s own words ' +
    'and the names of columns and levels are printed as written. Check the report before releasing it.'
  );
}
