import { strToU8, zipSync, type Zippable } from 'fflate';
import { escapeXml } from '../outputs/markup';
import { BULLET_DEFINITION, STYLE_DEFINITIONS } from './styles';
import { field, paragraph, run } from './text';

const SCHEMAS = 'http://schemas.openxmlformats.org';
const RELATION = `${SCHEMAS}/officeDocument/2006/relationships`;
const CONTENT = 'application/vnd.openxmlformats';

/** A4 with the printed report's margins, which leave `CHART_WIDTH` for the text. */
const PAGE =
  '<w:sectPr><w:footerReference w:type="default" r:id="footer"/><w:pgSz w:w="11906" w:h="16838"/>' +
  '<w:pgMar w:top="907" w:right="850" w:bottom="1134" w:left="850" w:header="454" w:footer="510" w:gutter="0"/></w:sectPr>';
/** Without it, Word opens the file in compatibility mode. */
const SETTINGS =
  '<w:compat><w:compatSetting w:name="compatibilityMode" w:uri="http://schemas.microsoft.com/office/word" w:val="15"/></w:compat>';

export function pictureId(number: number): string {
  return `figure${number}`;
}

function xml(root: string, namespaces: string, content: string): Uint8Array {
  return strToU8(
    `<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n<${root} ${namespaces}>${content}</${root}>`,
  );
}

function wordPart(root: string, content: string): Uint8Array {
  return xml(`w:${root}`, `xmlns:w="${SCHEMAS}/wordprocessingml/2006/main" xmlns:r="${RELATION}"`, content);
}

function relationships(links: [id: string, type: string, target: string][]): Uint8Array {
  const items = links.map(([id, type, target]) => `<Relationship Id="${id}" Type="${type}" Target="${target}"/>`);
  return xml('Relationships', `xmlns="${SCHEMAS}/package/2006/relationships"`, items.join(''));
}

function contentTypes(parts: string[]): Uint8Array {
  const override = (path: string, type: string): string =>
    `<Override PartName="/${path}.xml" ContentType="${CONTENT}-${type}+xml"/>`;
  return xml(
    'Types',
    `xmlns="${SCHEMAS}/package/2006/content-types"`,
    `<Default Extension="rels" ContentType="${CONTENT}-package.relationships+xml"/>` +
      '<Default Extension="xml" ContentType="application/xml"/><Default Extension="png" ContentType="image/png"/>' +
      override('docProps/core', 'package.core-properties') +
      override('word/document', 'officedocument.wordprocessingml.document.main') +
      parts.map((name) => override(`word/${name}`, `officedocument.wordprocessingml.${name}`)).join(''),
  );
}

/** Zips a document's body and pictures with the parts that Word needs around them (ECMA-376, part 2). */
export function packDocument(title: string, body: string, pictures: Uint8Array[]): Uint8Array {
  const footer = run(`${title} · Page `) + field('PAGE', 1) + run(' of ') + field('NUMPAGES', 1);
  const parts = {
    styles: wordPart('styles', STYLE_DEFINITIONS),
    numbering: wordPart('numbering', BULLET_DEFINITION),
    settings: wordPart('settings', SETTINGS),
    footer: wordPart('ftr', paragraph('Footer', footer)),
  };
  const names = Object.keys(parts);
  const ids = pictures.map((_, index) => pictureId(index + 1));
  const files: Zippable = {
    '[Content_Types].xml': contentTypes(names),
    '_rels/.rels': relationships([
      ['document', `${RELATION}/officeDocument`, 'word/document.xml'],
      ['core', `${SCHEMAS}/package/2006/relationships/metadata/core-properties`, 'docProps/core.xml'],
    ]),
    'docProps/core.xml': xml(
      'cp:coreProperties',
      `xmlns:cp="${SCHEMAS}/package/2006/metadata/core-properties" xmlns:dc="http://purl.org/dc/elements/1.1/"`,
      `<dc:title>${escapeXml(title)}</dc:title>`,
    ),
    'word/document.xml': wordPart('document', `<w:body>${body}${PAGE}</w:body>`),
    'word/_rels/document.xml.rels': relationships([
      ...names.map((name): [string, string, string] => [name, `${RELATION}/${name}`, `${name}.xml`]),
      ...ids.map((id): [string, string, string] => [id, `${RELATION}/image`, `media/${id}.png`]),
    ]),
  };
  for (const [name, part] of Object.entries(parts)) files[`word/${name}.xml`] = part;
  ids.forEach((id, index) => (files[`word/media/${id}.png`] = [pictures[index], { level: 0 }]));
  return zipSync(files);
}
