import type { ReactNode } from 'react';
import { formatCount } from '../../core/common/words';
import type { LayoutSettings } from '../../core/table/dataset';
import { DetectedSelect } from '../controls/detected-select';
import { pruned } from './column-settings';
import { DELIMITERS, ENCODINGS } from './layout-choices';

interface Props {
  /** What is in use, whether detected or chosen. A format has only the fields that mean something for it. */
  found: LayoutSettings;
  chosen: LayoutSettings;
  onChange(layout: LayoutSettings): void;
}

const ROWS = [
  { field: 'headerRow', label: 'Names in row', pattern: /^\d{0,8}$/ },
  { field: 'firstRow', label: 'First row of data', pattern: /^([1-9]\d{0,7})?$/ },
  { field: 'lastRow', label: 'Last row of data', pattern: /^([1-9]\d{0,7})?$/ },
] as const;

export function LayoutFields({ found, chosen, onChange }: Props): ReactNode {
  const set = (fields: LayoutSettings): void => onChange(pruned({ ...chosen, ...fields }));
  if (Object.keys(pruned({ ...found, ...chosen })).length === 0) {
    return <p className="help">This format states its own names and rows, so there is nothing to detect.</p>;
  }
  return (
    <>
      {found.encoding !== undefined && (
        <DetectedSelect
          label="Encoding"
          choices={ENCODINGS}
          detected={chosen.encoding ? undefined : found.encoding}
          value={chosen.encoding}
          onChange={(encoding) => set({ encoding })}
        />
      )}
      {found.delimiter !== undefined && (
        <DetectedSelect
          label="Delimiter"
          choices={DELIMITERS}
          detected={chosen.delimiter ? undefined : found.delimiter}
          value={chosen.delimiter}
          onChange={(delimiter) => set({ delimiter })}
        />
      )}
      <div className="row-fields">
        {ROWS.map(({ field, label, pattern }) => (
          <label key={field}>
            {label}
            <input
              inputMode="numeric"
              placeholder={found[field] === undefined ? 'Detect' : formatCount(found[field])}
              value={chosen[field] ?? ''}
              onChange={({ target: { value } }) =>
                pattern.test(value) && set({ [field]: value ? Number(value) : undefined })
              }
            />
          </label>
        ))}
        <p className="help">Grey numbers were detected. Names in row 0 means that the file has none.</p>
      </div>
    </>
  );
}
