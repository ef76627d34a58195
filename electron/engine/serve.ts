import type { Curve, Progress } from '../../core/common/progress';
import { explainShortage } from '../../core/common/shortage';
import type { Outcome } from '../bridge';
import { toOutcome } from '../bridge-outcome';

/** What a utility process offers: functions of one plain input. */
export type Service = Record<string, (input: never, progress: Progress) => unknown>;

export interface Call {
  id: number;
  name: string;
  input: unknown;
}

export type Answer =
  { id: number; outcome: Outcome<unknown> } | { id: number; fraction: number; stage: string; curve?: Curve };

const PROGRESS_INTERVAL = 50;

/** Answers the main process's calls. */
export function serve(service: Service): void {
  const send = (answer: Answer): void => process.parentPort.postMessage(answer);

  process.parentPort.on('message', async ({ data: { id, name, input } }: { data: Call }) => {
    let last = { time: -Infinity, stage: '' };
    const progress: Progress = (fraction, stage, curve) => {
      const time = performance.now();
      if (time - last.time < PROGRESS_INTERVAL && stage === last.stage) return;
      last = { time, stage };
      send({ id, fraction, stage, curve });
    };
    const work = async (): Promise<unknown> => service[name](input as never, progress);
    send({ id, outcome: await toOutcome(() => work().catch((error) => Promise.reject(explainShortage(error)))) });
  });
}
