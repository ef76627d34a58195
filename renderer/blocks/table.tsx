import type { ReactNode } from 'react';
import type { TableBlock } from '../../core/report/document';
import { focusWhileScrolling } from '../controls/focus-while-scrolling';
import { Isolated } from '../controls/isolated';
import { TableActions } from './figure-actions';

function groupsOf(columns: TableBlock['columns']): { group?: string; span: number }[] {
  const groups: { group?: string; span: number }[] = [];
  for (const { group } of columns) {
    const last = groups.at(-1);
    if (last && last.group === group) last.span++;
    else groups.push({ group, span: 1 });
  }
  return groups;
}

export function Table({ block }: { block: TableBlock }): ReactNode {
  const { title, caption, columns, rows, footnote } = block;
  return (
    <figure>
      <figcaption>
        <strong>
          <Isolated>{title}</Isolated>
        </strong>
        <Isolated>{caption}</Isolated>
      </figcaption>
      <TableActions block={block} />
      <div className="table-frame" ref={focusWhileScrolling}>
        <table aria-label={title}>
          <thead>
            {columns.some((column) => column.group) && (
              <tr className="groups">
                {groupsOf(columns).map(({ group, span }, position) =>
                  group ? (
                    <th key={position} colSpan={span} scope="colgroup">
                      <span>
                        <Isolated>{group}</Isolated>
                      </span>
                    </th>
                  ) : (
                    <td key={position} colSpan={span} />
                  ),
                )}
              </tr>
            )}
            <tr>
              {columns.map(({ heading, align }, position) => (
                <th key={position} className={align} scope="col">
                  <Isolated>{heading}</Isolated>
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map((cells, row) => (
              <tr key={row}>
                {cells.map((cell, position) => (
                  <td key={position} className={columns[position].align}>
                    <Isolated>{cell}</Isolated>
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {footnote && (
        <p className="footnote">
          <Isolated>{footnote}</Isolated>
        </p>
      )}
    </figure>
  );
}
