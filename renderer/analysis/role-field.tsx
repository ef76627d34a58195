import { useId, type ReactNode } from 'react';
import type { Problem } from '../../core/common/refusal';
import type { MethodDescription } from '../../core/methods/method';
import type { LevelOption } from '../../core/methods/options';
import { ROLES } from '../../core/methods/vocabulary';
import { isFactor, levelLabel } from '../../core/table/column';
import type { ColumnSummary } from '../../core/table/summary';
import type { Draft, QuestionRole, Snapshot } from '../../electron/bridge';
import { Icon } from '../controls/icons';
import { Message } from '../controls/message';
import { editColumn } from '../data/column-settings';
import { changeSettings } from '../state/data';
import { setLevel, toggleColumn } from '../state/draft';
import { ColumnLine } from './column-line';
import { ColumnSearch } from './column-search';
import { levelOptions } from './level-options';
import { withoutOptionNames } from './problem-words';

interface Props {
  role: QuestionRole;
  snapshot: Snapshot;
  draft: Draft;
  /** Those that could yet be run. */
  methods: MethodDescription[];
  problems: Problem[];
}

export function RoleField({ role, snapshot: { data, catalogue }, draft, methods, problems }: Props): ReactNode {
  const id = useId();
  const { label, help } = ROLES[role.id];
  const names = draft.roles[role.id] ?? [];
  const chosen = Object.values(draft.roles).flat();
  const levels = levelOptions(methods).filter(([, option]) => option.role === role.id);
  // Of any method: while the codes are unsettled none fits, and the one shown may have no event.
  const takesEvent = levelOptions(catalogue.methods).some(([, option]) => option.role === role.id);
  const toggle = (name: string): void => toggleColumn(catalogue, role.id, name);

  return (
    <div className="role">
      <p className="role-heading">
        <label htmlFor={id}>{label}</label>
        <span className="help">{role.optional ? `Optional. ${help}` : help}</span>
      </p>
      <div className="role-box">
        <ColumnSearch id={id} label={label} role={role} data={data} roles={draft.roles} onToggle={toggle} />
        <ul aria-label={`Chosen: ${label}`}>
          {names.map((name) => {
            const column = data.columns.find((candidate) => candidate.name === name);
            const involved = problems.filter((problem) => problem.columns.includes(name));
            // A problem of several columns marks them all, and is spelt out on the first.
            const own = involved.filter((problem) => problem.columns.find((other) => chosen.includes(other)) === name);
            return (
              <li
                key={name}
                className={involved.some(({ severity }) => severity === 'refusal') ? 'refused' : undefined}
              >
                <div className="column-line">
                  {column ? (
                    <ColumnLine column={column} rowCount={data.rowCount} />
                  ) : (
                    <span className="column-name">{name}</span>
                  )}
                  <button className="bare" aria-label={`Remove ${name}`} onClick={() => toggle(name)}>
                    <Icon name="close" />
                  </button>
                </div>
                {column &&
                  levels.map(([option, declared]) => (
                    <LevelField
                      key={option}
                      name={option}
                      option={declared}
                      column={column}
                      chosen={draft.levels[option]}
                    />
                  ))}
                {own.map(({ severity, message }, position) => (
                  <Message key={position} severity={severity}>
                    {withoutOptionNames(message)}
                  </Message>
                ))}
                {column?.type === 'count' && takesEvent && (
                  <button className="remedy" onClick={() => void makeCategorical(name)}>
                    If its numbers are codes, choose the event
                  </button>
                )}
              </li>
            );
          })}
        </ul>
      </div>
    </div>
  );
}

/** Only a column with levels offers them as events. */
function makeCategorical(name: string): Promise<boolean> {
  return changeSettings((settings) => editColumn(settings, name, () => ({ type: 'categorical' })));
}

interface LevelProps {
  name: string;
  option: LevelOption;
  column: ColumnSummary;
  chosen?: string;
}

/** A level that the column has since lost stays on show, so that the analyst replaces it knowingly. */
function LevelField({ name, option, column, chosen }: LevelProps): ReactNode {
  const id = useId();
  if (!isFactor(column) && chosen === undefined) return null;
  const occurring = column.levelCounts.flatMap((count, level) => (count > 0 ? [level] : []));
  const later = occurring.length === 2 ? occurring[1] : -1;
  const automatic = column.eventLevel === undefined ? later : column.levels.indexOf(column.eventLevel);
  return (
    <div className="level-field">
      <label htmlFor={id}>{option.label}</label>
      <select id={id} value={chosen ?? ''} onChange={({ target }) => setLevel(name, target.value || undefined)}>
        <option value="">
          {automatic in column.levels ? `Automatic: ${levelLabel(column, automatic)}` : 'Choose…'}
        </option>
        {chosen !== undefined && !column.levels.includes(chosen) && (
          <option value={chosen}>{chosen} (no longer a level)</option>
        )}
        {column.levels.map((level, position) => (
          <option key={level} value={level}>
            {levelLabel(column, position)}
          </option>
        ))}
      </select>
      <span className="help">{option.help}</span>
    </div>
  );
}
