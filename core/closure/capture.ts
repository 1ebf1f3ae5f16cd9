import { writeLayout } from './layout.js';
import type { Packed } from './packed.js';
import { discoveryCount } from './references.js';
import { nameOf } from './reflection.js';
import { Refusal } from './refusal.js';
import { Walk } from './walk.js';

/**
 * Takes a snapshot of a function, or of any value that holds functions, with all that it can reach.
 * What cannot travel is a TypeError that names the variable and the operation `where`.
 */
export function capture(value: unknown, where: string): Packed {
  for (;;) {
    // A walk that finds a new package is repeated, so that the result does not depend on what was captured earlier.
    const known = discoveryCount();
    try {
      const packed = pack(value);
      if (discoveryCount() === known) return packed;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      if (discoveryCount() === known) throw new TypeError(error.explain(where, value));
    }
  }
}

function pack(value: unknown): Packed {
  const walk = new Walk(value);
  const layout = walk.layout();
  let values: Uint8Array;
  try {
    values = writeLayout(layout);
  } catch (error) {
    throw new Refusal(undefined, `holds data that cannot be copied (${error}). Create that inside the function`);
  }
  return {
    code: `[\n${[...walk.makers.keys()].join(',\n')}\n]`,
    values,
    handles: walk.handles,
    modules: walk.modules,
    name: typeof value === 'function' ? nameOf(value) : '',
  };
}
