import { listOf } from '../../common/words';
import { notices } from '../document';
import { completeCaseFit } from '../fits';
import { differencesFromComparison } from '../headline';
import { findingBlocks } from '../result-blocks';
import { fullName, hasSummary, isKind, type Analysis, type Context } from './context';
import { addressing, cleared, fieldFacts, fixedText, stated, type Draft, type DraftSection } from './draft';
import { exhibitDrafts, isDiagnostic } from './exhibits';

/** The analysis beside which the analyst explains a difference from the complete-case fit. */
export function comparedWithCompleteCases({ fits }: Context): Analysis | undefined {
  return fits.find(({ result }) => completeCaseFit(result));
}

export function resultSections(context: Context): DraftSection[] {
  const explained = comparedWithCompleteCases(context);
  const needsWords = ({ result }: Analysis): boolean =>
    differencesFromComparison(result).length > 0 || stated(context.settings, 'difference') !== undefined;
  return context.analyses
    .filter((analysis) => !isKind(analysis, 'sensitivity'))
    .map((analysis) => ({
      title: fullName(analysis),
      blocks: analysisBlocks(
        analysis,
        context,
        analysis === explained && needsWords(analysis) ? [fieldFacts(context.settings, 'difference')] : [],
      ),
    }));
}

export function sensitivitySections(context: Context): DraftSection[] {
  const { analyses, settings } = context;
  if (analyses.length === 0) return [];
  const tippingPoints = analyses.filter((analysis) => isKind(analysis, 'sensitivity'));
  if (tippingPoints.length === 0) {
    const curves = analyses.filter(({ result }) =>
      result.exhibits.some((one) => one.kind === 'plot' && one.sensitivity),
    );
    if (curves.length > 0) {
      const pointer = fixedText(
        `The estimates under other assumptions are charted in ${listOf(curves.map(fullName))}.`,
      );
      const blocks = [...addressing('tipping point', [pointer]), fieldFacts(settings, 'shift', 'conservative')];
      return [{ title: 'Sensitivity analysis', blocks }];
    }
    const text =
      'This report has no tipping point, so it does not show how far the conclusions rest on the assumption.';
    // Only a model's estimate can tip.
    const lack = analyses.some(({ result }) => result.model) ? [fixedText(text)] : [];
    return [{ title: 'Sensitivity analysis', blocks: [...lack, fieldFacts(settings, 'conservative')] }];
  }
  return tippingPoints.map((analysis) => ({
    title: `${fullName(analysis)} (sensitivity analysis)`,
    blocks: [
      ...addressing('tipping point', analysisBlocks(analysis, context)),
      ...(analysis === tippingPoints.at(-1) ? [fieldFacts(settings, 'shift', 'conservative')] : []),
    ],
  }));
}

function analysisBlocks(analysis: Analysis, context: Context, remarks: Draft[] = []): Draft[] {
  const { result, stale, note } = analysis;
  const { screen } = context;
  const findings = findingBlocks<Draft>(result, {
    name: (text) => screen.text(text),
    estimates: (blocks) => {
      const shown = addressing('estimates', cleared(blocks));
      return completeCaseFit(result) ? addressing('beside complete cases', shown) : shown;
    },
    remarks,
    // The summary has it, just above the first result; and a tipping point's chart says it again.
    omitsHeadline: hasSummary(context) && (analysis === context.analyses[0] || isKind(analysis, 'sensitivity')),
    exhibit: (exhibit) => {
      const blocks = isDiagnostic(exhibit, result) ? [] : exhibitDrafts(exhibit, result, screen);
      return /\bROC\b|^Calibration/.test(exhibit.title) ? addressing('prediction', blocks) : blocks;
    },
  });
  return [
    ...notices(
      'warning',
      'Out of date',
      stale ? [`${stale} The rest of this report describes the data as they are now.`] : [],
    ),
    ...(analysis.isPrimary ? [fixedText('This is the primary analysis.', 'quiet')] : []),
    ...findings,
    ...(note ? cleared([{ kind: 'facts', items: [{ label: 'Analyst’s note', value: note }] }]) : []),
  ];
}
