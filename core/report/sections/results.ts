import { notices } from '../document';
import { completeCaseFit } from '../fits';
import { findingBlocks } from '../result-blocks';
import { fullName, isKind, type Analysis, type Context } from './context';
import { addressing, cleared, fieldFacts, fixedText, heading, type Draft, type DraftSection } from './draft';
import { exhibitDrafts, isDiagnostic } from './exhibits';
import { howItWasDone } from './method';

/** The analysis beside which the analyst explains a difference from the complete-case fit. */
export function comparedWithCompleteCases({ fits }: Context): Analysis | undefined {
  return fits.find(({ result }) => completeCaseFit(result));
}

export function resultSections(context: Context): DraftSection[] {
  const explained = comparedWithCompleteCases(context);
  return context.analyses
    .filter((analysis) => !isKind(analysis, 'sensitivity'))
    .map((analysis) => ({
      title: `Results of ${fullName(analysis)}`,
      startsPage: true,
      blocks: analysisBlocks(
        analysis,
        context,
        analysis === explained ? [fieldFacts(context.settings, 'difference')] : [],
      ),
    }));
}

export function sensitivitySections(context: Context): DraftSection[] {
  const { analyses, settings } = context;
  if (analyses.length === 0) return [];
  const tippingPoints = analyses.filter((analysis) => isKind(analysis, 'sensitivity'));
  if (tippingPoints.length === 0) {
    const text =
      'This report has no tipping point, so it does not show how far the conclusions rest on the assumption.';
    return [{ title: 'Sensitivity analysis', blocks: [fixedText(text), fieldFacts(settings, 'conservative')] }];
  }
  return tippingPoints.map((analysis) => ({
    title: `Sensitivity analysis (${analysis.name}): ${analysis.title}`,
    startsPage: true,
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
    exhibit: (exhibit) => {
      const blocks = isDiagnostic(exhibit, result) ? [] : exhibitDrafts(exhibit, result, screen);
      return /\bROC\b|^Calibration/.test(exhibit.title) ? addressing('prediction', blocks) : blocks;
    },
  });
  const method = result.plan.procedure
    ? [
        heading('How it was done'),
        ...howItWasDone(analysis, context),
        ...notices('information', 'Chosen or changed automatically', result.adjustments),
      ]
    : [];
  return [
    ...notices(
      'warning',
      'Out of date',
      stale ? [`${stale} The rest of this report describes the data as they are now.`] : [],
    ),
    ...(analysis.isPrimary ? [fixedText('This is the primary analysis.', 'quiet')] : []),
    ...findings,
    ...(note ? cleared([{ kind: 'facts', items: [{ label: 'Analyst’s note', value: note }] }]) : []),
    ...method,
  ];
}
