import { notices } from '../document';
import { fullName, type Context } from './context';
import { addressing, cleared, fixedText, heading, type Draft } from './draft';
import { exhibitDrafts, isDiagnostic, isTrace } from './exhibits';

/** The pooled fit's table, whose shares are of variance and not of patients. */
const INFORMATION = 'Missing information and Monte Carlo error';

export function diagnosticBlocks(context: Context): Draft[] {
  return [...fitBlocks(context), ...procedureBlocks(context)];
}

function procedureBlocks({ analyses, screen }: Context): Draft[] {
  return analyses.flatMap((analysis) => {
    const { result } = analysis;
    const exhibits = result.plan.procedure ? result.exhibits.filter((exhibit) => isDiagnostic(exhibit, result)) : [];
    if (exhibits.length === 0) return [];
    return [heading(fullName(analysis)), ...exhibits.flatMap((exhibit) => exhibitDrafts(exhibit, result, screen))];
  });
}

function fitBlocks({ fits, screen }: Context): Draft[] {
  return fits.flatMap((analysis) => {
    const { result } = analysis;
    const { adjustments, warnings } = result;
    const exhibits = result.exhibits
      .filter((exhibit) => isDiagnostic(exhibit, result))
      .flatMap((exhibit) => {
        const blocks = exhibitDrafts(exhibit, result, screen);
        if (exhibit.title === INFORMATION) return addressing('information', cleared(blocks));
        if (isTrace(exhibit)) return addressing('convergence', blocks);
        return /observed.*imputed|imputed.*observed/i.test(exhibit.title)
          ? addressing('imputed values', blocks)
          : blocks;
      });
    const state = [
      warnings.length > 0 ? 'Its warnings are printed beside its results.' : 'It raised no warning.',
      ...(adjustments.length > 0 ? [] : ['Nothing was changed automatically.']),
    ];
    return [
      heading(fullName(analysis)),
      ...addressing('adjustments', [
        fixedText(state.join(' ')),
        ...notices('information', 'Chosen or changed automatically', adjustments),
      ]),
      ...exhibits,
    ];
  });
}
