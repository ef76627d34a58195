import type { ReactNode } from 'react';
import { readColumnList, writeColumnList } from '../../core/methods/column-list';
import type { ColumnsOption, OptionValue } from '../../core/methods/options';
import type { Draft } from '../../electron/bridge';

interface Props {
  option: ColumnsOption;
  roles: Draft['roles'];
  /** Null leaves the choice to the method. */
  value: OptionValue;
  onChange(value: OptionValue): void;
}

/** A ticked column that has since left its role stays on show, so that the analyst unticks it knowingly. */
export function ColumnsField({ option, roles, value, onChange }: Props): ReactNode {
  const ticked = value === null ? [] : readColumnList(String(value));
  const names = new Set([...option.roles.flatMap((role) => roles[role] ?? []), ...ticked]);
  const toggle = (name: string): void =>
    onChange(writeColumnList(ticked.includes(name) ? ticked.filter((other) => other !== name) : [...ticked, name]));

  return (
    <fieldset className="columns-field">
      <legend>{option.label}</legend>
      <p className="help">{option.help}</p>
      <div>
        <label>
          <input type="checkbox" checked={value === null} onChange={() => onChange(value === null ? '' : null)} />
          <em>Automatic</em>
        </label>
        {[...names].map((name) => (
          <label key={name}>
            <input type="checkbox" checked={ticked.includes(name)} onChange={() => toggle(name)} />
            <bdi>{name}</bdi>
          </label>
        ))}
      </div>
    </fieldset>
  );
}
