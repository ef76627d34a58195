import { useId, type ReactNode } from 'react';
import type { ColumnsOption, LevelOption, Option, OptionValue } from '../../core/methods/options';

interface FieldProps {
  option: Exclude<Option, LevelOption | ColumnsOption>;
  /** Null stands for the default. */
  value: OptionValue;
  onChange(value: OptionValue): void;
}

/** The longest choices that are sure to fit beside their label, and on a line of their own. */
const SHORT_CHOICE = 26;
const LONG_CHOICE = 56;

export function OptionField({ option, value, onChange }: FieldProps): ReactNode {
  const wide = option.kind === 'choice' && option.choices.some(({ label }) => label.length > SHORT_CHOICE);
  const chosen = wide ? option.choices.find((choice) => choice.value === (value ?? option.default))?.label : undefined;
  // A closed select cannot wrap, so a choice that it may cut off is repeated in full.
  const help = chosen && chosen.length > LONG_CHOICE ? `Chosen: ${chosen}. ${option.help}` : option.help;
  return (
    <OptionRow label={option.label} help={help} wide={wide}>
      {(linked) =>
        option.kind === 'switch' ? (
          <input
            {...linked}
            type="checkbox"
            checked={Boolean(value ?? option.default)}
            onChange={({ target }) => onChange(target.checked)}
          />
        ) : option.kind === 'choice' ? (
          <select {...linked} value={String(value ?? option.default)} onChange={({ target }) => onChange(target.value)}>
            {option.choices.map((choice) => (
              <option key={choice.value} value={choice.value}>
                {choice.label}
              </option>
            ))}
          </select>
        ) : (
          // Sent as text, so that the engine judges it just as it does on the command line.
          <input
            {...linked}
            inputMode="decimal"
            placeholder={String(option.default ?? 'Automatic')}
            value={String(value ?? '')}
            onChange={({ target }) => onChange(target.value === '' ? null : target.value)}
          />
        )
      }
    </OptionRow>
  );
}

interface RowProps {
  label: string;
  help: string;
  /** Puts the control on a line of its own. */
  wide?: boolean;
  children(linked: { id: string; 'aria-describedby': string }): ReactNode;
}

export function OptionRow({ label, help, wide, children }: RowProps): ReactNode {
  const id = useId();
  return (
    <div className={wide ? 'option wide' : 'option'}>
      <label htmlFor={id}>{label}</label>
      {children({ id, 'aria-describedby': `${id}help` })}
      <p id={`${id}help`} className="help">
        {help}
      </p>
    </div>
  );
}
