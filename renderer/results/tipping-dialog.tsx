import { useState, type ReactNode } from 'react';
import type { Sensitivity } from '../../core/analysis/plan';
import type { SensitivityChoices, ShiftableColumn } from '../../core/analysis/sensitivity/choices';
import { countOf, formatSignificant } from '../../core/common/words';
import { isolatedText } from '../../core/report/direction';
import type { RunSummary } from '../../electron/bridge';
import { ProcedureDialog } from './procedure-dialog';

interface Props {
  run: RunSummary;
  choices: SensitivityChoices;
  onClose(): void;
}

/** The range is typed in the column's units, or for a binary column as multiples of the odds. */
function defaultRange({ binary, from, to }: ShiftableColumn): string[] {
  return [from, to].map((delta) => String(binary ? Number(Math.exp(delta).toPrecision(3)) : delta));
}

/** The two deltas, or what is wrong with them. */
function parseRange(texts: string[], { binary }: ShiftableColumn): number[] | string {
  const numbers = texts.map((text) => (text.trim() === '' ? NaN : Number(text.replace('−', '-'))));
  if (!numbers.every(Number.isFinite)) return 'Give both ends of the range as numbers, such as 0.5.';
  if (binary && numbers[0] <= 0) return 'A multiple of the odds must be above 0.';
  if (numbers[0] >= numbers[1]) return 'The range must start below its end.';
  return binary ? numbers.map(Math.log) : numbers;
}

export function TippingDialog({ run, choices, onClose }: Props): ReactNode {
  const [column, setColumn] = useState(choices.columns[0]);
  const [range, setRange] = useState(defaultRange(column));
  const [chosenTerm, setTerm] = useState<string>();
  const [group, setGroup] = useState(-1);

  const groups = choices.groups.flatMap(({ column, label, levels }) =>
    levels.map((level) => ({ within: { column, level: level.level }, label: `Only where ${label} is ${level.label}` })),
  );
  const shift: Sensitivity = {
    kind: 'sensitivity',
    column: column.name,
    ...(group >= 0 && { within: groups[group].within }),
  };
  // Offers the shifted predictor's own coefficient; for a shifted outcome, that of the group.
  const related = [column.name, shift.within?.column].flatMap((name) =>
    choices.terms.filter((one) => one.column === name),
  );
  const term = chosenTerm ?? (related[0] ?? choices.terms[0]).term;
  const deltas = parseRange(range, column);
  const outcome = typeof deltas === 'string' ? deltas : { ...shift, term, from: deltas[0], to: deltas[1] };

  function chooseColumn(position: number): void {
    setColumn(choices.columns[position]);
    setRange(defaultRange(choices.columns[position]));
  }

  return (
    <ProcedureDialog title="Tipping point" run={run} outcome={outcome} onClose={onClose}>
      <p>
        Suppose that the missing values differ from what the other patients suggest. The gaps are filled by multiple
        imputation and shifted step by step, to find where the conclusion would change.
      </p>
      <label className="field">
        Column to shift
        <select value={choices.columns.indexOf(column)} onChange={({ target }) => chooseColumn(Number(target.value))}>
          {choices.columns.map(({ name, label, missingCount }, position) => (
            <option key={name} value={position}>
              {isolatedText(label)}: {countOf(missingCount, 'gap')}
            </option>
          ))}
        </select>
      </label>
      <div className="range">
        {(column.binary ? ['Multiply the odds from', 'To'] : ['Shift from', 'To']).map((label, end) => (
          <label key={end} className="field">
            {label}
            <input value={range[end]} onChange={({ target }) => setRange(range.with(end, target.value))} />
          </label>
        ))}
        <p className="help">
          {column.standardDeviation === undefined
            ? 'The odds of the event, or of the later level, among the missing values. Multiplying by 1 means missing at random.'
            : `In the column's own units; one standard deviation is ` +
              `${formatSignificant(column.standardDeviation, 2)}. No shift means missing at random.`}
        </p>
      </div>
      <label className="field">
        Patients
        <select value={group} onChange={({ target }) => setGroup(Number(target.value))}>
          <option value={-1}>All with a gap in this column</option>
          {groups.map(({ label }, position) => (
            <option key={position} value={position}>
              {isolatedText(label)}
            </option>
          ))}
        </select>
      </label>
      {group < 0 && groups.length > 0 && (
        <p className="help">In a trial, choose one arm: a shift in both mostly cancels out of their difference.</p>
      )}
      <label className="field">
        Estimate to follow
        <select value={term} onChange={({ target }) => setTerm(target.value)}>
          {choices.terms.map((choice) => (
            <option key={choice.term} value={choice.term}>
              {isolatedText(choice.label)}
            </option>
          ))}
        </select>
      </label>
    </ProcedureDialog>
  );
}
