import { capture } from '../../core/closure/capture.js';
import { unpack } from '../../core/closure/unpack.js';

/** A factory of the value as a task sees it, after the structured clone that takes it to a worker. */
export function factoryOf<T>(value: T): Promise<() => T> {
  return unpack(structuredClone(capture(value, 'map')), (handle) => handle) as Promise<() => T>;
}

export async function travel<T>(value: T): Promise<T> {
  return (await factoryOf(value))();
}

export async function run<T>(fn: () => T): Promise<T> {
  return (await travel(fn))();
}
