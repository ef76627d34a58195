import type { ReactNode } from 'react';
import type { Block } from '../../core/report/document';
import { Isolated } from '../controls/isolated';
import { Message } from '../controls/message';
import { failureText, type Answer } from '../state/bridge';
import { Chart } from './chart';
import { Table } from './table';

/** The blocks that the engine was asked for, or what stands in for them. */
export function Blocks({ answer, waiting }: { answer: Answer<Block[]>; waiting: string }): ReactNode {
  if (answer.pending) {
    return (
      <p className="waiting" role="status">
        {waiting}…
      </p>
    );
  }
  if (answer.failure) return <Message severity="refusal">{failureText(answer.failure)}</Message>;
  return answer.value?.map((block, position) => <BlockView key={position} block={block} />);
}

export function BlockView({ block }: { block: Block }): ReactNode {
  switch (block.kind) {
    case 'heading':
      return (
        <h2>
          <Isolated>{block.text}</Isolated>
        </h2>
      );
    case 'paragraph':
      return (
        <p className={block.style}>
          <Isolated>{block.text}</Isolated>
        </p>
      );
    case 'notices':
      return (
        <div className={`notices ${block.tone}`}>
          <strong>
            <Isolated>{block.title}</Isolated>
          </strong>
          <ul>
            {block.items.map((item, position) => (
              <li key={position}>
                <Isolated>{item}</Isolated>
              </li>
            ))}
          </ul>
        </div>
      );
    case 'figures':
    case 'facts':
      return (
        <dl className={block.kind}>
          {block.items.map(({ label, value }, position) => (
            <div key={position}>
              <dt>
                <Isolated>{label}</Isolated>
              </dt>
              <dd>
                <Isolated>{value}</Isolated>
              </dd>
            </div>
          ))}
        </dl>
      );
    case 'table':
      return <Table block={block} />;
    case 'chart':
      return <Chart block={block} />;
  }
}
