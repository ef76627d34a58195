/** What Vega draws Lacuna's charts with. None can run a script, link, or load anything. */
const ELEMENTS = 'svg|g|defs|clipPath|linearGradient|stop|path|rect|line|text|tspan';
const TAG = new RegExp(String.raw`</?(?:${ELEMENTS})((?: [\w:-]+="[^"<>]*")*)/?>`, 'g');
const ACTIVE_ATTRIBUTE = / (?:on\w+|[\w:-]*href|xml:base)=|url\((?!#|&quot;#)|\\|&#/i;

/** A saved chart is opened outside Lacuna's sandbox, so the window may hand over shapes and text, and nothing else. */
export function isPlainDrawing(svg: string): boolean {
  if (!svg.startsWith('<svg') || svg.replace(TAG, '').includes('<')) return false;
  return [...svg.matchAll(TAG)].every(([, attributes]) => !ACTIVE_ATTRIBUTE.test(attributes));
}
