import type { Column, ViewType } from '../block/column.js';
import type { Packed } from '../closure/packed.js';
import type { Loaded } from '../fuse/code.js';
import type { Stream } from '../fuse/stream.js';
import type { Workspace } from '../hash-tables/overflow.js';
import type { OperatorCall, Tally } from './stage.js';

/** What an operator may ask of the task that runs it. */
export interface Task extends Workspace {
  readonly tally: Tally;
  /** The dataset that its stage writes. */
  readonly dataset: number;
  /** A packed function or value, with a fresh copy of what it captured. */
  load<F>(packed: Packed): Promise<Loaded<F>>;
  /** Gives a new copy of a packed value at each call. */
  loadFactory(packed: Packed): Promise<() => unknown>;
  /**
   * An array to work in until the part ends, NOT zeroed. It reuses shared pages where there is room, which spares the
   * page faults of fresh memory and lets WebAssembly kernels reach it.
   */
  scratch<A>(type: ViewType<A>, length: number): A;
  /** Writes a batch to a partition of the stage's shuffle. The batch is copied at once. */
  send(partition: number, batch: Column): void;
  /** Gives the driver a small piece of plain data. */
  report(value: unknown): void;
}

/** An input's records. Only a stored input can be read twice. */
export interface Input extends Stream {
  /** The size of the stored data and files that it comes from. */
  readonly bytes: number;
}

export interface Call<Payload = unknown> {
  readonly task: Task;
  readonly partition: number;
  readonly payload: Payload;
  readonly inputs: readonly Input[];
}

/** Runs in a worker, and makes one partition. Heavy work should wait until the stream is read. */
export type Operator<Args = never> = (args: Args, call: Call<never>) => Stream | Promise<Stream>;

type ArgsOf<F> = F extends (args: infer Args, call: never) => unknown ? Args : never;

/** Names the operators of a module, with their argument types, without loading it on the driver. */
export function operatorsIn<Module>(
  path: string,
  base: string,
): <Name extends keyof Module & string>(name: Name, args: ArgsOf<Module[Name]>) => OperatorCall {
  const module = new URL(path, base).href;
  return (name, args) => ({ module, name, args });
}
