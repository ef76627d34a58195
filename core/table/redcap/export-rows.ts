import { cellText, isBlank, type RawColumn, type RawTable } from '../raw-table';
import type { DescribedColumn } from './described-column';
import { EVENT, INSTANCE, INSTRUMENT } from './variables';

export interface NotAsked {
  rows: Uint8Array;
  reason: string;
}

/** The rows of one event that belong to one repeating instrument, or to none. */
interface Group {
  isRepeat: boolean;
  event: string;
  rows: number[];
}

/** Which record, event and repeat each row of an export is, and which forms it carries. */
export class ExportRows {
  readonly event?: RawColumn;
  readonly instance?: RawColumn;
  private readonly instrument?: RawColumn;
  private readonly groups: Group[];
  private readonly absences = new Map<string, NotAsked[]>();
  private mainRows?: Map<string, number>;

  constructor(
    private readonly table: RawTable,
    private readonly columns: readonly DescribedColumn[],
    readonly record: RawColumn | undefined,
  ) {
    [this.event, this.instrument, this.instance] = [EVENT, INSTRUMENT, INSTANCE].map((names) =>
      table.columns.find(({ name }) => names.includes(name)),
    );
    const groups = new Map<string, Group>();
    for (let row = 0; (this.event ?? this.instrument) && row < table.rowCount; row++) {
      const [event, instrument] = [textAt(this.event, row), textAt(this.instrument, row)];
      const key = `${event}\0${instrument}`;
      if (!groups.has(key)) groups.set(key, { event, isRepeat: instrument !== '', rows: [] });
      groups.get(key)!.rows.push(row);
    }
    this.groups = [...groups.values()];
  }

  hasEvent(name: string): boolean {
    return this.groups.some(({ event }) => event === name);
  }

  isRepeat(row: number): boolean {
    return textAt(this.instrument, row) !== '';
  }

  /** The same record's row for the forms that do not repeat, in the row's own event or in another. */
  mainRow(row: number, event = textAt(this.event, row)): number | undefined {
    if (!this.record) return undefined;
    if (!this.mainRows) {
      this.mainRows = new Map();
      for (let other = this.table.rowCount - 1; other >= 0; other--) {
        const key = `${cellText(this.record, other)}\0${textAt(this.event, other)}`;
        if (!this.isRepeat(other)) this.mainRows.set(key, other);
      }
    }
    return this.mainRows.get(`${cellText(this.record, row)}\0${event}`);
  }

  /**
   * The rows that do not carry a form. A dictionary does not say which forms an event has, so a form counts as no part
   * of an event where no record has anything in it there, not even a status, though some record has elsewhere.
   */
  absencesOf(form: string): NotAsked[] {
    if (!this.absences.has(form)) this.absences.set(form, this.findAbsences(form));
    return this.absences.get(form)!;
  }

  private findAbsences(form: string): NotAsked[] {
    const columns = this.columns.filter(({ raw, variable }) => variable.field.form === form && raw !== this.record);
    const used = this.groups.filter(({ rows }) => columns.some(({ raw }) => rows.some((row) => !isBlank(raw, row))));
    const rowsByReason = new Map<string, Uint8Array>();
    for (const group of this.groups) {
      if (used.includes(group) || (used.length === 0 && !group.isRepeat)) continue;
      const reason = group.isRepeat
        ? 'The row belongs to another, repeating form'
        : used.some(({ event }) => event === group.event)
          ? 'The form repeats, and has rows of its own'
          : 'The form is not part of this event';
      if (!rowsByReason.has(reason)) rowsByReason.set(reason, new Uint8Array(this.table.rowCount));
      const rows = rowsByReason.get(reason)!;
      for (const row of group.rows) rows[row] = 1;
    }
    return [...rowsByReason].map(([reason, rows]) => ({ rows, reason }));
  }
}

export function textAt(column: RawColumn | undefined, row: number): string {
  return column ? cellText(column, row) : '';
}
