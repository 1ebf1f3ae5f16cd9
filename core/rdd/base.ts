import type { Option } from 'fp-ts/lib/Option.js';
import { type Passage, TRAVEL } from '../closure/packed.js';
import { describe } from '../keys/describe.js';
import { steps } from '../operators/calls.js';
import { defaultPartitioner, toPartitioner } from '../partitioner/choose.js';
import type { Partitioner } from '../partitioner/partitioner.js';
import { explain } from '../plan/explain.js';
import { PlanNode } from '../plan/node.js';
import type { OperatorCall } from '../plan/stage.js';
import type { Scheduler } from '../scheduler/scheduler.js';
import type { RDD } from './rdd.js';
import type { Placement } from './types.js';

/** What every RDD has: a plan, and a say in how its result is kept. */
export abstract class RDDBase<P extends string> {
  /** @internal */
  readonly scheduler: Scheduler;
  /** @internal */
  private plan: PlanNode | (() => PlanNode);

  /** @internal */
  constructor(scheduler: Scheduler, plan: PlanNode | (() => PlanNode)) {
    this.scheduler = scheduler;
    this.plan = plan;
  }

  /** @internal Made on first use, so that a table lists no folder until it is known which it needs. */
  get node(): PlanNode {
    if (typeof this.plan === 'function') this.plan = this.plan();
    return this.plan;
  }

  /** @internal Whether it is persisted or checkpointed. Asking makes no node. */
  get isKept(): boolean {
    return typeof this.plan !== 'function' && this.plan.keep !== undefined;
  }

  /** What places the keys of this RDD, if anything does. */
  get partitioner(): Option<Partitioner<P>> {
    const value = this.node.partitioner as Partitioner<P> | undefined;
    return value ? { _tag: 'Some', value } : { _tag: 'None' };
  }

  /** The number of partitions, which is known without running anything. */
  getNumPartitions(): number {
    return this.node.numPartitions;
  }

  /** Keeps each partition once it has been computed: in memory, or on disk past `memoryLimit`. */
  persist(): this {
    this.scheduler.retention.keep(this.node, 'persist', this);
    return this;
  }

  /** Frees what `persist` kept. The RDD stays usable, and is computed again when needed. */
  unpersist(): this {
    if (this.node.keep === 'persist') this.scheduler.retention.discard(this.node);
    return this;
  }

  /** Keeps every partition from the next action on, and forgets how they were made, which frees all that led to them. */
  checkpoint(): this {
    this.scheduler.retention.keep(this.node, 'checkpoint');
    return this;
  }

  /**
   * The plan as text: each step with its partitioner, and each shuffle made or avoided. It runs nothing. After an
   * action, it also gives advice on work that could have been avoided, with the file and line.
   */
  explain(): string {
    return explain(this.node, this.scheduler.advisor.advice(this.node));
  }

  /** @internal */
  [TRAVEL](): Passage {
    return { refusal: 'an RDD, which only the main program can use. Join with it, or collect and broadcast it' };
  }

  /** @internal */
  abstract derive<U, Q extends string>(node: PlanNode): RDD<U, Q>;

  /** @internal One more step on each partition. */
  step<U, Q extends string>(label: string | undefined, operator: OperatorCall, partitioner?: Partitioner): RDD<U, Q> {
    return this.derive(new PlanNode({ label, operator, inputs: [{ node: this.node }], partitioner }));
  }

  /** @internal A step that leaves keys alone, and so keeps all that is known of them. */
  stepKeepingKeys<U, Q extends string>(label: string, operator: OperatorCall): RDD<U, Q> {
    const { node } = this;
    return this.derive(
      new PlanNode({ label, operator, inputs: [{ node }], partitioner: node.partitioner, keepsKeys: true }),
    );
  }

  /** @internal The same records, for an action that does not care which partition each is in. */
  anywhere(): this {
    const { node } = this;
    if (!node.followsJoin || node.keep) return this;
    const free = new PlanNode({ operator: steps('concat', null), inputs: [{ node }], anyPlacement: true });
    return this.derive(free) as RDDBase<string> as this;
  }

  /** @internal The node of another RDD, which must be of the same context. */
  nodeOf(other: unknown, where: string): PlanNode {
    if (!(other instanceof RDDBase)) throw new TypeError(`${where} needs an RDD, but got ${describe(other)}`);
    if (other.scheduler !== this.scheduler) throw new Error(`${where} was given an RDD of another context`);
    return other.node;
  }

  /** @internal The partitioner of a keyed operation on this RDD and `others`. */
  placement(by: Placement, where: string, others: readonly PlanNode[] = []): Partitioner {
    if (by !== undefined) return toPartitioner(by, where);
    return defaultPartitioner([this.node, ...others], this.setParallelism);
  }

  /** @internal The default parallelism, if the user chose it. */
  get setParallelism(): number | undefined {
    const { defaultParallelism, parallelismIsSet } = this.scheduler.settings;
    return parallelismIsSet ? defaultParallelism : undefined;
  }
}
