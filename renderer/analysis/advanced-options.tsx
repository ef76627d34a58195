import { useId, useState, type ReactNode } from 'react';
import { DEFAULT_SEED } from '../../core/analysis/plan';
import type { MethodDescription } from '../../core/methods/method';
import type { LevelOption, Option, OptionValue } from '../../core/methods/options';
import type { Draft } from '../../electron/bridge';
import { changeDraft, setOption } from '../state/draft';

export function AdvancedOptions({ method, draft }: { method: MethodDescription; draft: Draft }): ReactNode {
  const values = draft.options[method.id] ?? {};
  const changed = Object.entries(values).filter(
    ([name, value]) => value !== null && String(value) !== String(method.options[name].default),
  ).length;
  const [startsOpen] = useState(changed > 0);

  return (
    <details className="advanced" open={startsOpen}>
      <summary>Advanced {changed > 0 && <span className="badge accent">{changed} changed</span>}</summary>
      {Object.entries(method.options).map(
        ([name, option]) =>
          option.kind !== 'level' && (
            <OptionField
              key={`${method.id} ${name}`}
              option={option}
              value={values[name] ?? null}
              onChange={(value) => setOption(method.id, name, value)}
            />
          ),
      )}
      <OptionRow label="Seed" help="The same seed gives the same result.">
        {(linked) => (
          <input
            {...linked}
            inputMode="numeric"
            maxLength={10}
            placeholder={String(DEFAULT_SEED)}
            value={draft.seed ?? ''}
            onChange={({ target: { value } }) =>
              /^\d*$/.test(value) && changeDraft({ seed: value ? Number(value) : undefined })
            }
          />
        )}
      </OptionRow>
      <button
        className="link"
        onClick={() => changeDraft({ options: { ...draft.options, [method.id]: {} }, seed: undefined })}
      >
        Restore the defaults
      </button>
    </details>
  );
}

interface FieldProps {
  option: Exclude<Option, LevelOption>;
  /** Null stands for the default. */
  value: OptionValue;
  onChange(value: OptionValue): void;
}

/** The longest choices that are sure to fit beside their label, and on a line of their own. */
const SHORT_CHOICE = 26;
const LONG_CHOICE = 56;

function OptionField({ option, value, onChange }: FieldProps): ReactNode {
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

function OptionRow({ label, help, wide, children }: RowProps): ReactNode {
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
