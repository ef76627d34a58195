import { useEffect, useState } from 'react';

const SHOWN_FOR = 4000;

/** A few words that say an action worked, and then go. */
export function useConfirmation(): [string | undefined, (text: string) => void] {
  const [shown, setShown] = useState<{ text: string }>();
  useEffect(() => {
    const timer = shown && setTimeout(() => setShown(undefined), SHOWN_FOR);
    return () => clearTimeout(timer);
  }, [shown]);
  return [shown?.text, (text) => setShown({ text })];
}
