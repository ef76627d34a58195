import { VERSION } from '../common/version';
import { blockHtml, escapeHtml, type Numbering } from './block-html';
import { embeddedFont } from './font';
import { outlineReport, type ReportInput } from './outline';
import { STYLESHEET } from './stylesheet';

export type { ReportInput };

const POLICY = "default-src 'none'; style-src 'unsafe-inline'; font-src data:; base-uri 'none'; form-action 'none'";

/** The report as one file that runs no script, needs no network and holds no patient's row. */
export async function renderReport(input: ReportInput): Promise<string> {
  const { kind, title, byline, sections } = outlineReport(input);
  const numbering: Numbering = { figures: 0, tables: 0 };
  const body = [
    `<header><p class="kicker">${escapeHtml(kind)}</p><h1>${escapeHtml(title)}</h1>`,
    `<p class="quiet">${escapeHtml(byline)}</p></header>`,
  ];
  for (const section of sections) {
    body.push(`<section${section.startsPage ? ' class="new-page"' : ''}><h2>${escapeHtml(section.title)}</h2>`);
    for (const block of section.blocks) body.push(await blockHtml(block, numbering));
    body.push('</section>');
  }
  const main = body.join('\n');
  return `<!doctype html>
<html lang="en-GB">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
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
