const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/**
 * Ctrl+C ends Node without running any `finally`. This aborts `work` instead, waits until it has tidied up, and only
 * then lets the signal end the process.
 */
export async function finishingTidily<Value>(work: (interruption: AbortSignal) => Promise<Value>): Promise<Value> {
  const controller = new AbortController();
  let received: NodeJS.Signals | undefined;
  const interrupt = (signal: NodeJS.Signals): void => {
    received ??= signal;
    controller.abort();
  };
  for (const signal of SIGNALS) process.on(signal, interrupt);
  try {
    return await work(controller.signal);
  } finally {
    for (const signal of SIGNALS) process.off(signal, interrupt);
    // Windows can raise no SIGHUP.
    if (received) process.kill(process.pid, process.platform === 'win32' ? 'SIGTERM' : received);
  }
}
