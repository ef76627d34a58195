/** A loss as it falls during training. The window draws it while the run goes on. */
export interface Curve {
  steps: number[];
  training: number[];
  /** On held-out rows, at the same steps. Absent where there are none. */
  validation?: number[];
}

/** Reports how far a long task is (0 to 1) and what it is doing. */
export type Progress = (fraction: number, stage: string, curve?: Curve) => void;

export const ignoreProgress: Progress = () => undefined;

/** A reporter for one part of a task, whose 0 to 1 becomes `from` to `to` of the whole. */
export function partOf(progress: Progress, from: number, to: number): Progress {
  return (fraction, stage, curve) => progress(from + (to - from) * fraction, stage, curve);
}
