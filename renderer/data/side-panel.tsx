import { useId, type KeyboardEvent, type ReactNode } from 'react';
import { formatCount } from '../../core/common/words';
import type { DatasetSummary } from '../../core/table/summary';
import { PreparePanel } from '../prepare/prepare-panel';
import { selectedColumnStore, tabStore, type Tab } from '../state/data-view';
import { useStore } from '../state/store';
import { CheckPanel } from './check-panel';
import { ColumnPanel } from './column-panel';
import { countToCheck } from './remarks';
import { RulesPanel } from './rules-panel';

const TITLES: Record<Tab, string> = { check: 'Check', column: 'Column', prepare: 'Prepare', rules: 'Rules' };
const TABS = Object.keys(TITLES) as Tab[];

export function SidePanel({ data }: { data: DatasetSummary }): ReactNode {
  const id = useId();
  const tab = useStore(tabStore);
  const position = Math.min(useStore(selectedColumnStore), data.columns.length - 1);
  const counts: Partial<Record<Tab, number>> = { check: countToCheck(data), prepare: data.preparation.length };
  const hasQuestion = data.queries.some(({ kind }) => kind === 'question');

  function onKeyDown({ key, currentTarget }: KeyboardEvent<HTMLElement>): void {
    if (key !== 'ArrowLeft' && key !== 'ArrowRight') return;
    const next = (TABS.indexOf(tab) + (key === 'ArrowRight' ? 1 : TABS.length - 1)) % TABS.length;
    tabStore.set(TABS[next]);
    currentTarget.querySelectorAll('button')[next].focus();
  }

  return (
    <div className="panel side-panel">
      <div role="tablist" aria-label="Data tools" onKeyDown={onKeyDown}>
        {TABS.map((name) => (
          <button
            key={name}
            role="tab"
            aria-selected={name === tab}
            aria-controls={id}
            tabIndex={name === tab ? 0 : -1}
            onClick={() => tabStore.set(name)}
          >
            {TITLES[name]}
            {!!counts[name] && (
              <span className={name === 'check' && hasQuestion ? 'badge warning' : 'badge'}>
                {formatCount(counts[name])}
              </span>
            )}
          </button>
        ))}
      </div>
      <div key={tab} id={id} role="tabpanel" aria-label={`${TITLES[tab]} tab`}>
        {tab === 'check' && <CheckPanel data={data} />}
        {tab === 'column' && <ColumnPanel data={data} position={position} />}
        {tab === 'prepare' && <PreparePanel data={data} column={data.columns[position].name} />}
        {tab === 'rules' && <RulesPanel data={data} />}
      </div>
    </div>
  );
}
