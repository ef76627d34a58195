/** The fixed parts of a workbook with one sheet (ECMA-376). */

const XML = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
const SCHEMAS = 'http://schemas.openxmlformats.org';
const MAIN = `${SCHEMAS}/spreadsheetml/2006/main`;
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`;
const TYPE = 'application/vnd.openxmlformats';

/** Positions in the list of cell formats below. */
export const STYLES = { quoted: 1, date: 2, dateAndTime: 3 };

function relationships(targets: Record<string, string>): string {
  const entries = Object.entries(targets).map(
    ([type, target], index) => `<Relationship Id="rId${index + 1}" Type="${RELATIONS}/${type}" Target="${target}"/>`,
  );
  return `${XML}<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${entries.join('')}</Relationships>`;
}

function override(part: string, type: string): string {
  return `<Override PartName="/xl/${part}" ContentType="${TYPE}-officedocument.spreadsheetml.${type}+xml"/>`;
}

function format(id: number, attributes: string): string {
  return `<xf numFmtId="${id}" fontId="0" fillId="0" borderId="0" ${attributes}/>`;
}

export const SHEET_PATH = 'xl/worksheets/sheet1.xml';

export const FIXED_PARTS = {
  '[Content_Types].xml':
    `${XML}<Types xmlns="${SCHEMAS}/package/2006/content-types">` +
    `<Default Extension="rels" ContentType="${TYPE}-package.relationships+xml"/>` +
    '<Default Extension="xml" ContentType="application/xml"/>' +
    override('workbook.xml', 'sheet.main') +
    override('worksheets/sheet1.xml', 'worksheet') +
    override('styles.xml', 'styles') +
    '</Types>',
  '_rels/.rels': relationships({ officeDocument: 'xl/workbook.xml' }),
  'xl/_rels/workbook.xml.rels': relationships({ worksheet: 'worksheets/sheet1.xml', styles: 'styles.xml' }),
  'xl/workbook.xml':
    `${XML}<workbook xmlns="${MAIN}" xmlns:r="${RELATIONS}"><bookViews><workbookView/></bookViews>` +
    '<sheets><sheet name="Rows" sheetId="1" r:id="rId1"/></sheets></workbook>',
  'xl/styles.xml':
    `${XML}<styleSheet xmlns="${MAIN}"><numFmts count="2"><numFmt numFmtId="164" formatCode="yyyy\\-mm\\-dd"/>` +
    '<numFmt numFmtId="165" formatCode="yyyy\\-mm\\-dd\\ hh:mm:ss"/></numFmts>' +
    '<fonts count="1"><font><sz val="11"/><name val="Calibri"/></font></fonts>' +
    '<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>' +
    '<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>' +
    `<cellStyleXfs count="1">${format(0, '')}</cellStyleXfs><cellXfs count="4">` +
    format(0, 'xfId="0"') +
    format(0, 'xfId="0" quotePrefix="1"') +
    format(164, 'xfId="0" applyNumberFormat="1"') +
    format(165, 'xfId="0" applyNumberFormat="1"') +
    '</cellXfs><cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>',
};

/** The row of names stays in view, and columns are wide enough for a date and time not to show as ####. */
export function sheetOpening(lastCell: string): string {
  return (
    `${XML}<worksheet xmlns="${MAIN}"><dimension ref="A1:${lastCell}"/><sheetViews><sheetView workbookViewId="0">` +
    '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>' +
    '<sheetFormatPr defaultColWidth="19" defaultRowHeight="15"/><sheetData>'
  );
}

export const SHEET_CLOSING = '</sheetData></worksheet>';
