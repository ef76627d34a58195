import { CHART_WIDTH } from '../document';
import { escapeXml } from '../outputs/markup';
import type { Picture } from '../outputs/png';
import { pictureId } from './package';
import { paragraph } from './text';

const DRAWING = 'http://schemas.openxmlformats.org/drawingml/2006';
/** English metric units. */
const EMU_PER_PIXEL = 9525;
/** A page, less room for the caption. */
const TALLEST = 880;

/** The document's picture of that number, in line with the text, with its text alternative. */
export function pictureXml({ width, height }: Picture, number: number, description: string): string {
  const scale = EMU_PER_PIXEL * Math.min(1, CHART_WIDTH / width, TALLEST / height);
  const size = `cx="${Math.round(width * scale)}" cy="${Math.round(height * scale)}"`;
  const name = `id="${number}" name="Figure ${number}"`;
  return paragraph(
    'Picture',
    `<w:r><w:drawing><wp:inline xmlns:wp="${DRAWING}/wordprocessingDrawing" xmlns:a="${DRAWING}/main">` +
      `<wp:extent ${size}/><wp:docPr ${name} descr="${escapeXml(description)}"/>` +
      '<wp:cNvGraphicFramePr><a:graphicFrameLocks noChangeAspect="1"/></wp:cNvGraphicFramePr>' +
      `<a:graphic><a:graphicData uri="${DRAWING}/picture"><pic:pic xmlns:pic="${DRAWING}/picture">` +
      `<pic:nvPicPr><pic:cNvPr ${name}/><pic:cNvPicPr/></pic:nvPicPr>` +
      `<pic:blipFill><a:blip r:embed="${pictureId(number)}"/><a:stretch><a:fillRect/></a:stretch></pic:blipFill>` +
      `<pic:spPr><a:xfrm><a:off x="0" y="0"/><a:ext ${size}/></a:xfrm>` +
      '<a:prstGeom prst="rect"><a:avLst/></a:prstGeom></pic:spPr>' +
      '</pic:pic></a:graphicData></a:graphic></wp:inline></w:drawing></w:r>',
  );
}
