import type { Context } from '../core/context.js';

const comparing = new WeakSet<Context>();

/** Runs `work` with joins left as they are written, and then puts the context's own settings back. */
export async function withoutAdaptation<R>(sc: Context, work: () => Promise<R>): Promise<R> {
  if (comparing.has(sc)) throw new Error('This context is running a comparison already. Await that one first');
  const { adaptive } = sc.scheduler.settings;
  const own = { ...adaptive };
  comparing.add(sc);
  Object.assign(adaptive, { broadcastJoins: false, splitSkew: false, skewThreshold: 0 });
  try {
    return await work();
  } finally {
    Object.assign(adaptive, own);
    comparing.delete(sc);
  }
}

/** Within `withoutAdaptation`: whether skewed partitions, however small, are split from now on. */
export function setSplitting(sc: Context, splitSkew: boolean): void {
  Object.assign(sc.scheduler.settings.adaptive, { splitSkew });
}
