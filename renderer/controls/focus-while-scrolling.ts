/** A `ref` that makes a frame a stop for Tab only while it is too small for its content, so that arrows can scroll it. */
export function focusWhileScrolling(frame: HTMLElement | null): (() => void) | undefined {
  if (!frame) return undefined;
  const observer = new ResizeObserver(() => {
    if (frame.scrollWidth > frame.clientWidth || frame.scrollHeight > frame.clientHeight) frame.tabIndex = 0;
    else frame.removeAttribute('tabindex');
  });
  for (const element of [frame, ...frame.children]) observer.observe(element);
  return () => observer.disconnect();
}
