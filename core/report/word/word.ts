import { renderSvg } from '../charts/svg';
import type { Block } from '../document';
import { outlineReport, type Outline, type ReportInput } from '../outline';
import { rasterise } from '../outputs/png';
import { packDocument } from './package';
import { pictureXml } from './picture';
import { factsXml, keyFiguresXml, tableXml } from './tables';
import { caption, paragraph, run } from './text';

const PARAGRAPH_STYLES = { lead: 'Lead', quiet: 'Quiet' } as const;

/** What the document holds so far. */
interface Contents {
  tables: number;
  pictures: Uint8Array[];
}

/** The report as a Word document, with real headings, captions and tables, and charts as PNG pictures. */
export function renderWord(input: ReportInput): Promise<Uint8Array> {
  return wordOfOutline(outlineReport(input));
}

export async function wordOfOutline({ kind, title, byline, sections }: Outline): Promise<Uint8Array> {
  const contents: Contents = { tables: 0, pictures: [] };
  const body = [paragraph('Subtitle', run(kind)), paragraph('Title', run(title)), paragraph('Quiet', run(byline))];
  for (const section of sections) {
    body.push(paragraph('Heading1', run(section.title), section.startsPage ? '<w:pageBreakBefore/>' : ''));
    for (const block of section.blocks) body.push(await blockXml(block, contents));
  }
  return packDocument(`${kind}: ${title}`, body.join('\n'), contents.pictures);
}

async function blockXml(block: Block, contents: Contents): Promise<string> {
  switch (block.kind) {
    case 'heading':
      return paragraph('Heading2', run(block.text));
    case 'paragraph':
      return paragraph(block.style ? PARAGRAPH_STYLES[block.style] : 'BodyText', run(block.text));
    case 'notices': {
      const title = paragraph(block.tone === 'warning' ? 'WarningTitle' : 'NoticeTitle', run(block.title));
      return title + block.items.map((item) => paragraph('ListBullet', run(item))).join('');
    }
    case 'figures':
      return keyFiguresXml(block.items);
    case 'facts':
      return factsXml(block.items);
    case 'table':
      return tableXml(block, ++contents.tables);
    case 'chart': {
      const picture = await rasterise(await renderSvg(block.specifications.light));
      const number = contents.pictures.push(picture.png);
      return caption('Figure', number, block) + pictureXml(picture, number, block.caption);
    }
  }
}
