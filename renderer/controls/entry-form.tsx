import { useState, type ReactNode } from 'react';

interface Props {
  label: string;
  placeholder: string;
  action: string;
  id?: string;
  /** Resolves to whether it was taken, in which case the field is emptied. */
  onEnter(text: string): Promise<boolean>;
}

/** A line of text with the button that sends it. */
export function EntryForm({ label, placeholder, action, id, onEnter }: Props): ReactNode {
  const [typed, setTyped] = useState('');
  const text = typed.trim();
  return (
    <form
      className="joined"
      onSubmit={(event) => {
        event.preventDefault();
        if (text !== '') void onEnter(text).then((taken) => taken && setTyped(''));
      }}
    >
      <input
        id={id}
        aria-label={label}
        value={typed}
        placeholder={placeholder}
        onChange={({ target }) => setTyped(target.value)}
      />
      <button aria-disabled={text === ''}>{action}</button>
    </form>
  );
}
