import { useId, type ReactNode } from 'react';

interface Props {
  group: string;
  title: ReactNode;
  checked: boolean;
  onChoose(): void;
  dimmed?: boolean;
  children: ReactNode;
}

/** A radio button with room for its explanation. */
export function ChoiceCard({ group, title, checked, onChoose, dimmed, children }: Props): ReactNode {
  const id = useId();
  return (
    <label className={dimmed ? 'choice dimmed' : 'choice'}>
      <input
        type="radio"
        name={group}
        checked={checked}
        onChange={onChoose}
        aria-labelledby={`${id}title`}
        aria-describedby={`${id}text`}
      />
      <span id={`${id}title`} className="choice-title">
        {title}
      </span>
      <span id={`${id}text`} className="choice-text">
        {children}
      </span>
    </label>
  );
}
