import { parse, View } from 'vega';
import { expressionInterpreter } from 'vega-interpreter';
import { compile, type TopLevelSpec } from 'vega-lite';

/** Draws through the interpreter, since the content security policy forbids generated code. */
export async function drawChart(specification: TopLevelSpec): Promise<SVGSVGElement> {
  const container = document.createElement('div');
  // Vega marks the rows that it is given, so it gets a copy.
  const runtime = parse(compile(structuredClone(specification)).spec, undefined, { ast: true });
  const view = new View(runtime, { renderer: 'svg', container, expr: expressionInterpreter });
  try {
    await view.runAsync();
    const svg = container.querySelector('svg');
    if (!svg?.querySelector('g')) throw new Error('nothing was drawn');
    // The frame around it carries the text alternative.
    svg.setAttribute('aria-hidden', 'true');
    // A copy carries none of the view's listeners or data.
    return svg.cloneNode(true) as SVGSVGElement;
  } finally {
    view.finalize();
  }
}
