import { pixels, type Layer } from './chart';

/** A rectangle in pixels. */
export interface Box {
  x: number;
  x2: number;
  y: number;
  y2: number;
  opacity?: number;
}

const PLACE = { x: pixels('x'), x2: { field: 'x2' }, y: pixels('y'), y2: { field: 'y2' } };

export function boxLayer(boxes: readonly Box[], color: string): Layer {
  const round = (value: number): number => Math.round(100 * value) / 100;
  const values = boxes.map(({ x, x2, y, y2, opacity = 1 }) => ({
    x: round(x),
    x2: round(x2),
    y: round(y),
    y2: round(y2),
    opacity: round(opacity),
  }));
  return {
    data: { values },
    mark: { type: 'rect', color },
    encoding: { ...PLACE, opacity: { field: 'opacity', type: 'quantitative', scale: null, legend: null } },
  };
}

export function outlineLayer(boxes: readonly Box[], stroke: string): Layer {
  return {
    data: { values: [...boxes] },
    mark: { type: 'rect', filled: false, stroke, strokeWidth: 1.25 },
    encoding: PLACE,
  };
}
