import type { ReactNode } from 'react';
import { Icon } from '../controls/icons';
import { Isolated } from '../controls/isolated';
import { noticeStore } from '../state/notice';
import { useStore } from '../state/store';

export function Notice(): ReactNode {
  const notice = useStore(noticeStore);
  if (!notice) return null;
  return (
    <div className={notice.isNews ? 'notice news' : 'notice'} role="alert">
      <Icon name={notice.isNews ? 'tick' : 'refusal'} />
      <p>
        <strong>{notice.title}.</strong> <Isolated>{notice.text}</Isolated>
      </p>
      {notice.remedy && <button onClick={notice.remedy.act}>{notice.remedy.label}</button>}
      <button className="bare" aria-label="Dismiss" onClick={() => noticeStore.set(undefined)}>
        <Icon name="close" />
      </button>
    </div>
  );
}
