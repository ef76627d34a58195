const BARS = ':is(.task-bar, .run-bar):not([hidden])';
const PARTS = 'section, form, fieldset, [role=tabpanel], dialog';

/**
 * When the focused control is removed, hidden or disabled, the keyboard goes on from the nearest part that is left.
 * The focus never passes to another button, which a repeated Enter would press.
 */
export function keepFocus(): void {
  /** The focused element and its ancestors, as they stood. */
  let trail: HTMLElement[] = [];

  function recover(): void {
    if (trail.length === 0 || isUsable(trail[0])) return;
    const { activeElement, body } = document;
    if (activeElement !== body && activeElement !== trail[0]) return;
    const wasInBar = trail.some((element) => element.matches('.task-bar, .run-bar'));
    const heir = trail
      .filter(isUsable)
      .map((ancestor) => heirWithin(ancestor, wasInBar))
      .find(Boolean);
    const target = heir ?? document.querySelector<HTMLElement>('main h1');
    if (target) focusPart(target);
  }

  document.addEventListener('focusin', (event) => {
    trail = event.composedPath().filter((target) => target instanceof HTMLElement);
  });
  document.addEventListener('pointerdown', (event) => {
    if (!event.composedPath().includes(trail[0])) trail = [];
  });
  const changes = { subtree: true, childList: true, attributeFilter: ['disabled', 'hidden', 'open'] };
  new MutationObserver(recover).observe(document.body, changes);
}

function isUsable(element: HTMLElement): boolean {
  return element.checkVisibility() && !element.matches(':disabled');
}

function heirWithin(ancestor: HTMLElement, wasInBar: boolean): HTMLElement | null {
  if (ancestor.matches('.role, .chooser')) return ancestor.querySelector('[role=combobox]');
  const bar = wasInBar ? ancestor.querySelector<HTMLElement>(`:scope > ${BARS}`) : null;
  return bar ?? (ancestor.matches(PARTS) ? ancestor : null);
}

function focusPart(part: HTMLElement): void {
  if (part.tabIndex < 0 && !part.hasAttribute('tabindex')) {
    part.tabIndex = -1;
    part.addEventListener('blur', () => document.activeElement !== part && part.removeAttribute('tabindex'));
  }
  part.focus({ preventScroll: true });
}
