import { type Context, type ContextOptions, createContext } from 'shuffless';
import { afterAll } from 'vitest';

declare global {
  /** A vitest setup file sets this to run the tests of behaviour on another back end. */
  var backendUnderTest: ContextOptions['backend'];
}

/** A context on the back end under test, which the caller closes. */
export function openContext(options: ContextOptions = {}): Context {
  return createContext({ threads: 2, backend: globalThis.backendUnderTest, ...options });
}

/** A context that lasts for one test file or `describe` block. */
export function sharedContext(options: ContextOptions = {}): Context {
  const sc = openContext(options);
  afterAll(() => sc.close());
  return sc;
}

/** Lends `use` a context of its own. */
export async function withContext<R>(options: ContextOptions, use: (sc: Context) => Promise<R>): Promise<R> {
  const sc = openContext(options);
  try {
    return await use(sc);
  } finally {
    await sc.close();
  }
}
