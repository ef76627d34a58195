import type { ReactNode } from 'react';
import { formatCount } from '../../core/common/words';
import { levelLabel } from '../../core/table/column';
import type { ColumnSummary } from '../../core/table/summary';

interface Props {
  column: ColumnSummary;
  legend: string;
  ticked: string[];
  /** Gets the levels in the column's order. */
  onChange(ticked: string[]): void;
}

export function LevelTicks({ column, legend, ticked, onChange }: Props): ReactNode {
  const toggle = (level: string): void =>
    onChange(column.levels.filter((other) => ticked.includes(other) !== (other === level)));
  return (
    <div className="level-rows" role="group" aria-label={legend}>
      {column.levels.map((level, position) => (
        <label key={level}>
          <input type="checkbox" checked={ticked.includes(level)} onChange={() => toggle(level)} />
          <span>{levelLabel(column, position)}</span>
          <span className="help right" aria-hidden="true">
            {formatCount(column.levelCounts[position])}
          </span>
        </label>
      ))}
    </div>
  );
}
