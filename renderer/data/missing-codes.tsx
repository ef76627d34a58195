import { useId, useState, type ReactNode } from 'react';
import { countOf } from '../../core/common/words';
import type { ColumnSettings } from '../../core/table/dataset';
import type { ColumnSummary } from '../../core/table/summary';
import { EntryForm } from '../controls/entry-form';
import { Icon } from '../controls/icons';
import { isSameCode, withoutCode } from './column-settings';

type Kind = ColumnSummary['gapKinds'][number];

interface Props {
  column: ColumnSummary;
  own: ColumnSettings;
  /** Resolves to whether the change was made. */
  edit(change: (own: ColumnSettings) => Partial<ColumnSettings>): Promise<boolean>;
}

const FIRST_CODES = 8;

/** Each way in which the column's gaps are written, and each code that the analyst added. */
export function MissingCodes({ column, own, edit }: Props): ReactNode {
  const id = useId();
  const [showsAll, setShowsAll] = useState(false);
  const unused = [...(own.missingCodes ?? []), ...(own.notApplicableCodes ?? [])]
    .filter((code) => !column.gapKinds.some((kind) => isSameCode(kind.code, code)))
    .map((code): Kind => ({ code, count: 0, reason: own.reasons?.find((given) => given.code === code)?.reason }));
  const kinds = [...column.gapKinds, ...unused];

  const add = (code: string): Promise<boolean> =>
    edit(({ missingCodes = [], notApplicableCodes = [], replacements }) =>
      [...missingCodes, ...notApplicableCodes].includes(code)
        ? {}
        : { missingCodes: [...missingCodes, code], replacements: replacements?.filter(({ text }) => text !== code) },
    );

  return (
    <div className="field">
      <label htmlFor={id}>Missing codes</label>
      <EntryForm id={id} label="Missing codes" placeholder="Such as -99" action="Add" onEnter={add} />
      {kinds.length === 0 && (
        <p className="help">Blank cells, NA, N/A, NaN, NULL, ? and a lone full stop are missing already.</p>
      )}
      <ul className="codes">
        {kinds.slice(0, showsAll ? undefined : FIRST_CODES).map((kind, position) => {
          const twins = kinds.slice(0, position).filter(({ code }) => code === kind.code).length;
          return <Code key={`${twins} ${kind.code}`} kind={kind} own={own} edit={edit} />;
        })}
      </ul>
      {!showsAll && kinds.length > FIRST_CODES && (
        <button className="link" onClick={() => setShowsAll(true)}>
          Show all {countOf(kinds.length, 'code')}
        </button>
      )}
      {kinds.length > 0 && (
        <p className="help">
          Not applicable means that there is no such value for the patient. It is never imputed: an analysis of this
          column leaves those rows out.
        </p>
      )}
    </div>
  );
}

function Code({ kind, own, edit }: Omit<Props, 'column'> & { kind: Kind }): ReactNode {
  const { code, count, reason = '' } = kind;
  const [typed, setTyped] = useState<string>();
  const name = code === '' ? 'blank' : code;
  const isAmong = (codes: string[] = []): boolean => codes.some((other) => isSameCode(other, code));
  const isSwitched = isAmong(own.notApplicableCodes);
  const isOn = isSwitched || kind.notApplicable === true;
  // These blanks are picked out by their rows, which no code can undo.
  const isFromFile = isOn && !isSwitched && code === '';

  async function saveReason(): Promise<void> {
    const text = typed?.trim() ?? reason;
    const added = text ? [{ code, reason: text }] : [];
    if (text !== reason) await edit((now) => ({ reasons: [...(withoutCode(now, code).reasons ?? []), ...added] }));
    setTyped((now) => (now === typed ? undefined : now));
  }

  function setNotApplicable(on: boolean): void {
    void edit((now) => {
      const { missingCodes = [], notApplicableCodes = [] } = withoutCode(now, code);
      if (on) return { missingCodes, notApplicableCodes: [...notApplicableCodes, code] };
      return { missingCodes: code === '' ? missingCodes : [...missingCodes, code], notApplicableCodes };
    });
  }

  return (
    <li>
      <span className={`code ${isOn ? 'not-applicable' : 'missing'}`}>{name}</span>
      <span className="quiet">{countOf(count, 'row')}</span>
      {code !== '' && (isSwitched || isAmong(own.missingCodes)) && (
        <button
          className="bare"
          aria-label={`Remove the code ${name}`}
          onClick={() => void edit((now) => withoutCode(now, code))}
        >
          <Icon name="close" />
        </button>
      )}
      {isFromFile ? (
        <p className="help">Not applicable, by the dictionary. {reason}</p>
      ) : (
        <div className="joined">
          <input
            aria-label={`Reason for ${name}`}
            placeholder="Reason"
            title={reason}
            value={typed ?? reason}
            onChange={({ target }) => setTyped(target.value)}
            onBlur={() => void saveReason()}
            onKeyDown={({ key }) => key === 'Enter' && void saveReason()}
          />
          <label className="inline-field">
            <input
              type="checkbox"
              aria-label={`Not applicable: ${name}`}
              checked={isOn}
              onChange={({ target }) => setNotApplicable(target.checked)}
            />
            Not applicable
          </label>
        </div>
      )}
    </li>
  );
}
