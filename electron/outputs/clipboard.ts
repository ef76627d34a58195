import { clipboard, ClipboardItem } from 'electron';
import type { TableBlock } from '../../core/report/document';
import { tableForClipboard } from '../../core/report/outputs/clipboard';

/** The window has no permission to use the clipboard, so it can write through these and never read. */

export function copyTable(table: TableBlock): Promise<void> {
  const { html, text } = tableForClipboard(table);
  return clipboard.write([new ClipboardItem({ 'text/html': html, 'text/plain': text })]);
}

export function copyText(text: string): Promise<void> {
  return clipboard.writeText(text);
}
