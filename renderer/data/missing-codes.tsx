import { useId, useState, type ReactNode } from 'react';
import { Icon } from '../controls/icons';

interface Props {
  codes: string[];
  /** Resolves to whether the change was made. */
  onChange(codes: string[]): Promise<boolean>;
}

export function MissingCodes({ codes, onChange }: Props): ReactNode {
  const id = useId();
  const [typed, setTyped] = useState('');
  const code = typed.trim();

  async function add(): Promise<void> {
    if (code !== '' && (await onChange([...new Set([...codes, code])]))) setTyped('');
  }

  return (
    <form
      className="field"
      onSubmit={(event) => {
        event.preventDefault();
        void add();
      }}
    >
      <label htmlFor={id}>Missing codes</label>
      <div className="joined">
        <input id={id} value={typed} placeholder="Such as -99" onChange={({ target }) => setTyped(target.value)} />
        <button aria-disabled={code === ''}>Add</button>
      </div>
      {codes.length > 0 && (
        <ul className="codes">
          {codes.map((added) => (
            <li key={added}>
              {added}
              <button
                type="button"
                className="bare"
                aria-label={`Remove the code ${added}`}
                onClick={() => void onChange(codes.filter((other) => other !== added))}
              >
                <Icon name="close" />
              </button>
            </li>
          ))}
        </ul>
      )}
      <p className="help">Blank cells, NA, N/A, NaN, NULL, ? and a lone full stop are missing already.</p>
    </form>
  );
}
