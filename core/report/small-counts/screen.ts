import type { Block, TableBlock } from '../document';
import { countsOtherThings, figureFinder, PATIENT_NOUNS, type Figure } from './figures';
import { HIDDEN, type Threshold } from './threshold';

/** "[<5] row was" would say that it is one. */
const SINGULAR = new RegExp(`(\\[<\\d+\\] (?:[a-z]+ )?(?:${PATIENT_NOUNS}))\\b`, 'g');
const PLURAL_VERBS = new Map(
  Object.entries({ is: 'are', was: 'were', has: 'have', lacks: 'lack', breaks: 'break', does: 'do' }),
);
const SINGULAR_VERB = new RegExp(`(\\[<\\d+\\][^.;:,]*?) (${[...PLURAL_VERBS.keys()].join('|')})\\b`, 'g');

/** Hides small counts in finished blocks, so that it needs no help from whatever wrote them. */
export class Screen {
  private readonly find: (text: string) => Figure[];

  constructor(
    readonly threshold: Threshold,
    names: readonly string[],
  ) {
    this.find = figureFinder(threshold.active ? names : []);
  }

  /** Undefined for a chart: the length of a bar cannot be screened. */
  block(block: Block): Block | undefined {
    if (!this.threshold.active) return block;
    switch (block.kind) {
      case 'heading':
      case 'paragraph':
        return { ...block, text: this.text(block.text) };
      case 'notices':
        return { ...block, title: this.text(block.title), items: block.items.map((item) => this.text(item)) };
      case 'figures': {
        const items = block.items.map(({ value, label }) => {
          const whole = this.text(`${value} ${label}`);
          return { label, value: whole.endsWith(` ${label}`) ? whole.slice(0, -label.length - 1) : HIDDEN };
        });
        return { ...block, items };
      }
      case 'facts':
        return { ...block, items: this.facts(block.items) };
      case 'table':
        return { ...this.wording(block), rows: this.rows(block) };
      case 'chart':
        return undefined;
    }
  }

  /** Screens what surrounds a table's cells or a chart's marks. */
  wording<Shown extends Block>(block: Shown): Shown {
    if (block.kind !== 'table' && block.kind !== 'chart') return block;
    const text = (words?: string): string | undefined => words && this.text(words);
    const titled = { ...block, title: this.text(block.title), caption: text(block.caption) };
    if (block.kind === 'chart') return titled;
    const columns = block.columns.map((one) => ({ ...one, heading: this.text(one.heading), group: text(one.group) }));
    return { ...titled, columns, footnote: text(block.footnote) };
  }

  facts(items: readonly { label: string; value: string }[]): { label: string; value: string }[] {
    return items.map(({ label, value }) => ({
      label: this.text(label),
      value: countsOtherThings(label) && /^[\d,]+$/.test(value) ? value : this.text(value),
    }));
  }

  text(text: string): string {
    if (!this.threshold.active) return text;
    return text
      .split(/(?<=[.!?] )(?=[A-Z])/)
      .map((sentence) => {
        const figures = this.find(sentence);
        return this.rewrite(sentence, figures, this.givesAway(figures));
      })
      .join('');
  }

  /** Whether a small count is among these figures, or follows from one or two of them. */
  private givesAway(figures: Figure[]): boolean {
    const { threshold } = this;
    const counts = figures.filter(({ percent }) => !percent).map(({ value }) => value);
    const isClose = (count: number): boolean => counts.some((other) => threshold.isSmall(other - count));
    if (counts.some((count) => threshold.hides(count) || isClose(count))) return true;
    return figures.some(({ percent, value: share }, position) => {
      if (!percent || share <= 0 || share >= 1) return false;
      // "134 (32%)" names its own total. A percentage alone may be of any.
      const previous = figures[position - 1];
      const paired = previous && !previous.percent && figures[position].start - previous.end <= ' patients ('.length;
      const couldBeTotal = (count: number): boolean => Math.abs(Math.round(share * count) / count - share) <= 0.005;
      const totals = paired ? [previous.value / share] : [...threshold.totals, ...counts.filter(couldBeTotal)];
      return totals.some((total) => Math.round(Math.min(share, 1 - share) * total) < threshold.least);
    });
  }

  /** Where one figure must go, so do those beside it, from which it might be worked out. Totals and zeros stay. */
  private rewrite(text: string, figures: Figure[], hide: boolean): string {
    if (!hide) return text;
    const { threshold } = this;
    const rewritten = figures.reduceRight((rest, { start, end, value, percent }) => {
      if (value === 0 || (!percent && threshold.totals.includes(value))) return rest;
      return rest.slice(0, start) + ((!percent && threshold.mask(value)) || HIDDEN) + rest.slice(end);
    }, text);
    return rewritten
      .replace(/(\](?: [a-z]+)?) \(\[hidden\]\)/g, '$1')
      .replace(SINGULAR, '$1s')
      .replace(SINGULAR_VERB, (_, subject: string, verb: string) => `${subject} ${PLURAL_VERBS.get(verb)}`);
  }

  /** A table may add up along its rows or its columns, so a hidden count takes those of both with it. */
  private rows({ columns, rows }: TableBlock): string[][] {
    const isNumeric = columns.map(({ align, heading }) => align === 'right' && !countsOtherThings(heading));
    const figures = rows.map((row) => row.map((cell, column) => (isNumeric[column] ? this.find(cell) : [])));
    const isSmall = ({ percent, value }: Figure): boolean => !percent && this.threshold.isSmall(value);
    // Figures in different cells are never a count and its percentage.
    const apart = (cells: Figure[][]): Figure[] =>
      cells.flatMap((cell, column) =>
        cell.map((one) => ({ ...one, start: one.start + 1e3 * column, end: one.end + 1e3 * column })),
      );
    const risky = figures.filter((cells) => this.givesAway(apart(cells)));
    const hidden = columns.map((_, column) => risky.some((cells) => cells[column].length > 0));
    return rows.map((row, line) =>
      row.map((cell, column) => {
        const { align, heading } = columns[column];
        if (align === 'left') return countsOtherThings(heading) && /^\d+$/.test(cell) ? cell : this.text(cell);
        const own = figures[line][column];
        // A mean of a few patients says more about them than their number does.
        const describesFew = isNumeric[column] && /\d\.\d/.test(cell) && figures[line].flat().some(isSmall);
        return describesFew && own.length === 0 ? HIDDEN : this.rewrite(cell, own, hidden[column]);
      }),
    );
  }
}
