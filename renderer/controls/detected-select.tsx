import { useId, type ReactNode } from 'react';

interface Props<Value extends string> {
  label: string;
  choices: Record<Value, string>;
  detected?: NoInfer<Value>;
  /** Undefined leaves it to detection. */
  value?: NoInfer<Value>;
  onChange(value: Value | undefined): void;
}

/** A choice that Lacuna makes unless the analyst does. */
export function DetectedSelect<Value extends string>(props: Props<Value>): ReactNode {
  const { label, choices, detected, value, onChange } = props;
  const id = useId();
  const names = new Map(Object.entries<string>(choices));
  if (value !== undefined && !names.has(value)) names.set(value, value);
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      <select id={id} value={value ?? ''} onChange={({ target }) => onChange((target.value as Value) || undefined)}>
        <option value="">{detected === undefined ? 'Detect' : `Detected: ${names.get(detected) ?? detected}`}</option>
        {[...names].map(([choice, name]) => (
          <option key={choice} value={choice}>
            {name}
          </option>
        ))}
      </select>
    </div>
  );
}
