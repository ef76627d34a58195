import { renderSvg } from './charts/svg';
import { textWidth } from './charts/text';
import { isolatedHtml } from './direction';
import { CHART_WIDTH, type Block, type TableBlock } from './document';

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' };
/** Tables and lists up to these lengths are never split across pages. */
const SHORT_TABLE = 3;
const SHORT_LIST = 5;
/** Text longer than this may break anywhere, so that no cell can push a table off the page. */
const LONG_CELL = 28;
const DENSE_FONT_SIZE = 10;
const DENSE_PADDING = 8;
const LONG_CELL_WIDTH = 110;

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => ENTITIES[character]);
}

export function textHtml(text: string): string {
  return isolatedHtml(text, escapeHtml);
}

function element(tag: string, text: string, className?: string): string {
  return `<${tag}${className ? ` class="${className}"` : ''}>${textHtml(text)}</${tag}>`;
}

/** A line would otherwise break between a flag's hyphens and its name. */
function keepFlagsWhole(text: string): string {
  return textHtml(text).replace(/(?<= )--[a-z-]{1,20}/g, '<span class="flag">$&</span>');
}

/** Counts figures and tables through a report. */
export interface Numbering {
  figures: number;
  tables: number;
}

export async function blockHtml(block: Block, numbering: Numbering): Promise<string> {
  switch (block.kind) {
    case 'heading':
      return element('h3', block.text);
    case 'paragraph':
      return element('p', block.text, block.style);
    case 'notices': {
      const items = block.items.map((item) => element('li', item)).join('');
      const classes = `notices ${block.tone}${block.items.length <= SHORT_LIST ? ' whole' : ''}`;
      return `<div class="${classes}">${element('p', block.title, 'title')}<ul>${items}</ul></div>`;
    }
    case 'figures': {
      const items = block.items.map(
        ({ value, label }) => `<div>${element('b', value)} ${element('span', label)}</div>`,
      );
      return `<div class="figures">${items.join('')}</div>`;
    }
    case 'facts': {
      const items = block.items.map(
        ({ label, value }) => `<div>${element('dt', label)}<dd>${keepFlagsWhole(value)}</dd></div>`,
      );
      return `<dl class="facts">${items.join('')}</dl>`;
    }
    case 'table': {
      const name = `Table ${++numbering.tables}`;
      return splitWide(block)
        .map((part, index) => tableHtml(part, index === 0 ? name : `${name}, continued`))
        .join('\n');
    }
    case 'chart': {
      const caption = captionHtml(`Figure ${++numbering.figures}`, block);
      const svg = await renderSvg(block.specifications.light);
      return `<figure class="whole">${caption}<div role="img" aria-label="${escapeHtml(block.caption)}">${svg}</div></figure>`;
    }
  }
}

function captionHtml(name: string, { title, caption }: { title: string; caption?: string }): string {
  const text = caption ? ` ${element('span', caption, 'caption')}` : '';
  return `<figcaption>${element('span', `${name}. ${title}`, 'title')}${text}</figcaption>`;
}

/** The least width of each column in the dense style: numbers stay on one line, words whole, long text breaks. */
function leastWidths({ columns, rows }: TableBlock): number[] {
  const least = (text: string, unbroken: boolean): number => {
    if (text.length > LONG_CELL) return LONG_CELL_WIDTH;
    return Math.max(...(unbroken ? [text] : text.split(' ')).map((piece) => textWidth(piece, DENSE_FONT_SIZE)));
  };
  return columns.map(({ heading, align }, column) => {
    const widest = rows.reduce((most, row) => Math.max(most, least(row[column], align === 'right')), 0);
    return Math.max(widest, 1.08 * least(heading, false)) + DENSE_PADDING;
  });
}

/** A table too wide for the page continues in others, each of which repeats the first column. */
function splitWide(table: TableBlock): TableBlock[] {
  const widths = leastWidths(table);
  const parts = [[0]];
  let used = widths[0];
  for (let column = 1; column < widths.length; column++) {
    if (used + widths[column] > CHART_WIDTH && parts[parts.length - 1].length > 1) {
      parts.push([0]);
      used = widths[0];
    }
    parts[parts.length - 1].push(column);
    used += widths[column];
  }
  return parts.map((kept, index) => ({
    ...table,
    caption: index === 0 ? table.caption : undefined,
    footnote: index === parts.length - 1 ? table.footnote : undefined,
    columns: kept.map((column) => table.columns[column]),
    rows: table.rows.map((row) => kept.map((column) => row[column])),
  }));
}

function tableHtml(table: TableBlock, name: string): string {
  const { columns, rows, footnote } = table;
  const cell = (tag: 'th' | 'td', text: string, column: number): string =>
    element(tag, text, `${columns[column].align}${text.length > LONG_CELL ? ' long' : ''}`);
  const headings = `<tr>${columns.map(({ heading }, column) => cell('th', heading, column)).join('')}</tr>`;
  const body = rows.map((row) => `<tr>${row.map((text, column) => cell('td', text, column)).join('')}</tr>`);
  const dense = leastWidths(table).reduce((sum, width) => sum + width, 0) > 0.82 * CHART_WIDTH;
  return (
    `<figure${rows.length <= SHORT_TABLE ? ' class="whole"' : ''}>${captionHtml(name, table)}` +
    `<table${dense ? ' class="dense"' : ''}><thead>${groupsHtml(columns)}${headings}</thead>\n` +
    `<tbody>\n${body.join('\n')}\n</tbody></table>${footnote ? element('p', footnote, 'footnote') : ''}</figure>`
  );
}

function groupsHtml(columns: TableBlock['columns']): string {
  if (!columns.some(({ group }) => group)) return '';
  const runs: { group?: string; span: number }[] = [];
  for (const { group } of columns) {
    const last = runs.at(-1);
    if (last && last.group === group) last.span++;
    else runs.push({ group, span: 1 });
  }
  const cells = runs.map(
    ({ group, span }) => `<th class="group" colspan="${span}">${group ? element('span', group) : ''}</th>`,
  );
  return `<tr>${cells.join('')}</tr>`;
}
