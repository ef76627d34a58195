import { CHART_WIDTH, type TableBlock } from '../document';
import { columnGroups } from '../outputs/column-groups';
import { escapeXml } from '../outputs/markup';
import { CELL_MARGIN, fitColumns } from './column-widths';
import { border, colourOf, TWIPS_PER_PIXEL, type StyleId } from './styles';
import { caption, KEEP_WITH_NEXT, paragraph, run } from './text';

/** A table of up to this many rows stays on one page. */
const SHORT_TABLE = 12;
const FACT_LABEL_WIDTH = 160;
/** Word joins two tables that touch. */
const TABLE_END = paragraph('TableEnd', '');

interface Cell {
  text: string;
  style: StyleId;
  align?: 'left' | 'center' | 'right';
  span?: number;
  quiet?: boolean;
  ruled?: boolean;
}

interface Row {
  cells: Cell[];
  /** Repeated at the top of every page. */
  isHeader?: boolean;
  keepsWithNext?: boolean;
}

const twips = (pixels: number): number => Math.round(pixels * TWIPS_PER_PIXEL);

function rowXml({ cells, isHeader, keepsWithNext }: Row, widths: number[]): string {
  let column = 0;
  const parts = cells.map(({ text, style, align = 'left', span = 1, quiet, ruled }) => {
    const width = widths.slice(column, (column += span)).reduce((total, part) => total + twips(part), 0);
    const properties =
      `<w:tcW w:w="${width}" w:type="dxa"/>${span > 1 ? `<w:gridSpan w:val="${span}"/>` : ''}` +
      (ruled ? `<w:tcBorders>${border('bottom', 'neutral')}</w:tcBorders>` : '') +
      (isHeader ? '<w:vAlign w:val="bottom"/>' : '');
    const content = run(text, quiet ? `<w:color w:val="${colourOf('quietText')}"/>` : '');
    const layout = `${isHeader || keepsWithNext ? KEEP_WITH_NEXT : ''}<w:jc w:val="${align}"/>`;
    return `<w:tc><w:tcPr>${properties}</w:tcPr>${paragraph(style, content, layout)}</w:tc>`;
  });
  return `<w:tr><w:trPr><w:cantSplit/>${isHeader ? '<w:tblHeader/>' : ''}</w:trPr>${parts.join('')}</w:tr>`;
}

/** A table with a title is ruled; one without only lays text out. */
function gridXml(rows: Row[], widths: number[], title?: string): string {
  const margin = `w:w="${twips(CELL_MARGIN)}" w:type="dxa"`;
  const rules = border('top', 'text') + border('bottom', 'text') + border('insideH', 'faintLine');
  return (
    `<w:tbl><w:tblPr><w:tblW w:w="${twips(CHART_WIDTH)}" w:type="dxa"/>` +
    (title === undefined ? '' : `<w:tblBorders>${rules}</w:tblBorders>`) +
    `<w:tblLayout w:type="fixed"/><w:tblCellMar><w:left ${margin}/><w:right ${margin}/></w:tblCellMar>` +
    (title === undefined ? '' : `<w:tblCaption w:val="${escapeXml(title.slice(0, 250))}"/>`) +
    `</w:tblPr><w:tblGrid>${widths.map((width) => `<w:gridCol w:w="${twips(width)}"/>`).join('')}</w:tblGrid>` +
    `${rows.map((row) => rowXml(row, widths)).join('')}</w:tbl>`
  );
}

function rowsOf({ columns, rows, footnote }: TableBlock, kept: number[]): Row[] {
  const shown = kept.map((column) => columns[column]);
  const groups = columnGroups(shown).map(({ text, span }): Cell => ({
    text,
    span,
    style: 'TableHeading',
    align: 'center',
    ruled: text !== '',
  }));
  const headings = shown.map(({ heading, align }): Cell => ({
    text: heading,
    style: 'TableHeading',
    align,
    ruled: true,
  }));
  const last = rows.length - 1;
  return [
    ...[groups, headings].filter((cells) => cells.length > 0).map((cells) => ({ cells, isHeader: true })),
    ...rows.map((cells, row) => ({
      cells: kept.map((column): Cell => ({ text: cells[column], style: 'TableText', align: columns[column].align })),
      keepsWithNext:
        row === last ? footnote !== undefined : rows.length <= SHORT_TABLE || row === 0 || row === last - 1,
    })),
  ];
}

export function tableXml(table: TableBlock, number: number): string {
  const continued = paragraph('Caption', run(`Table ${number}, continued. ${table.title}`));
  const parts = fitColumns(table).map(({ columns, widths }) => gridXml(rowsOf(table, columns), widths, table.title));
  const end = table.footnote ? paragraph('TableNote', run(table.footnote)) : TABLE_END;
  return caption('Table', number, table) + parts.join(continued) + end;
}

export function factsXml(items: { label: string; value: string }[]): string {
  if (items.length === 0) return '';
  const rows = items.map(({ label, value }): Row => ({
    cells: [
      { text: label, style: 'TableText', quiet: true },
      { text: value, style: 'TableText' },
    ],
  }));
  return gridXml(rows, [FACT_LABEL_WIDTH, CHART_WIDTH - FACT_LABEL_WIDTH]) + TABLE_END;
}

export function keyFiguresXml(items: { label: string; value: string }[]): string {
  if (items.length === 0) return '';
  const rows: Row[] = [
    { cells: items.map(({ value }) => ({ text: value, style: 'KeyFigure' })) },
    { cells: items.map(({ label }) => ({ text: label, style: 'TableText', quiet: true })) },
  ];
  const widths = items.map(() => CHART_WIDTH / items.length);
  return gridXml(rows, widths) + TABLE_END;
}
