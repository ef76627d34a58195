import type { ReactNode } from 'react';
import { countOf } from '../../core/common/words';
import type { LayoutSettings } from '../../core/table/dataset';

const MOST_COLUMNS = 40;

interface Props {
  rows: string[][];
  layout: LayoutSettings;
  /** Absent for a format that states its own names. */
  onChooseHeader?(row: number): void;
}

/** The first lines as the file has them, marked by what becomes of each. */
export function RawLines({ rows, layout, onChooseHeader }: Props): ReactNode {
  const { headerRow = onChooseHeader ? 0 : 1, firstRow = headerRow + 1, lastRow = Infinity } = layout;
  const width = Math.max(1, ...rows.map((cells) => cells.length));
  const columns = Array.from({ length: Math.min(width, MOST_COLUMNS) }, (_, column) => column);
  const fateOf = (row: number): string =>
    row === headerRow ? 'names' : row < firstRow || row > lastRow ? 'left out' : '';
  return (
    <div className="raw-lines">
      <p className="help">
        The first {countOf(rows.length, 'row')}
        {width > MOST_COLUMNS && ` and ${MOST_COLUMNS} columns`}, as in the file.
        {onChooseHeader && ' Click a row’s number to take the column names from it.'}
      </p>
      <div tabIndex={0} role="region" aria-label="First rows">
        <table>
          <tbody>
            {rows.map((cells, index) => (
              <tr key={index} data-fate={fateOf(index + 1)}>
                <th scope="row">
                  <button
                    tabIndex={-1}
                    disabled={!onChooseHeader}
                    title={onChooseHeader && `Take the names from row ${index + 1}`}
                    onClick={() => onChooseHeader?.(index + 1)}
                  >
                    <span>{fateOf(index + 1)}</span> {index + 1}
                  </button>
                </th>
                {columns.map((column) => (
                  <td key={column} title={cells[column]?.length > 24 ? cells[column].slice(0, 500) : undefined}>
                    {cells[column]?.slice(0, 200)}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </div>
  );
}
