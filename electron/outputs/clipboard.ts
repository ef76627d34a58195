import electron from 'electron';
import type { TableBlock } from '../../core/report/document';
import { tableForClipboard } from '../../core/report/outputs/clipboard';

/** The window has no permission to use the clipboard, so it can write through these and never read. */

interface OlderClipboard {
  write(contents: { html: string; text: string }): void;
}

export async function copyTable(table: TableBlock): Promise<void> {
  const { html, text } = tableForClipboard(table);
  const { clipboard, ClipboardItem } = electron;
  // Electron 33, which serves offline checkouts, has no ClipboardItem.
  if (ClipboardItem === undefined) (clipboard as unknown as OlderClipboard).write({ html, text });
  else await clipboard.write([new ClipboardItem({ 'text/html': html, 'text/plain': text })]);
}

export async function copyText(text: string): Promise<void> {
  await electron.clipboard.writeText(text);
}
