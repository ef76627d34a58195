import { useEffect, useState, type KeyboardEvent, type ReactNode } from 'react';
import { countOf } from '../../core/common/words';
import { ROLES, type RoleId } from '../../core/methods/vocabulary';
import type { ColumnSummary, DatasetSummary } from '../../core/table/summary';
import type { Draft, QuestionRole } from '../../electron/bridge';
import { Icon } from '../controls/icons';
import { ColumnLine } from './column-line';

const MOST_MATCHES = 200;

interface Props {
  id: string;
  label: string;
  role: QuestionRole;
  data: DatasetSummary;
  roles: Draft['roles'];
  onToggle(name: string): void;
}

/** An exact name comes first, so that typing it and pressing Enter picks it; then the columns that the role can take. */
function findMatches(columns: ColumnSummary[], typed: string, { types }: QuestionRole): ColumnSummary[] {
  const wanted = typed.trim().toLowerCase();
  const rank = ({ name, type }: ColumnSummary): number =>
    name.toLowerCase() === wanted ? 0 : types.includes(type) ? 1 : 2;
  return columns
    .filter(({ name, label = '' }) => `${name}\n${label}`.toLowerCase().includes(wanted))
    .sort((first, second) => rank(first) - rank(second));
}

/** A combobox of the columns. For a role that takes many, the list stays open while they are ticked. */
export function ColumnSearch({ id, label, role, data, roles, onToggle }: Props): ReactNode {
  const [typed, setTyped] = useState('');
  const [isOpen, setIsOpen] = useState(false);
  const [active, setActive] = useState(0);
  const { many } = ROLES[role.id];
  const matches = isOpen ? findMatches(data.columns, typed, role) : [];
  const listed = matches.slice(0, MOST_MATCHES);
  const activeId = listed[active] && `${id}option${active}`;

  useEffect(() => {
    if (activeId) document.getElementById(activeId)?.scrollIntoView({ block: 'nearest' });
  }, [activeId]);

  function search(text: string, open: boolean): void {
    setTyped(text);
    setIsOpen(open);
    setActive(0);
  }

  function pick(position: number): void {
    const { name, type } = listed[position];
    if (!role.types.includes(type)) return;
    if (many || !roles[role.id]?.includes(name)) onToggle(name);
    if (many) setActive(position);
    else search('', false);
  }

  function onKeyDown(event: KeyboardEvent<HTMLInputElement>): void {
    if (event.key === 'ArrowDown' && !isOpen) setIsOpen(true);
    else if (event.key === 'ArrowDown') setActive(Math.min(active + 1, listed.length - 1));
    else if (event.key === 'ArrowUp') setActive(Math.max(active - 1, 0));
    else if (event.key === 'Escape') search('', false);
    else if (event.key === 'Enter' && listed[active]) {
      pick(active);
      // The next name typed replaces this one.
      event.currentTarget.select();
    } else return;
    event.preventDefault();
  }

  function noteOn({ name, type }: ColumnSummary): string | undefined {
    if (!role.types.includes(type)) return `${type}: cannot be used`;
    const other = (Object.keys(roles) as RoleId[]).find((key) => key !== role.id && roles[key]?.includes(name));
    return other && `now in ${ROLES[other].label}`;
  }

  return (
    <div className="column-search">
      <Icon name="search" />
      <input
        id={id}
        role="combobox"
        aria-autocomplete="list"
        aria-expanded={isOpen}
        aria-controls={`${id}list`}
        aria-activedescendant={activeId}
        placeholder={many ? 'Add columns' : roles[role.id]?.length ? 'Choose another column' : 'Choose a column'}
        value={typed}
        onChange={({ target }) => search(target.value, true)}
        onClick={() => setIsOpen(true)}
        onBlur={() => search('', false)}
        onKeyDown={onKeyDown}
      />
      {/* Pressing on the list must leave the focus in the field. */}
      <div className="matches" hidden={!isOpen} onMouseDown={(event) => event.preventDefault()}>
        <div
          id={`${id}list`}
          role="listbox"
          tabIndex={-1}
          aria-label={`Columns for: ${label}`}
          aria-multiselectable={many}
        >
          {listed.map((column, position) => (
            <div
              key={column.name}
              id={`${id}option${position}`}
              role="option"
              className={position === active ? 'column-line active' : 'column-line'}
              aria-selected={roles[role.id]?.includes(column.name) ?? false}
              aria-disabled={!role.types.includes(column.type)}
              onClick={() => pick(position)}
            >
              <Icon name="tick" />
              <ColumnLine column={column} rowCount={data.rowCount} note={noteOn(column)} />
            </div>
          ))}
        </div>
        {isOpen && matches.length === 0 && <p className="help">No column has that in its name.</p>}
        {matches.length > listed.length && (
          <p className="help">Type to search {countOf(matches.length - listed.length, 'further column')}.</p>
        )}
      </div>
    </div>
  );
}
