// The page's side of its workers.
import type { Report, Request } from "../api/types.ts";
import { type Batch, type OnProgress, withRows } from "../core/engine.ts";
import { messageOf } from "../core/errors.ts";
import type { Failure, FromWorker, Jobs, ToWorker } from "./protocol.ts";

export interface Runtime {
  /** The compiled core, once it has arrived. After a failure, asking again tries again. */
  module(onProgress?: OnProgress): Promise<WebAssembly.Module>;
  /** A blob URL. Only a classic worker from a blob starts from file:// and from another origin's script. */
  workerUrl(): Promise<string>;
}

export class JobError extends Error {
  constructor(readonly failure: Failure) {
    super(failure.message);
  }
}

export class Stopped extends Error {}

const BLOCKED =
  "The calculator's worker could not start. If this page has a Content-Security-Policy, it must allow worker-src blob:.";

/** One worker, started when first needed. A new job stops the one in hand. */
export class Thread {
  private worker?: Worker;
  private abandon?: (reason: Error) => void;

  constructor(private readonly runtime: Runtime) {}

  call<Job extends keyof Jobs>(
    job: Job,
    args: Parameters<Jobs[Job]>,
    onProgress?: OnProgress,
  ): Promise<ReturnType<Jobs[Job]>> {
    this.stop();
    return new Promise((resolve, reject) => {
      this.abandon = reject;
      const isWanted = (): boolean => this.abandon === reject;
      const hear = ({ data }: MessageEvent<FromWorker>): void => {
        if ("stage" in data) return onProgress?.(data.stage, data.fraction);
        // After a trap the core's memory cannot be trusted.
        if ("failure" in data && data.fatal) return this.close(new JobError(data.failure));
        this.abandon = undefined;
        if ("failure" in data) reject(new JobError(data.failure));
        else resolve(data.result as ReturnType<Jobs[Job]>);
      };
      const send = async (): Promise<void> => {
        const starting = this.runtime.workerUrl().then((url) => {
          // The worker starts while the core is still on its way.
          if (isWanted()) this.worker ??= this.start(url);
        });
        const [module] = await Promise.all([
          this.runtime.module((...progress) => isWanted() && onProgress?.(...progress)),
          starting,
        ]);
        if (!isWanted() || !this.worker) return;
        if (!this.worker.onmessage) this.worker.postMessage({ module } satisfies ToWorker);
        this.worker.onmessage = hear;
        this.worker.postMessage({ job, args } satisfies ToWorker);
      };
      send().catch((error: unknown) => {
        if (isWanted())
          this.close(error instanceof Stopped ? error : new JobError({ message: messageOf(error), retry: true }));
      });
    });
  }

  private start(url: string): Worker {
    const worker = new Worker(url);
    worker.onerror = () => this.close(new JobError({ message: BLOCKED }));
    return worker;
  }

  /** Running WebAssembly cannot be interrupted, so a busy worker is replaced. */
  stop(): void {
    if (this.abandon) this.close();
  }

  close(reason: Error = new Stopped()): void {
    if (this.worker) this.worker.onmessage = null;
    this.worker?.terminate();
    this.abandon?.(reason);
    this.worker = this.abandon = undefined;
  }
}

/** Does one job in a worker of its own. */
export function aside<Job extends keyof Jobs>(
  runtime: Runtime,
  job: Job,
  args: Parameters<Jobs[Job]>,
): Promise<ReturnType<Jobs[Job]>> {
  const thread = new Thread(runtime);
  return thread.call(job, args).finally(() => thread.close());
}

/** Runs one analysis at a time, sharing its parallel stages among the device's cores (see src/host.rs). */
export class Pool {
  private readonly threads: [Thread, ...Thread[]];

  constructor(runtime: Runtime) {
    const size = Math.min(navigator.hardwareConcurrency || 2, 4);
    this.threads = [new Thread(runtime), ...Array.from({ length: size - 1 }, () => new Thread(runtime))];
  }

  async run(request: Request, onProgress: OnProgress): Promise<Report> {
    this.stop();
    const finished: Batch[] = [];
    for (;;) {
      const plan = await this.threads[0].call("step", [request, finished, undefined, 1], onProgress);
      if ("report" in plan) return withRows(plan.report);
      finished.push(await this.share(request, finished, plan.tasks, onProgress));
    }
  }

  stop(): void {
    this.threads.forEach((thread) => thread.stop());
  }

  close(): void {
    this.threads.forEach((thread) => thread.close());
  }

  private async share(request: Request, finished: Batch[], tasks: number, onProgress: OnProgress): Promise<Batch> {
    const threads = this.threads.slice(0, tasks);
    const done = threads.map(() => 0);
    const batch: Batch = [];
    const work = async (thread: Thread, worker: number): Promise<void> => {
      const share = await thread.call("step", [request, finished, worker, threads.length], (stage, fraction) => {
        done[worker] = fraction;
        onProgress(stage, done.reduce((sum, part) => sum + part) / threads.length);
      });
      if ("results" in share) share.results.forEach((result, turn) => (batch[worker + turn * threads.length] = result));
    };
    try {
      await Promise.all(threads.map(work));
    } catch (error) {
      // When stopped, the threads may already be busy with the next run.
      if (!(error instanceof Stopped)) this.stop();
      throw error;
    }
    return batch;
  }
}
