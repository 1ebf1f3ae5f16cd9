import { setMaxListeners } from 'node:events';
import type { Backend } from '../backend/backend.js';
import { indices, type PlanNode } from '../plan/node.js';
import type { PartOutcome, TaskOutcome } from '../plan/stage.js';
import { Accumulators } from '../shared/accumulator.js';
import type { Adaptive } from './adaptive-options.js';
import type { Dataset } from './dataset.js';
import { Events, type Metrics } from './events.js';
import { Lease } from './lease.js';
import { type PlannedPart, type PlannedStage, planJob } from './plan-job.js';
import { Retention } from './retention.js';
import { shareTasks } from './share-tasks.js';

export interface Settings {
  readonly defaultParallelism: number;
  /** Whether the user chose `defaultParallelism`, which Spark's choice of a partitioner asks. */
  readonly parallelismIsSet: boolean;
  readonly memoryLimit: number;
  readonly adaptive: Adaptive;
}

export interface JobOptions {
  readonly action: string;
  readonly signal?: AbortSignal | undefined;
  /** By default, all. */
  readonly partitions?: readonly number[];
  /** What the last stage reads stays with the lease, so that a job on other partitions need not make it again. */
  readonly holdsInputs?: boolean;
}

interface Job {
  readonly job: number;
  readonly action: string;
  readonly signal: AbortSignal;
}

/** Equal bytes need not be equal work in a user's function, so each thread has several tasks to even out. */
const TASKS_A_THREAD = 4;

/** Turns requests for a node's partitions into stages, and runs those on a back end, one after another. */
export class Scheduler {
  readonly events = new Events();
  readonly accumulators = new Accumulators();
  readonly retention: Retention;
  readonly metrics: Metrics = {
    jobs: 0,
    stages: 0,
    tasks: 0,
    taskRetries: 0,
    shuffles: 0,
    shuffledRecords: 0,
    shuffledBytes: 0,
    spilledBytes: 0,
    filesRead: 0,
    bytesRead: 0,
  };
  private readonly running = new Set<AbortController>();
  private openBackend: Backend | undefined;
  private closing: Promise<void> | undefined;

  constructor(
    backend: Backend,
    readonly settings: Settings,
  ) {
    this.openBackend = backend;
    this.retention = new Retention(settings.memoryLimit, (dataset) => this.openBackend?.release(dataset));
  }

  get backend(): Backend {
    if (this.openBackend === undefined) throw new Error('This context is closed');
    return this.openBackend;
  }

  /** Runs a job, and lends its stored result to `use`. */
  async run<R>(node: PlanNode, options: JobOptions, use: (lease: Lease) => R | Promise<R>): Promise<R> {
    const lease = await this.acquire(node, options);
    try {
      return await use(lease);
    } finally {
      lease.release();
    }
  }

  /** Runs a job. Its result stays stored until the lease is released. */
  async acquire(
    node: PlanNode,
    { action, signal, partitions = indices(node.numPartitions), holdsInputs }: JobOptions,
  ): Promise<Lease> {
    const { backend, retention } = this;
    signal?.throwIfAborted();
    retention.collectIfGrown();
    const job = { job: this.metrics.jobs++, action };
    this.events.emit('jobStart', job);
    const controller = new AbortController();
    const abort = (): void => controller.abort(signal?.reason);
    if (signal) setMaxListeners(0, signal);
    signal?.addEventListener('abort', abort);
    this.running.add(controller);
    const result = retention.datasetOf(node);
    retention.pin(result);
    let held: Dataset[] = [];
    const release = (): void => {
      for (const dataset of [result, ...held]) retention.unpin(dataset);
      if (!node.endsStage && !node.keep && result.readers === 0) retention.doom(result);
    };
    let succeeded = false;
    try {
      signal?.throwIfAborted();
      const stages = planJob(node, partitions, (each) => retention.datasetOf(each));
      if (holdsInputs) held = [...(stages.at(-1)?.inputs.values() ?? [])];
      for (const dataset of held) retention.pin(dataset);
      await this.runStages(stages, { ...job, signal: controller.signal });
      succeeded = true;
      return new Lease(backend, result, partitions, release, () => this.backend && signal?.throwIfAborted());
    } finally {
      if (!succeeded) release();
      this.running.delete(controller);
      signal?.removeEventListener('abort', abort);
      this.events.emit('jobEnd', { ...job, succeeded });
    }
  }

  close(): Promise<void> {
    if (this.closing === undefined) {
      const { backend } = this;
      this.openBackend = undefined;
      for (const controller of this.running) controller.abort(new Error('The context was closed while a job ran'));
      this.closing = backend.close();
    }
    return this.closing;
  }

  private async runStages(stages: readonly PlannedStage[], job: Job): Promise<void> {
    const { retention } = this;
    const used = ({ inputs, output }: PlannedStage): Dataset[] => [...inputs.values(), output];
    for (const dataset of stages.flatMap(used)) retention.pin(dataset);
    let done = 0;
    try {
      for (const planned of stages) {
        await this.runWhenFree(planned, job);
        const { node, inputs, output } = planned;
        // A stage that was planned before the call of `checkpoint` may have made only some partitions.
        if (node.keep === 'checkpoint' && output.complete) node.cutLineage();
        if (node.endsStage || node.keep) for (const input of inputs.values()) input.superseded = true;
        done++;
        for (const dataset of used(planned)) retention.unpin(dataset);
        retention.stageEnded();
      }
    } finally {
      for (const dataset of stages.slice(done).flatMap(used)) retention.unpin(dataset);
    }
  }

  /** Jobs that need the same dataset take turns, and each runs only the parts that are still missing. */
  private async runWhenFree(planned: PlannedStage, job: Job): Promise<void> {
    const { output } = planned;
    for (const node of planned.nodes) await node.prepare?.(job.signal);
    while (output.writing) await settledOrAborted(output.writing, job.signal);
    const parts = planned.parts.filter(({ index }) => !output.has(index));
    if (parts.length === 0) return;
    output.writing = this.runStage(planned, parts, job).finally(() => {
      output.writing = undefined;
    });
    await output.writing;
  }

  private async runStage(planned: PlannedStage, parts: readonly PlannedPart[], { signal, ...job }: Job): Promise<void> {
    signal.throwIfAborted();
    const { backend, metrics, events } = this;
    const { stage, output, nodes } = planned;
    const leastTasks = this.settings.adaptive.shareTasks
      ? (planned.node.even ? 1 : TASKS_A_THREAD) * backend.parallelism
      : Infinity;
    const tasks = shareTasks(parts, (part) => inputBytes(part, planned), leastTasks);
    const steps = nodes.flatMap(({ label }) => label ?? []).reverse();
    const event = { ...job, stage: metrics.stages++, steps, shuffle: stage.shuffle, tasks: tasks.length };
    const outcomes: PartOutcome[] = [];
    const onTask = ({ parts: finished, ...timing }: TaskOutcome): void => {
      metrics.tasks++;
      for (const outcome of finished) {
        output.add(outcome);
        outcomes.push(outcome);
        this.count(outcome, stage.shuffle);
      }
      events.emit('taskEnd', { ...event, ...timing, partitions: finished.map(({ index }) => index) });
    };
    events.emit('stageStart', event);
    try {
      await backend.run({ stage, tasks, signal, onTask, onRetry: () => void metrics.taskRetries++ });
    } finally {
      // In the order of the parts, not of their ending: a sum of floats is then the same in every run.
      for (const { additions } of outcomes.sort((a, b) => a.index - b.index)) this.accumulators.merge(additions);
    }
    if (stage.shuffle) metrics.shuffles++;
    events.emit('stageEnd', event);
  }

  private count({ tally, written }: PartOutcome, shuffle: boolean): void {
    const { metrics } = this;
    metrics.filesRead += tally.filesRead;
    metrics.bytesRead += tally.bytesRead;
    metrics.spilledBytes += tally.spilledBytes;
    for (const { records, bytes } of shuffle ? written : []) {
      metrics.shuffledRecords += records;
      metrics.shuffledBytes += bytes;
    }
  }
}

function inputBytes({ reads, sourceBytes }: PlannedPart, { inputs }: PlannedStage): number {
  let bytes = sourceBytes;
  for (const read of reads) if ('partition' in read) bytes += inputs.get(read.dataset)?.sizes[read.partition] ?? 0;
  return bytes;
}

function settledOrAborted(promise: Promise<void>, signal: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    const abort = (): void => reject(signal.reason);
    const settle = (): void => resolve(signal.removeEventListener('abort', abort));
    signal.addEventListener('abort', abort);
    promise.then(settle, settle);
  });
}
