import { CHART_WIDTH } from './document';
import { FONT_FAMILY, PALETTES } from './palette';

const colour = PALETTES.light;

/** A4 less margins of 15 mm is `CHART_WIDTH`, so charts print at the size at which they were drawn. */
export const STYLESHEET = `
@page { size: A4; margin: 16mm 15mm 18mm; }
* { box-sizing: border-box; }
html { color-scheme: light; print-color-adjust: exact; -webkit-print-color-adjust: exact; }
body { margin: 0; background: ${colour.background}; color: ${colour.text}; font: 12px/1.48 ${FONT_FAMILY}; overflow-wrap: break-word; }
main { max-width: ${CHART_WIDTH}px; margin: 0 auto; }
/* Hinted letter widths are whole pixels, which spaces printed text unevenly. */
body, svg { text-rendering: geometricPrecision; }
td.right, .figures { font-variant-numeric: tabular-nums; }

h1, h2, h3 { margin: 0; font-weight: 600; line-height: 1.25; break-after: avoid; }
h1 { margin: 6px 0; font-size: 25px; letter-spacing: -0.02em; overflow-wrap: anywhere; }
h2 { margin: 26px 0 12px; padding-bottom: 6px; border-bottom: 1px solid ${colour.line}; font-size: 17px; letter-spacing: -0.01em; }
h3 { margin: 16px 0 6px; color: ${colour.accent}; font-size: 13.5px; }
h2 + h3 { margin-top: 12px; }
h2 + p:not(:last-child) { break-inside: avoid; break-after: avoid; }
p { margin: 0 0 10px; orphans: 3; widows: 3; }
header p { margin: 0; }
.kicker { color: ${colour.accent}; font-weight: 600; }
.lead { font-size: 13.5px; line-height: 1.5; break-inside: avoid; }
.quiet, .caption, .footnote { color: ${colour.quietText}; }

.figures { display: flex; flex-wrap: wrap; gap: 8px 40px; margin: 14px 0; break-inside: avoid; break-after: avoid; }
.figures b { display: block; font-size: 22px; font-weight: 600; line-height: 1.2; letter-spacing: -0.02em; }
.figures span { color: ${colour.quietText}; font-size: 11.5px; }

.facts { margin: 10px 0 14px; font-size: 11.5px; }
.facts div { display: grid; grid-template-columns: 180px minmax(0, 1fr); gap: 12px; padding: 2px 0; line-height: 1.4; break-inside: avoid; }
.facts div:first-child:not(:last-child) { break-after: avoid; }
.facts div:last-child:not(:first-child) { break-before: avoid; }
.flag { white-space: nowrap; }
.facts dt { color: ${colour.quietText}; }
.facts dd { margin: 0; font-variant-ligatures: no-contextual; }
section > p, .facts dd { white-space: pre-line; }

.notices { margin: 12px 0; padding: 8px 12px; border-left: 2px solid ${colour.line}; background: ${colour.surface}; font-size: 11.5px; }
.notices.warning { border-color: ${colour.warning}; background: ${colour.warningTint}; }
.notices.warning .title { color: ${colour.warning}; }
.notices .title { margin: 0; break-after: avoid; }
.notices ul { margin: 2px 0 0; padding-left: 16px; }
.notices li, .whole { break-inside: avoid; }

figure { margin: 16px 0; }
figcaption { margin-bottom: 8px; break-inside: avoid; break-after: avoid; }
.title { font-weight: 600; }
.caption { display: block; font-size: 11.5px; line-height: 1.45; }
.footnote { margin: 6px 0 0; font-size: 10.5px; line-height: 1.45; break-before: avoid; break-inside: avoid; }
svg { display: block; max-width: 100%; height: auto; }

table { width: 100%; border-collapse: separate; border-spacing: 0; font-size: 11px; line-height: 1.35; }
table.dense { font-size: 10px; }
th, td { padding: 2px 0 2px 12px; text-align: left; vertical-align: baseline; font-weight: 400; }
.dense th, .dense td { padding-left: 8px; }
table tr > :first-child { padding-left: 0; }
thead th { font-weight: 600; vertical-align: bottom; }
thead tr:first-child th { border-top: 1px solid ${colour.text}; padding-top: 5px; }
thead tr:last-child th { border-bottom: 1px solid ${colour.line}; }
tbody tr > * { border-bottom: 1px solid ${colour.faintLine}; }
tbody tr:last-child > * { border-bottom-color: ${colour.text}; }
tr { break-inside: avoid; }
tbody tr:nth-child(-n + 2):not(:last-child) { break-after: avoid; }
tbody tr:nth-last-child(-n + 2):not(:first-child) { break-before: avoid; }
.group { padding-bottom: 0; text-align: center; }
.group span { display: block; padding-bottom: 3px; border-bottom: 1px solid ${colour.line}; }
.long { min-width: 110px; overflow-wrap: anywhere; }
.right { text-align: right; }
td.right:not(.long) { white-space: nowrap; }

@media screen {
  body { padding: 48px 20px 80px; }
  main { zoom: 1.15; }
  section { margin-top: 44px; }
  figure { overflow-x: auto; }
}
@media print {
  .new-page { break-before: page; }
  .new-page h2 { margin-top: 0; }
}
`;
