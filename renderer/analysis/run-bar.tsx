import type { ReactNode } from 'react';
import type { Problem } from '../../core/common/refusal';
import { listOf } from '../../core/common/words';
import type { MethodDescription } from '../../core/methods/method';
import { MECHANISMS, ROLES, type RoleId } from '../../core/methods/vocabulary';
import type { Draft } from '../../electron/bridge';
import { focusWhileScrolling } from '../controls/focus-while-scrolling';
import { Message } from '../controls/message';
import { TaskBar } from '../controls/task-bar';
import { runDraft } from '../state/runs';
import { useStore } from '../state/store';
import { progressStores } from '../state/tasks';
import { withoutOptionNames } from './problem-words';

interface Props {
  draft: Draft;
  method?: MethodDescription;
  lacking: RoleId[];
  problems: Problem[];
  blocked: boolean;
  checking: boolean;
  cancelled: boolean;
}

export function RunBar({ draft, method, lacking, problems, blocked, checking, cancelled }: Props): ReactNode {
  if (useStore(progressStores.run)) return <TaskBar task="run" />;

  // Problems stand on their columns, which may be out of view: the first refusal is repeated here.
  const chosen = Object.values(draft.roles).flat();
  const refusal = problems.find(({ severity }) => severity === 'refusal');
  const shown = problems.filter(
    (problem) => problem === refusal || !problem.columns.some((name) => chosen.includes(name)),
  );
  const status =
    lacking.length > 0
      ? `Choose the ${listOf(lacking.map((id) => ROLES[id].label.toLowerCase()))}.`
      : cancelled
        ? 'Cancelled. Nothing was lost.'
        : method && !refusal && `${method.title}, assuming ${MECHANISMS[draft.mechanism].name}.`;

  return (
    <footer className="run-bar">
      <div ref={focusWhileScrolling}>
        <div>
          <p role="status">{status}</p>
          {shown.map(({ severity, message }, position) => (
            <Message key={position} severity={severity}>
              {withoutOptionNames(message)}
            </Message>
          ))}
        </div>
      </div>
      {checking && lacking.length === 0 && <span className="waiting">Checking the columns…</span>}
      <button className="primary" disabled={blocked} onClick={() => void runDraft()}>
        Run
      </button>
    </footer>
  );
}
