import { stretchesOf, withoutControls } from '../direction';
import { escapeXml } from '../outputs/markup';
import type { StyleId } from './styles';

/** WordprocessingML (ECMA-376, part 1) fixes the order of an element's children, and Word refuses any other. */

export const KEEP_WITH_NEXT = '<w:keepNext/>';

/** The only way in for text, which is therefore never markup or a field. */
export function run(text: string, properties = ''): string {
  // Word takes the direction of numbers and punctuation from their run.
  return stretchesOf(withoutControls(text))
    .map((stretch) => runInOneDirection(stretch.text, properties + (stretch.isRightToLeft ? '<w:rtl/>' : '')))
    .join('');
}

function runInOneDirection(text: string, properties: string): string {
  const lines = text.split(/\r\n?|\n/).map((line) => `<w:t xml:space="preserve">${escapeXml(line)}</w:t>`);
  return `<w:r>${properties && `<w:rPr>${properties}</w:rPr>`}${lines.join('<w:br/>')}</w:r>`;
}

export function paragraph(style: StyleId, runs: string, properties = ''): string {
  return `<w:p><w:pPr><w:pStyle w:val="${style}"/>${properties}</w:pPr>${runs}</w:p>`;
}

/** A number that Word keeps up to date, with its present value. */
export function field(instruction: string, value: number): string {
  return `<w:fldSimple w:instr=" ${instruction} ">${run(String(value))}</w:fldSimple>`;
}

/** As Word's own Insert Caption makes it, so that it can be cross-referenced and renumbers when moved. */
export function caption(kind: 'Table' | 'Figure', number: number, words: { title: string; caption?: string }): string {
  const title = run(`${kind} `) + field(`SEQ ${kind} \\* ARABIC`, number) + run(`. ${words.title}`);
  return paragraph('Caption', title) + (words.caption ? paragraph('Legend', run(words.caption)) : '');
}
