/** Bad input, as opposed to a fault of ours. The message names the cause and the remedy, and is shown as it is. */
export class Refusal extends Error {
  override readonly name = 'Refusal';

  constructor(
    message: string,
    /** The columns at fault, so that the window can point at them. */
    readonly columns: readonly string[] = [],
  ) {
    super(message);
  }
}

/** Something known before a run. A refusal blocks the run; a warning goes into the result. */
export interface Problem {
  severity: 'refusal' | 'warning';
  message: string;
  columns: readonly string[];
}

export function refusal(message: string, ...columns: string[]): Problem {
  return { severity: 'refusal', message, columns };
}

export function warning(message: string, ...columns: string[]): Problem {
  return { severity: 'warning', message, columns };
}

/** Runs `inspect`, turning a thrown Refusal into a problem. */
export function collectProblems(inspect: () => Problem[]): Problem[] {
  try {
    return inspect();
  } catch (error) {
    if (error instanceof Refusal) return [refusal(error.message, ...error.columns)];
    throw error;
  }
}

/** For a fit that a result can do without. */
export function unlessRefused<Value>(work: () => Value): Value | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}
