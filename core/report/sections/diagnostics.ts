import type { Result } from '../../analysis/result';
import { formatPercent, formatSignificant } from '../../common/words';
import { notices } from '../document';
import { isIntercept } from '../fits';
import { ABSENT } from '../numbers';
import { fullName, type Context } from './context';
import { addressing, fixedText, heading, type Draft } from './draft';
import { exhibitDrafts, isDiagnostic, isTrace } from './exhibits';
import { isPooled } from './method';

export function diagnosticBlocks({ fits, screen }: Context): Draft[] {
  return fits.flatMap((analysis) => {
    const { result } = analysis;
    const { adjustments, warnings } = result;
    const exhibits = result.exhibits
      .filter((exhibit) => isDiagnostic(exhibit, result))
      .flatMap((exhibit) => {
        const blocks = exhibitDrafts(exhibit, screen);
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
      ...(isPooled(result) ? addressing('information', [informationTable(result)]) : []),
      ...exhibits,
    ];
  });
}

function informationTable({ estimates }: Result): Draft {
  const write = (value: number | undefined, format: (value: number) => string): string =>
    value === undefined ? ABSENT : format(value);
  return {
    kind: 'table',
    title: 'Missing information and Monte Carlo error',
    caption:
      'Missing information is the share of an estimate’s variance that is due to the gaps. Monte Carlo error is how ' +
      'much it would vary with another seed; under a tenth of the standard error is usually enough.',
    columns: [
      { heading: 'Term', align: 'left' },
      ...['Missing information', 'Monte Carlo error', 'As a share of the SE'].map((text) => ({
        heading: text,
        align: 'right' as const,
      })),
    ],
    rows: estimates
      .filter((estimate) => !isIntercept(estimate))
      .map(({ label, fmi, monteCarloError, se }) => [
        label,
        write(fmi, formatPercent),
        write(monteCarloError, (error) => formatSignificant(error, 2)),
        se ? write(monteCarloError, (error) => formatPercent(error / se)) : ABSENT,
      ]),
    cleared: true,
  };
}
