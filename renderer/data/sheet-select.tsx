import type { ReactNode } from 'react';

interface Props {
  className: string;
  sheets: string[];
  sheet?: string;
  onChange(sheet: string): void;
}

/** Nothing where there is no choice. */
export function SheetSelect({ className, sheets, sheet, onChange }: Props): ReactNode {
  if (sheets.length < 2) return null;
  return (
    <label className={className}>
      Sheet
      <select value={sheet} onChange={({ target }) => onChange(target.value)}>
        {sheets.map((name) => (
          <option key={name} value={name}>
            {name}
          </option>
        ))}
      </select>
    </label>
  );
}
