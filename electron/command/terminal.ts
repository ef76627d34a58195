import { ignoreProgress, type Progress } from '../../core/common/progress';

/** A column's name could otherwise hold an escape sequence that redraws the terminal. */
function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, ' ');
}

/** The answer, on standard output. */
export function print(text: string): void {
  process.stdout.write(`${printable(text)}\n`);
}

export function printJson(value: unknown): void {
  process.stdout.write(`${JSON.stringify(value, null, 2)}\n`);
}

/** Anything else, on standard error. */
export function tell(text: string): void {
  process.stderr.write(`${printable(text)}\n`);
}

export function textWidth(): number {
  return Math.max(40, Math.min(process.stdout.columns || 100, 100));
}

const CLEAR_LINE = '\r\x1b[K';

/** Shows one line of progress while `work` runs, if a person is watching. */
export async function withProgress<Value>(work: (progress: Progress) => Promise<Value>): Promise<Value> {
  if (!process.stderr.isTTY) return work(ignoreProgress);
  let shown = '';
  try {
    return await work((fraction, stage) => {
      const line = printable(`${Math.floor(100 * fraction)}% ${stage}`).slice(0, textWidth() - 1);
      if (line !== shown) process.stderr.write(CLEAR_LINE + line);
      shown = line;
    });
  } finally {
    process.stderr.write(CLEAR_LINE);
  }
}
