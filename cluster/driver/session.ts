import type { BackendSettings, StageRun } from '../../core/backend/backend.js';
import { tableBudget } from '../../core/backend/threads/threads-backend.js';
import { assemble } from '../chunk.js';
import { pack, unpack } from '../parcel.js';
import { type Assignment, type Briefing, type Completion, ints, Kind } from '../wire.js';
import type { Application } from './application.js';
import { Catalogue, routeOf, runsOf } from './catalogue.js';
import { errorOf } from './failures.js';
import { Lineage } from './lineage.js';
import { Pages } from './pages.js';
import { SharedBytes } from './shared-bytes.js';

/** One context's datasets in a Spark application. A run of a stage is one Spark job, which stores all or nothing. */
export class Session {
  private readonly catalogue = new Catalogue();
  private readonly pages: Pages;
  private readonly shared: SharedBytes;
  private runs = 0;

  constructor(
    readonly application: Application,
    private readonly settings: BackendSettings,
    isShared: (view: object) => boolean,
  ) {
    this.pages = new Pages(application, this.catalogue);
    this.shared = new SharedBytes(application, isShared);
  }

  async run({ stage, tasks, signal, onTask, onRetry }: StageRun): Promise<void> {
    signal.throwIfAborted();
    const { application, catalogue } = this;
    const { memoryLimit } = this.settings;
    const archives = application.ship([stage, tasks]);
    const briefing: Briefing = { memoryLimit, budget: tableBudget(memoryLimit), archives };
    const sharedIds = new Set<number>();
    const packed = (value: unknown): Buffer => pack(value, (view) => this.shared.idOf(view, sharedIds));
    const slots = tasks.map((parts) => catalogue.slotsOf(parts.flatMap(({ reads }) => reads)));
    const parents = runsOf(slots.flat());
    const work = tasks.flatMap((parts, task) => [
      routeOf(slots[task], parents),
      packed({ task, parts } satisfies Assignment),
    ]);
    const plan = [pack(briefing), packed(stage)];
    const run = new Lineage(application, parents, this.runs++, stage.shuffle);
    let completions: Completion[];
    try {
      const request = [
        ints(parents.map(({ id }) => id)),
        ints([stage.shuffle ? stage.numPartitions : 0, Number(run.cut)]),
        Buffer.from(
          `dataset ${stage.dataset}: ${stage.operators
            .map(({ name }) => name)
            .reverse()
            .join(', ')}`,
        ),
        Buffer.from(application.entry),
        ints([...sharedIds]),
      ];
      const { kind, fields } = await application.ask(Kind.Run, run.id, [...request, ...plan, ...work], signal);
      if (kind === Kind.Failed) throw errorOf(fields[0].toString(), (task) => (tasks[task] ?? tasks[0])[0].index);
      completions = completionsIn(fields);
    } catch (error) {
      run.release();
      throw error;
    }
    run.succeeded();
    const outcomes = completions.map(({ outcome }) => outcome);
    catalogue.add(stage.dataset, run, stage.shuffle, outcomes);
    this.pages.release(stage.dataset);
    for (const { retries, outcome } of completions) {
      for (let i = 0; i < retries; i++) onRetry();
      onTask(outcome);
    }
  }

  fetch(dataset: number, partition: number): AsyncIterable<Uint8Array> {
    return this.pages.blocks(dataset, partition);
  }

  release(dataset: number): void {
    this.pages.release(dataset);
    this.catalogue.release(dataset);
  }

  close(): void {
    this.catalogue.releaseAll();
  }
}

/** One for each task, in order, though Spark may have run a task twice. */
function completionsIn(chunks: readonly Buffer[]): Completion[] {
  const completions: Completion[] = [];
  for (const completion of assemble(chunks).map(({ room }) => unpack<Completion>(room))) {
    completions[completion.task] = completion;
  }
  return completions;
}
