import { quotedList } from '../../common/words';
import { columnLabel, type Column } from '../../table/column';
import { allOf, onlyOne, type Contrast, type Fit } from './fit';

/** Which columns each fit selects. Their coefficients belong to different models, so they share no plot. */
export function contrastSelections(all: Fit[], columns: readonly Column[]): Contrast {
  const fits = all.filter(({ result }) => result.selected);
  const apart = new Map(
    all.filter((fit) => !fits.includes(fit)).map((fit) => [fit, 'It made no selection on this data.']),
  );
  if (fits.length === 0) return { headline: 'No method made a selection on this data.', exhibits: [], apart };

  const chosen = columns
    .map((column) => ({ column, by: fits.filter(({ result }) => result.selected?.includes(column.name)) }))
    .filter(({ by }) => by.length > 0)
    .sort((first, second) => second.by.length - first.by.length);
  const [agreed, disputed] = [true, false].map((unanimous) =>
    chosen.filter(({ by }) => (by.length === fits.length) === unanimous).map(({ column }) => column.name),
  );
  const headline =
    (agreed.length > 0
      ? `${allOf(fits.length)} select ${quotedList(agreed)}.`
      : `No column is selected by ${allOf(fits.length).toLowerCase()}.`) +
    (disputed.length > 0 ? ` They disagree about ${quotedList(disputed)}.` : ' No other column is selected.');
  return {
    headline: fits.length === 1 ? onlyOne(fits[0]) : headline,
    apart,
    statistics: { selectedByAll: agreed.length, selectedBySome: disputed.length },
    exhibits:
      chosen.length === 0
        ? []
        : [
            {
              kind: 'table',
              title: 'Columns selected',
              caption: 'Every column that at least one fit selects.',
              leading: true,
              columns: ['Column', ...fits.map(({ label }) => label)].map((heading) => ({ heading, format: 'text' })),
              rows: chosen.map(({ column, by }) => [
                columnLabel(column),
                ...fits.map((fit) => (by.includes(fit) ? 'Selected' : null)),
              ]),
            },
          ],
  };
}
