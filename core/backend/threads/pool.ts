import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import type { Worker } from 'node:worker_threads';
import type { Piscina } from 'piscina';
import type { Reply, TaskMessage, WorkerSetup } from './messages.js';

/** After Node 22 a thread's young generation may grow past the 48 MB of before, which no `memoryLimit` accounts for. */
const RESOURCE_LIMITS = Number.parseInt(process.versions.node, 10) > 22 ? { maxYoungGenerationSizeMb: 48 } : undefined;

/** A piscina pool of a fixed size, which also knows when the threads that it killed have really stopped. */
export class Pool {
  private readonly piscina: Piscina;
  private readonly exits = new Map<Worker, Promise<void>>();
  private readonly running = new Set<(error: Error) => void>();

  constructor(threads: number, setup: WorkerSetup) {
    const piscina = createRequire(import.meta.url)('piscina') as { Piscina: typeof Piscina };
    this.piscina = new piscina.Piscina({
      filename: fileURLToPath(new URL('worker.js', import.meta.url)),
      name: 'runTask',
      minThreads: threads,
      maxThreads: threads,
      stricterFIFO: true,
      recordTiming: false,
      workerData: setup,
      resourceLimits: RESOURCE_LIMITS,
      // The main program's flags (-e, --input-type, a loader) would break or slow a worker.
      execArgv: [],
    });
    this.watchThreads();
    this.piscina.on('workerCreate', () => this.watchThreads());
    // An idle thread that dies is replaced. If none can start, piscina would leave its tasks pending for ever.
    this.piscina.on('error', (cause: Error) => {
      if (this.piscina.threads.length > 0) return;
      for (const fail of this.running) fail(new Error(`No worker thread could start: ${cause.message}`, { cause }));
    });
  }

  /** Rejects if the thread dies. The signal kills it. */
  run(message: TaskMessage, signal: AbortSignal): Promise<Reply> {
    return new Promise((resolve, reject) => {
      this.running.add(reject);
      this.piscina
        .run(message, { signal })
        // piscina takes a thread's death by an uncaught `null` for a task's success.
        .then((reply) => (reply ? resolve(reply) : reject(new Error('it threw something that is no error'))), reject)
        .finally(() => this.running.delete(reject));
    });
  }

  /** Resolves once every thread that has left the pool can write no more. */
  async removedThreadsStopped(): Promise<void> {
    const live = new Set(this.piscina.threads);
    await Promise.all([...this.exits].filter(([thread]) => !live.has(thread)).map(([, exit]) => exit));
  }

  async close(): Promise<void> {
    await this.piscina.destroy();
    await this.removedThreadsStopped();
  }

  private watchThreads(): void {
    for (const thread of this.piscina.threads) {
      if (this.exits.has(thread)) continue;
      const exit = new Promise<void>((resolve) => thread.once('exit', () => resolve()));
      this.exits.set(thread, exit);
      exit.then(() => this.exits.delete(thread));
    }
  }
}
