import { createRequire, isBuiltin } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { compileFunction } from 'node:vm';
import { BoundedCache } from './bounded-cache.js';
import { type Layout, linkIn, type Maker, readLayout, toBytes } from './layout.js';
import type { Handle, ModuleSource, Packed } from './packed.js';
import { rebuild, type Surroundings } from './rebuild.js';

interface Compiled {
  readonly makers: readonly Maker[];
  /** Stateless parts, by content. One class for all tasks keeps its instances of one shape, and its call sites fast. */
  readonly shared: BoundedCache<Map<number, unknown>>;
}

const compiled = new BoundedCache<Compiled>(512, 1 << 24);
const loaded = new Map<string, unknown>();

/** Loads what a captured value imports, and gives a factory of it. Each call has a fresh copy of all mutable state. */
export async function unpack(packed: Packed, revive: (handle: Handle) => unknown): Promise<() => unknown> {
  const exports: unknown[] = [];
  for (const module of packed.modules) {
    const key = `${module.kind} ${module.location}`;
    if (!loaded.has(key)) loaded.set(key, await load(module));
    exports.push(loaded.get(key));
  }
  const { makers, shared } = compiled.obtain(packed.code, () => compile(packed.code));
  const surroundings: Surroundings = {
    makers,
    exports,
    modules: packed.modules,
    name: packed.name,
    handle: (index: number): unknown => revive(packed.handles[index]),
  };
  let unused: Layout | undefined = readLayout(packed.values);
  const root = linkIn(unused.root);
  const stateless = shared.obtain(statelessContent(packed, unused), () => new Map());
  return (): unknown => {
    if (stateless.has(root)) return stateless.get(root);
    const layout = unused ?? readLayout(packed.values);
    unused = undefined;
    return rebuild(layout, surroundings, stateless);
  };
}

function statelessContent({ name, modules }: Packed, { parts, stateless }: Layout): string {
  const locations = modules.map((module) => module.location);
  return toBytes([name, locations, stateless, stateless.map((index) => parts[index])]).toString('latin1');
}

function compile(code: string): Compiled {
  const makers: Maker[] = compileFunction(`return ${code}`, [], { filename: 'shuffless:closure' })();
  return { makers, shared: new BoundedCache(16, 1 << 20) };
}

async function load({ kind, id, location }: ModuleSource): Promise<unknown> {
  try {
    switch (kind) {
      case 'global':
        return globalThis;
      case 'require':
        return createRequire(import.meta.url)(location);
      case 'import':
        return await import(pathToFileURL(location).href);
      case 'require-from':
        return createRequire(join(location, 'closure.js'));
      case 'import-from':
        return (specifier: string, options?: ImportCallOptions) => import(resolveFrom(location, specifier), options);
    }
  } catch (cause) {
    throw new Error(`The function uses ${id}, which a task could not load from ${location}: ${cause}`, { cause });
  }
}

function resolveFrom(folder: string, specifier: string): string {
  const parent = pathToFileURL(join(folder, 'closure.js'));
  if (isBuiltin(specifier)) return specifier;
  if (/^(\.{0,2}\/|[a-z]+:)/.test(specifier)) return new URL(specifier, parent).href;
  try {
    return pathToFileURL(createRequire(parent).resolve(specifier)).href;
  } catch {
    // A package that only has an `import` condition can be resolved only from here.
    return specifier;
  }
}
