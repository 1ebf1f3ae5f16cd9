// The process that child.ts starts.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import type { ChildCall, Measured } from './child.js';

/** On Linux, `maxRSS` starts at the size of the parent, and `VmHWM` does not. */
function peakBytes(): number {
  if (process.platform !== 'linux') return 1024 * process.resourceUsage().maxRSS;
  return 1024 * Number(/VmHWM:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))?.[1]);
}

const [{ module, name, args }] = (await once(process, 'message')) as [ChildCall];
const { [name]: run } = await import(module);
const start = performance.now();
const result: unknown = await run(...args);
const measured: Measured<unknown> = { result, seconds: (performance.now() - start) / 1000, peakBytes: peakBytes() };
process.send?.(measured, () => process.disconnect());
