import { utilityProcess, type UtilityProcess } from 'electron';
import { ignoreProgress, type Progress } from '../../core/common/progress';
import type { Outcome } from '../bridge';
import { Cancelled, fromOutcome } from '../bridge-outcome';
import type { Answer, Call, Service } from '../engine/serve';
import { bundledPath } from './paths';

/** The process ended by itself: a crash, or the system took its memory back. */
export class ProcessLost extends Error {
  override readonly name = 'ProcessLost';
}

interface Waiting {
  resolve(outcome: Outcome<unknown>): void;
  reject(error: Error): void;
  progress: Progress;
}

/** A utility process whose service is called like a set of functions. */
export class ServiceProcess<Offered extends Service> {
  private readonly child: UtilityProcess;
  private readonly waiting = new Map<number, Waiting>();
  private nextId = 0;
  private ending?: Error;

  constructor(name: 'engine' | 'runner', variables: Record<string, string> = {}) {
    // Its output is dropped, because a crash could print patients' values.
    this.child = utilityProcess.fork(bundledPath(`${name}.js`), [], {
      serviceName: `Lacuna ${name}`,
      stdio: 'ignore',
      env: { ...process.env, ...variables },
    });
    this.child.on('message', (answer: Answer) => this.receive(answer));
    this.child.once('exit', () => this.end(new ProcessLost(`the ${name} stopped unexpectedly`)));
  }

  get alive(): boolean {
    return !this.ending;
  }

  async call<Name extends keyof Offered & string>(
    name: Name,
    input: Parameters<Offered[Name]>[0],
    progress: Progress = ignoreProgress,
  ): Promise<Awaited<ReturnType<Offered[Name]>>> {
    if (this.ending) throw this.ending;
    const call: Call = { id: this.nextId++, name, input };
    const outcome = await new Promise<Outcome<unknown>>((resolve, reject) => {
      this.waiting.set(call.id, { resolve, reject, progress });
      this.child.postMessage(call);
    });
    return fromOutcome(outcome) as Awaited<ReturnType<Offered[Name]>>;
  }

  /** Ends the process at once, even inside a synchronous loop. Calls in flight are cancelled. */
  stop(): void {
    if (this.ending) return;
    this.end(new Cancelled());
    if (this.child.pid === undefined) this.child.once('spawn', () => this.child.kill());
    else this.child.kill();
  }

  private receive(answer: Answer): void {
    const waiting = this.waiting.get(answer.id);
    if (!('outcome' in answer)) return waiting?.progress(answer.fraction, answer.stage, answer.curve);
    this.waiting.delete(answer.id);
    waiting?.resolve(answer.outcome);
  }

  private end(reason: Error): void {
    this.ending ??= reason;
    for (const { reject } of this.waiting.values()) reject(this.ending);
    this.waiting.clear();
  }
}
