import { PALETTES, type Palette } from '../palette';

/** Lengths are in twentieths of a point, and type sizes in half points. */
export const TWIPS_PER_PIXEL = 15;

export function colourOf(name: Exclude<keyof Palette, 'series'>): string {
  return PALETTES.light[name].slice(1).toUpperCase();
}

export function border(side: string, colour: Parameters<typeof colourOf>[0], space = 0, eighths = 4): string {
  return `<w:${side} w:val="single" w:sz="${eighths}" w:space="${space}" w:color="${colourOf(colour)}"/>`;
}

const spacing = (before: number, after: number): string => `<w:spacing w:before="${before}" w:after="${after}"/>`;
const type = (size: number, colour: Parameters<typeof colourOf>[0] = 'text'): string =>
  `<w:color w:val="${colourOf(colour)}"/><w:sz w:val="${size}"/>`;
const KEEP = '<w:keepNext/><w:keepLines/>';
const BOLD = '<w:b/>';
const BULLET = '<w:numPr><w:numId w:val="1"/></w:numPr>';
const CELL_SPACING = '<w:spacing w:before="40" w:after="40" w:line="240" w:lineRule="auto"/>';

/** Name, paragraph properties and run properties. Word knows its built-in styles by these names. */
const STYLES = {
  Title: ['Title', KEEP + spacing(40, 80), BOLD + type(38)],
  Subtitle: ['Subtitle', KEEP + spacing(0, 0), BOLD + type(19, 'accent')],
  Heading1: [
    'heading 1',
    `${KEEP}<w:pBdr>${border('bottom', 'line', 4)}</w:pBdr>${spacing(420, 160)}<w:outlineLvl w:val="0"/>`,
    BOLD + type(27),
  ],
  Heading2: ['heading 2', `${KEEP}${spacing(280, 80)}<w:outlineLvl w:val="1"/>`, BOLD + type(21, 'accent')],
  BodyText: ['Body Text', spacing(60, 120), ''],
  Lead: ['Lead', spacing(60, 140), type(21)],
  Quiet: ['Quiet', spacing(60, 120), type(19, 'quietText')],
  Caption: ['caption', KEEP + spacing(260, 40), BOLD],
  Legend: ['Legend', KEEP + spacing(0, 100), type(17, 'quietText')],
  Picture: ['Picture', spacing(0, 200), ''],
  NoticeTitle: ['Notice Title', KEEP + spacing(180, 40), BOLD + type(18)],
  WarningTitle: ['Warning Title', KEEP + spacing(180, 40), BOLD + type(18, 'warning')],
  ListBullet: ['List Bullet', BULLET + spacing(0, 60), type(18)],
  TableText: ['Table Text', CELL_SPACING, type(16)],
  TableHeading: ['Table Heading', CELL_SPACING, BOLD + type(16)],
  TableNote: ['Table Note', `<w:keepLines/>${spacing(80, 180)}`, type(16, 'quietText')],
  TableEnd: ['Table End', '<w:spacing w:before="0" w:after="0" w:line="140" w:lineRule="exact"/>', type(8)],
  KeyFigure: ['Key Figure', KEEP + spacing(80, 0), BOLD + type(32)],
  Footer: ['footer', `${spacing(0, 0)}<w:jc w:val="right"/>`, type(15, 'quietText')],
};

export type StyleId = keyof typeof STYLES;

/** Arial, since every Word has it. */
export const STYLE_DEFINITIONS =
  '<w:docDefaults><w:rPrDefault><w:rPr><w:rFonts w:ascii="Arial" w:hAnsi="Arial" w:cs="Arial"/>' +
  `${type(19)}<w:lang w:val="en-GB"/></w:rPr></w:rPrDefault>` +
  '<w:pPrDefault><w:pPr><w:widowControl/><w:spacing w:line="276" w:lineRule="auto"/></w:pPr></w:pPrDefault></w:docDefaults>' +
  '<w:style w:type="paragraph" w:default="1" w:styleId="Normal"><w:name w:val="Normal"/><w:qFormat/></w:style>' +
  Object.entries(STYLES)
    .map(
      ([id, [name, paragraph, run]]) =>
        `<w:style w:type="paragraph" w:styleId="${id}"><w:name w:val="${name}"/><w:basedOn w:val="Normal"/>` +
        `<w:next w:val="BodyText"/><w:qFormat/><w:pPr>${paragraph}</w:pPr><w:rPr>${run}</w:rPr></w:style>`,
    )
    .join('');

export const BULLET_DEFINITION =
  '<w:abstractNum w:abstractNumId="0"><w:lvl w:ilvl="0"><w:start w:val="1"/><w:numFmt w:val="bullet"/>' +
  '<w:pStyle w:val="ListBullet"/><w:lvlText w:val="•"/><w:lvlJc w:val="left"/>' +
  '<w:pPr><w:ind w:left="280" w:hanging="220"/></w:pPr></w:lvl></w:abstractNum>' +
  '<w:num w:numId="1"><w:abstractNumId w:val="0"/></w:num>';
