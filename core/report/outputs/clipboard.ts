import { startsLikeFormula } from '../../table/write/cell';
import { isolatedHtml } from '../direction';
import type { TableBlock } from '../document';
import { columnGroups } from './column-groups';
import { escapeXml } from './markup';

const PLAIN_NUMBER = /^[-+−]?\d[\d,]*(\.\d+)?%?$/;
const RULE = '1px solid #000';

/** A table as word processors and spreadsheets paste it: HTML, and tab-separated text for those that take no HTML. */
export function tableForClipboard(table: TableBlock): { html: string; text: string } {
  return { html: tableHtml(table), text: tableText(table) };
}

function tableHtml({ title, caption, columns, rows, footnote }: TableBlock): string {
  const groups = columnGroups(columns);
  const top = `border-top:${RULE}`;
  const bottom = `border-bottom:${RULE}`;
  const groupCells = groups.map(({ text, span }) => cellHtml('th', text, `text-align:center;${top}`, span));
  const headings = columns.map(({ heading, align }) =>
    cellHtml('th', heading, `text-align:${align};${bottom};${groups.length > 0 ? '' : top}`),
  );
  const body = rows.map((cells, row) =>
    cells.map((text, column) =>
      cellHtml('td', text, `text-align:${columns[column].align};${row === rows.length - 1 ? bottom : ''}`),
    ),
  );
  const lines = (list: string[][]): string =>
    list.flatMap((cells) => (cells.length > 0 ? [`<tr>${cells.join('')}</tr>`] : [])).join('');
  // A paragraph has no cell format to keep it text.
  const paragraph = (text?: string, style = ''): string =>
    text ? `<p style="${style}">${isolatedHtml(inert(text), escapeXml)}</p>` : '';
  return (
    `<meta charset="utf-8">${paragraph(title, 'font-weight:bold')}${paragraph(caption)}` +
    `<table style="border-collapse:collapse"><thead>${lines([groupCells, headings])}</thead>` +
    `<tbody>${lines(body)}</tbody></table>${paragraph(footnote)}`
  );
}

/** Excel reads `mso-number-format` and LibreOffice `sdnum`: either stops text from becoming a formula or a date. */
function cellHtml(tag: 'th' | 'td', text: string, style: string, span = 1): string {
  const format = PLAIN_NUMBER.test(text) ? '"' : `;mso-number-format:'\\@'" sdnum="1033;0;@"`;
  // Other spreadsheets read neither, and take only this sign for the start of a pasted formula.
  const shown = /^\s*=/.test(text) ? inert(text) : text;
  return `<${tag} colspan="${span}" style="padding:2pt 6pt;${style}${format}>${isolatedHtml(shown, escapeXml)}</${tag}>`;
}

function tableText({ columns, rows }: TableBlock): string {
  const groups = columnGroups(columns).flatMap(({ text, span }) => [text, ...Array<string>(span - 1).fill('')]);
  const lines = [...(groups.length > 0 ? [groups] : []), columns.map(({ heading }) => heading), ...rows];
  return lines.map((cells) => cells.map(field).join('\t')).join('\n');
}

function field(text: string): string {
  const line = inert(text);
  return line.includes('"') ? `"${line.replaceAll('"', '""')}"` : line;
}

/** On one line, and after an apostrophe if a spreadsheet would run it. */
function inert(text: string): string {
  const line = text.replace(/[\t\r\n]+/g, ' ').trim();
  return startsLikeFormula(line) && !PLAIN_NUMBER.test(line) ? `'${line}` : line;
}
