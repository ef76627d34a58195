/** Characters that XML cannot hold at all become the replacement character. */
export function legalXml(text: string): string {
  return text.replace(/[^\P{Cc}\t\n\r]|\p{Cs}|[\ufffe\uffff]/gu, '\ufffd');
}

/** Text for XML or HTML. */
export function escapeXml(text: string): string {
  return legalXml(text).replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);
}
