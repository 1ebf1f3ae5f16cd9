// Runs a function in a process of its own, so that its peak memory is its own too.
import { fork } from 'node:child_process';

export interface Measured<R> {
  readonly result: R;
  readonly seconds: number;
  /** The most memory that was resident at once, with all threads and Node itself. */
  readonly peakBytes: number;
}

export interface ChildCall {
  readonly module: string;
  readonly name: string;
  readonly args: readonly unknown[];
}

type Remote<Module> = {
  readonly [Name in keyof Module]: Module[Name] extends (...args: infer Args) => infer R
    ? (...args: Args) => Promise<Measured<Awaited<R>>>
    : never;
};

function callInChild(call: ChildCall): Promise<Measured<unknown>> {
  const child = fork(new URL('child-main.js', import.meta.url), { serialization: 'advanced' });
  return new Promise((resolve, reject) => {
    let measured: Measured<unknown> | undefined;
    child.on('message', (message: Measured<unknown>) => {
      measured = message;
    });
    child.on('error', reject);
    child.on('close', (status, signal) => {
      if (measured && status === 0) resolve(measured);
      else reject(new Error(`${call.name} ended with ${signal ?? `status ${status}`}`));
    });
    child.send(call);
  });
}

/** The functions of a module, each call of which runs in a new process. Arguments and results are cloned. */
export function inChild<Module>(module: URL): Remote<Module> {
  const get =
    (_: object, name: string) =>
    (...args: unknown[]): Promise<unknown> =>
      callInChild({ module: module.href, name, args });
  return new Proxy({}, { get }) as Remote<Module>;
}
