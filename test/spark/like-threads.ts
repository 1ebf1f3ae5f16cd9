import { type Context, createContext } from 'shuffless';
import { expect } from 'vitest';

/** What a program gives on threads, which the other suites hold to twins and peers. */
export async function onThreads<R>(program: (sc: Context) => Promise<R>, defaultParallelism?: number) {
  const threads = createContext({ threads: 2, defaultParallelism });
  try {
    return await program(threads);
  } finally {
    await threads.close();
  }
}

/** Bit for bit. */
export async function expectLikeThreads(sc: Context, program: (sc: Context) => Promise<unknown>) {
  expect(await program(sc)).toStrictEqual(await onThreads(program));
}
