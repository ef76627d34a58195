import { listOf } from '../../common/words';
import { columnLabel, type Column } from '../../table/column';
import type { Findings } from '../findings';
import { COX_NOTE } from '../regression/prepare-model';
import type { HazardsTest } from './proportional-hazards';

export const HAZARDS_TITLE = 'Test of proportional hazards';

const LEVEL = 0.05;

type HazardsFindings = Pick<Findings, 'exhibits' | 'warnings' | 'notes'>;

/** `fits` holds the tests of one fit, or of each imputation. Tests cannot be pooled by Rubin's rules, so their median is given. */
export function describeHazardsTests(
  predictors: readonly Column[],
  fits: readonly (HazardsTest | undefined)[][],
): HazardsFindings {
  const lines = [...predictors.map(columnLabel), 'All predictors together'].map((label, position) => {
    const tests = fits.flatMap((tests) => tests[position] ?? []).sort((first, second) => first.pValue - second.pValue);
    const middle = (figure: keyof HazardsTest): number | null =>
      tests.length < fits.length
        ? null
        : (tests[(tests.length - 1) >> 1][figure] + tests[tests.length >> 1][figure]) / 2;
    return { label, statistic: middle('statistic'), df: middle('df'), pValue: middle('pValue') };
  });
  if (lines.every(({ pValue }) => pValue === null)) return { exhibits: [], warnings: [], notes: [COX_NOTE] };

  const isPooled = fits.length > 1;
  const below = (level: number): typeof lines =>
    lines.slice(0, -1).filter(({ pValue }) => pValue !== null && pValue < level);
  // Among many predictors one is often under 0.05 by chance, so alone it must pass Bonferroni's bound.
  const isDoubtful = (lines.at(-1)?.pValue ?? 1) < LEVEL || below(LEVEL / predictors.length).length > 0;
  const named = listOf(below(LEVEL).map(({ label }) => `“${label}”`));
  const warning =
    `The hazards do not look proportional${named && ` for ${named}`}. Read ${named ? 'such a' : 'each'} hazard ratio ` +
    'as an average over the follow-up, during which it may change.';
  return {
    exhibits: [
      {
        kind: 'table',
        title: HAZARDS_TITLE,
        diagnostic: false,
        caption:
          'A small p suggests that a hazard ratio changes over time (Grambsch-Therneau test, on the Kaplan-Meier time scale).' +
          (isPooled ? ' Each figure is the median over the imputations: a guide, not a pooled test.' : ''),
        columns: [
          { heading: 'Predictor', format: 'text' },
          { heading: isPooled ? 'Median χ²' : 'χ²', format: 'number' },
          { heading: 'Degrees of freedom', format: 'count' },
          { heading: isPooled ? 'Median p' : 'p', format: 'pValue' },
        ],
        rows: lines.map(({ label, statistic, df, pValue }) => [label, statistic, df, pValue]),
      },
    ],
    warnings: isDoubtful ? [warning] : [],
    notes: ["A Cox model takes each hazard ratio to be constant over time. Ties are handled by Efron's method."],
  };
}
