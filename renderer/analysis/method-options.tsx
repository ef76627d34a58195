import { useState, type ReactNode } from 'react';
import { DEFAULT_SEED } from '../../core/analysis/plan';
import type { MethodDescription } from '../../core/methods/method';
import type { OptionValue } from '../../core/methods/options';
import type { Draft } from '../../electron/bridge';
import { changeDraft, setOption } from '../state/draft';
import { ColumnsField } from './columns-field';
import { OptionField, OptionRow } from './option-field';

/** Those that state an assumption are on show; the others sit behind "Advanced". */
export function MethodOptions({ method, draft }: { method: MethodDescription; draft: Draft }): ReactNode {
  const values = draft.options[method.id] ?? {};
  const changed = Object.entries(values).filter(
    ([name, value]) =>
      method.options[name] &&
      !method.options[name].prominent &&
      value !== null &&
      String(value) !== String(method.options[name].default),
  ).length;
  const [startsOpen] = useState(changed > 0);

  const fields = (prominent: boolean): ReactNode =>
    Object.entries(method.options).map(([name, option]) => {
      if (option.kind === 'level' || Boolean(option.prominent) !== prominent) return undefined;
      const key = `${method.id} ${name}`;
      const field = {
        value: values[name] ?? null,
        onChange: (value: OptionValue) => setOption(method.id, name, value),
      };
      return option.kind === 'columns' ? (
        <ColumnsField key={key} option={option} roles={draft.roles} {...field} />
      ) : (
        <OptionField key={key} option={option} {...field} />
      );
    });

  return (
    <>
      {fields(true)}
      <details className="advanced" open={startsOpen}>
        <summary>Advanced {changed > 0 && <span className="badge accent">{changed} changed</span>}</summary>
        {fields(false)}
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
    </>
  );
}
