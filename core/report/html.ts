import { VERSION } from '../common/version';
import { blockHtml, escapeHtml, textHtml, type Numbering } from './block-html';
import { embeddedFont } from './font';
import { outlineReport, type ReportInput } from './outline';
import { REPORT_POLICY } from './policy';
import { STYLESHEET } from './stylesheet';

export type { ReportInput };

/** The report as one file that runs no script, needs no network and holds no patient's row. */
export async function renderReport(input: ReportInput): Promise<string> {
  const { kind, title, byline, sections } = outlineReport(input);
  const numbering: Numbering = { figures: 0, tables: 0 };
  const body = [
    `<header><p class="kicker">${escapeHtml(kind)}</p><h1>${textHtml(title)}</h1>`,
    `<p class="quiet">${textHtml(byline)}</p></header>`,
  ];
  for (const section of sections) {
    body.push(`<section${section.startsPage ? ' class="new-page"' : ''}><h2>${textHtml(section.title)}</h2>`);
    for (const block of section.blocks) body.push(await blockHtml(block, numbering));
    body.push('</section>');
  }
  const main = body.join('\n');
  return `<!doctype html>
<html lang="en-GB">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${REPORT_POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="Lacuna ${VERSION}">
<title>${escapeHtml(`${kind}: ${title}`)}</title>
<style>${STYLESHEET}${await embeddedFont(main)}</style>
</head>
<body><main>
${main}
</main></body>
</html>
`;
}
