export const ROW_HEIGHT = 26;
export const HEADER_HEIGHT = 52;

/** Chromium cannot lay out anything much taller, so in a longer table one pixel of scrolling passes over several. */
const TALLEST_BODY = 6_000_000;

export interface RowWindow {
  bodyHeight: number;
  /** The rows that are at least partly in view; `end` is not one of them. */
  first: number;
  end: number;
  /** Where a row lies in the body. */
  topOf(row: number): number;
  /** The nearest scroll position at which a row is wholly in view. */
  scrollTopFor(row: number): number;
}

/** Which rows to draw, and where, when `viewHeight` pixels of the body are in view. */
export function rowWindow(rowCount: number, scrollTop: number, viewHeight: number): RowWindow {
  const fullHeight = rowCount * ROW_HEIGHT;
  const bodyHeight = Math.min(fullHeight, TALLEST_BODY);
  const scale = fullHeight > bodyHeight ? (fullHeight - viewHeight) / (bodyHeight - viewHeight) : 1;
  const offset = scrollTop * scale;
  return {
    bodyHeight,
    first: Math.max(0, Math.floor(offset / ROW_HEIGHT)),
    end: Math.min(rowCount, Math.ceil((offset + viewHeight) / ROW_HEIGHT)),
    topOf: (row) => scrollTop + row * ROW_HEIGHT - offset,
    scrollTopFor(row) {
      const [top, bottom] = [row * ROW_HEIGHT, (row + 1) * ROW_HEIGHT];
      if (top < offset) return Math.floor(top / scale);
      return bottom > offset + viewHeight ? Math.ceil((bottom - viewHeight) / scale) : scrollTop;
    },
  };
}
