import { useId, type ReactNode } from 'react';
import { REPORT_FIELDS, REPORT_SECTIONS, type ReportSettings } from '../../core/report/settings';
import type { Snapshot } from '../../electron/bridge';
import { changeReport } from '../state/report';
import { ResultChoices } from './result-choices';

const THRESHOLDS = [3, 5, 6, 10, 11, 20];
/** What every reader looks for. */
const ON_SHOW = ['question', 'conclusions'];
const GROUPING_TYPES = ['binary', 'categorical', 'ordinal'];

export function ReportForm({ snapshot }: { snapshot: Snapshot }): ReactNode {
  const { report, data } = snapshot;
  const further = REPORT_FIELDS.filter(({ id }) => !ON_SHOW.includes(id));
  const written = further.filter(({ id }) => report.fields[id]?.trim()).length;
  const field = ({ id, label, help }: (typeof REPORT_FIELDS)[number]): ReactNode => (
    <TextField
      key={id}
      label={label}
      help={help}
      text={report.fields[id] ?? ''}
      onChange={(text) => void changeReport({ fields: { ...report.fields, [id]: text } })}
    />
  );
  return (
    <aside className="panel report-form" aria-label="What the report holds">
      <label className="field">
        Title
        <input
          value={report.title}
          placeholder={data.source.fileName}
          onChange={({ target }) => void changeReport({ title: target.value })}
        />
      </label>
      {REPORT_FIELDS.filter(({ id }) => ON_SHOW.includes(id)).map(field)}
      <ResultChoices snapshot={snapshot} />
      <label className="field">
        Count gaps by arm or exposure
        <select
          value={report.groupBy ?? ''}
          onChange={({ target }) => void changeReport({ groupBy: target.value || undefined })}
        >
          <option value="">None</option>
          {data.columns
            .filter(({ type }) => GROUPING_TYPES.includes(type))
            .map(({ name, label }) => (
              <option key={name} value={name}>
                {label ?? name}
              </option>
            ))}
        </select>
      </label>
      <label className="field">
        Hide small counts
        <select
          value={report.hideCountsUnder}
          onChange={({ target }) => void changeReport({ hideCountsUnder: Number(target.value) })}
        >
          {[...new Set([0, ...THRESHOLDS, report.hideCountsUnder])].map((threshold) => (
            <option key={threshold} value={threshold}>
              {threshold === 0 ? 'Show all counts' : `Under ${threshold}`}
            </option>
          ))}
        </select>
      </label>
      <details>
        <summary>
          Sections <Tally part={report.sections.length} whole={REPORT_SECTIONS.length} />
        </summary>
        <SectionChoices chosen={report.sections} />
      </details>
      <details>
        <summary>
          More in your words <Tally part={written} whole={further.length} />
        </summary>
        <p className="help">Only you know these. The checklist marks an empty one “not stated”.</p>
        {further.map(field)}
        <TextField
          label="Notes"
          help="Anything else that a reader should know."
          text={report.notes}
          onChange={(notes) => void changeReport({ notes })}
        />
      </details>
    </aside>
  );
}

function Tally({ part, whole }: { part: number; whole: number }): ReactNode {
  return (
    <span className="help">
      {part} of {whole}
    </span>
  );
}

function SectionChoices({ chosen }: { chosen: ReportSettings['sections'] }): ReactNode {
  return REPORT_SECTIONS.map(({ id, title, help }) => (
    <label key={id} className="tick-line" title={help}>
      <input
        type="checkbox"
        checked={chosen.includes(id)}
        onChange={({ target }) => {
          const others = chosen.filter((other) => other !== id);
          void changeReport({ sections: target.checked ? [...others, id] : others });
        }}
      />
      {title}
    </label>
  ));
}

interface TextFieldProps {
  label: string;
  help: string;
  text: string;
  onChange: (text: string) => void;
}

function TextField({ label, help, text, onChange }: TextFieldProps): ReactNode {
  const id = useId();
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      <p id={`${id}-help`} className="help">
        {help}
      </p>
      <textarea
        id={id}
        dir="auto"
        aria-describedby={`${id}-help`}
        value={text}
        onChange={({ target }) => onChange(target.value)}
      />
    </div>
  );
}
