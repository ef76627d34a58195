import type { Block, TableBlock } from '../../core/report/document';

const GAP = '  ';

/** Draws the blocks of the window and the report as plain text. Charts are left out. */
export function blocksAsText(blocks: readonly Block[], width: number): string {
  return blocks.flatMap((block) => linesOf(block, width).join('\n') || []).join('\n\n');
}

function linesOf(block: Block, width: number): string[] {
  switch (block.kind) {
    case 'heading':
      return [block.text, '='.repeat(Math.min(block.text.length, width))];
    case 'paragraph':
      return wrap(block.text, width);
    case 'notices':
      return [`${block.title}:`, ...block.items.flatMap((item) => noticeLines(item, width))];
    case 'figures':
      return wrap(block.items.map(({ value, label }) => `${value} ${label}`).join('; '), width);
    case 'facts': {
      const labelWidth = Math.max(...block.items.map(({ label }) => label.length));
      return block.items.flatMap(({ label, value }) => hang(label.padEnd(labelWidth) + GAP, value, width));
    }
    case 'chart':
      return [];
    case 'table':
      return [block.title, ...wrap(block.caption, width), '', ...grid(block), ...wrap(block.footnote, width)];
  }
}

/** Lines after the first hold flags to copy, so they are not wrapped. */
function noticeLines(notice: string, width: number): string[] {
  const [first, ...rest] = notice.split('\n');
  return [...hang('  - ', first, width), ...rest.map((line) => `      ${line}`)];
}

function wrap(text: string | undefined, width: number): string[] {
  const lines: string[] = [];
  for (const word of text?.match(/[^ \t\r\n]+/g) ?? []) {
    const last = lines.length - 1;
    if (last >= 0 && lines[last].length + 1 + word.length <= width) lines[last] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}

/** Wraps `text` to the right of `lead`. */
function hang(lead: string, text: string, width: number): string[] {
  const [first = '', ...rest] = wrap(text, Math.max(width - lead.length, 20));
  return [lead + first, ...rest.map((line) => ' '.repeat(lead.length) + line)];
}

/** A table is never wrapped or cut: a figure must not be lost to a narrow terminal. */
function grid({ columns, rows }: TableBlock): string[] {
  const cells = [columns.map(({ heading }) => heading), ...rows].map((row) =>
    row.map((cell) => cell.replace(/[\r\n]+/g, ' ')),
  );
  const widths = columns.map((_, index) => cells.reduce((most, row) => Math.max(most, row[index].length), 0));
  const groups = groupHeadings(columns, widths);
  const [headings, ...body] = cells.map((row) =>
    row
      .map((cell, index) =>
        columns[index].align === 'right' ? cell.padStart(widths[index]) : cell.padEnd(widths[index]),
      )
      .join(GAP),
  );
  const rule = widths.map((width) => '-'.repeat(width)).join(GAP);
  return [...(groups.trim() ? [groups] : []), headings, rule, ...body].map((line) => line.trimEnd());
}

/** The line of shared headings. Widens the first column of any group that is narrower than its heading. */
function groupHeadings(columns: TableBlock['columns'], widths: number[]): string {
  const spans: string[] = [];
  for (let start = 0, end = 0; start < columns.length; start = end) {
    const { group = '' } = columns[start];
    while (end < columns.length && (columns[end].group ?? '') === group) end++;
    const span = widths.slice(start, end).reduce((total, width) => total + GAP.length + width);
    widths[start] += Math.max(0, group.length - span);
    spans.push(group.padStart(span));
  }
  return spans.join(GAP);
}
