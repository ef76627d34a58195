import { isBlank } from '../raw-table';
import { answerAt, type DescribedColumn } from './described-column';
import { compileLogic, truthOf, UNKNOWN, type Reference, type RowValue } from './evaluate-logic';
import { textAt, type ExportRows } from './export-rows';
import type { Field } from './fields';
import { parseLogic, UnreadableLogic } from './parse-logic';
import { boxName } from './variables';

/** Works out in which rows branching logic hid each field. */
export class Branching {
  /** The fields whose logic could not be followed, with the cause. */
  readonly unreadable = new Map<Field, string>();
  private readonly hidden = new Map<Field, Uint8Array | undefined>();
  private readonly byName: Map<string, DescribedColumn>;

  constructor(
    columns: readonly DescribedColumn[],
    private readonly rows: ExportRows,
    private readonly rowCount: number,
  ) {
    this.byName = new Map(columns.map((column) => [column.variable.name, column]));
  }

  /** 1 where the logic is surely false. Where it turns on an answer that is itself missing, the field may have applied. */
  hiddenRows(field: Field): Uint8Array | undefined {
    if (field.logic === '' || this.hidden.has(field)) return this.hidden.get(field);
    // Fields whose logic runs in a circle meet this entry, and stop.
    this.hidden.set(field, undefined);
    try {
      const isShown = compileLogic(parseLogic(field.logic), (reference) => this.reader(reference));
      const hidden = new Uint8Array(this.rowCount);
      for (let row = 0; row < hidden.length; row++) {
        hidden[row] = Number(!this.isAbsent(field, row) && truthOf(isShown(row)) === false);
      }
      this.hidden.set(field, hidden);
    } catch (error) {
      if (!(error instanceof UnreadableLogic)) throw error;
      this.unreadable.set(field, error.message);
    }
    return this.hidden.get(field);
  }

  private isAbsent({ form }: Field, row: number): boolean {
    return this.rows.absencesOf(form).some(({ rows }) => rows[row] === 1);
  }

  private reader({ name, box, event }: Reference): RowValue {
    const { rows } = this;
    // A label export has the events' titles, which logic never uses.
    const hasEventNames = rows.event?.name === 'redcap_event_name';
    if (name === 'event-name' && hasEventNames) return (row) => textAt(rows.event, row);
    if (name === 'current-instance' && rows.instance) return (row) => textAt(rows.instance, row);
    const column = this.byName.get(box === undefined ? name : boxName(name, box));
    if (!column)
      throw new UnreadableLogic(`needs [${box === undefined ? name : `${name}(${box})`}], which is not in the export`);
    if (event !== undefined && !rows.hasEvent(event)) {
      throw new UnreadableLogic(`needs the event [${event}], which is not named in the export`);
    }

    const { field } = column.variable;
    const hidden = this.hiddenRows(field);
    const sourceOf = (row: number): number | undefined => {
      if (column.raw === rows.record) return row;
      const isElsewhere = event !== undefined && event !== textAt(rows.event, row);
      return isElsewhere || (rows.isRepeat(row) && this.isAbsent(field, row)) ? rows.mainRow(row, event) : row;
    };
    return (row) => {
      const source = sourceOf(row);
      if (source === undefined || (column.raw !== rows.record && this.isAbsent(field, source))) return UNKNOWN;
      if (hidden?.[source] && isBlank(column.raw, source)) return '';
      return answerAt(column, source) ?? UNKNOWN;
    };
  }
}
