import { travel } from './data';
import type { Direction } from './history';

function isTyping(): boolean {
  return document.activeElement?.matches('textarea, input:not([type=checkbox], [type=radio])') ?? false;
}

/** Undo and Redo belong to a text field while it has the focus, and otherwise to the settings. */
export async function editCommand(direction: Direction): Promise<void> {
  if (isTyping()) document.execCommand(direction);
  else if (!document.querySelector('dialog[open]')) await travel(direction);
}

/** A menu item has one shortcut, and people know two for Redo. A key that is handled here never reaches the menu. */
export function listenForUndoKeys(): void {
  window.addEventListener('keydown', (event) => {
    const key = event.key.toLowerCase();
    if (!(event.ctrlKey || event.metaKey) || event.altKey || (key !== 'z' && key !== 'y') || isTyping()) return;
    event.preventDefault();
    void editCommand(key === 'z' && !event.shiftKey ? 'undo' : 'redo');
  });
}
