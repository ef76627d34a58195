/** Reports how far a long task is (0 to 1) and what it is doing. */
export type Progress = (fraction: number, stage: string) => void;

export const ignoreProgress: Progress = () => undefined;

/** A reporter for one part of a task, whose 0 to 1 becomes `from` to `to` of the whole. */
export function partOf(progress: Progress, from: number, to: number): Progress {
  return (fraction, stage) => progress(from + (to - from) * fraction, stage);
}
