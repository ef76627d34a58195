import type { ReactNode } from 'react';
import { announcementStore } from '../state/announcement';
import { useStore } from '../state/store';

/** Always in the page, since a live region that arrives with its words is often not read. */
export function Announcer(): ReactNode {
  const { text, count } = useStore(announcementStore);
  return (
    <div className="unseen announcer" aria-live="polite">
      <p key={count}>{text}</p>
    </div>
  );
}
