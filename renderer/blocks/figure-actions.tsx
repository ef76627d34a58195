import type { ReactNode } from 'react';
import type { ChartBlock, TableBlock } from '../../core/report/document';
import { bridge } from '../state/bridge';
import { announceFailure } from '../state/notice';
import { useConfirmation } from './use-confirmation';
import './figure-actions.css';

export function TableActions({ block }: { block: TableBlock }): ReactNode {
  const [confirmation, confirm] = useConfirmation();

  async function copy(): Promise<void> {
    const outcome = await bridge.request('copyTable', block);
    if (outcome.ok) confirm('Copied');
    else announceFailure('The table was not copied', outcome.failure);
  }

  return (
    <Actions confirmation={confirmation}>
      <button
        className="bare"
        aria-label="Copy table"
        aria-description={block.title}
        title="Copy this table, to paste into Word or Excel"
        onClick={() => void copy()}
      >
        Copy
      </button>
    </Actions>
  );
}

export function ChartActions({ block: { title, caption, specifications } }: { block: ChartBlock }): ReactNode {
  const [confirmation, confirm] = useConfirmation();

  async function save(format: 'svg' | 'png'): Promise<void> {
    const { drawChart } = await import('./draw-chart');
    const drawing = await drawChart(specifications.light);
    drawing.removeAttribute('aria-hidden');
    const svg = new XMLSerializer().serializeToString(drawing);
    const outcome = await bridge.request('saveChart', { format, title, caption, svg });
    if (outcome.ok) confirm(`Saved ${outcome.value.fileName}`);
    else announceFailure('The chart was not saved', outcome.failure);
  }

  return (
    <Actions confirmation={confirmation}>
      {(['svg', 'png'] as const).map((format) => (
        <button
          key={format}
          className="bare"
          aria-label={`Save chart as ${format.toUpperCase()}`}
          aria-description={title}
          title={format === 'svg' ? 'Save this chart as a vector drawing' : 'Save this chart as a picture, at 300 dpi'}
          onClick={() => void save(format)}
        >
          {format.toUpperCase()}
        </button>
      ))}
    </Actions>
  );
}

function Actions({ confirmation, children }: { confirmation?: string; children: ReactNode }): ReactNode {
  return (
    <div className="figure-actions">
      <span aria-live="polite">{confirmation}</span>
      {children}
    </div>
  );
}
