import fc from 'fast-check';
import { expect, test } from 'vitest';
import { paysOffAfter } from '../../comparison/break-even.js';
import { measure } from '../../comparison/measure.js';
import { sharedContext } from '../context.js';

const sc = sharedContext({ adaptive: false });

test('partitioning pays off at the first join that puts it ahead', () => {
  const time = fc.integer({ min: 0, max: 50 });
  const agrees = fc.property(time, time, time, (setup, partitioned, shuffled) => {
    const counts = Array.from({ length: 60 }, (_, i) => i + 1);
    const first = counts.find((n) => setup + n * partitioned < n * shuffled);
    expect(paysOffAfter(setup, partitioned, shuffled)).toBe(first ?? 'never');
  });
  fc.assert(agrees, { seed: 1, numRuns: 500 });
});

test('a run that reuses a stored shuffle is refused', async () => {
  const side = sc.range(0, 100).map((id) => [id, id] as const);
  const joined = side.join(side, 2);
  const job = { name: 'stale', shuffles: 2, run: () => joined.count(), after() {} };
  await expect(measure(sc as never, 1, job)).rejects.toThrow('stale made 0 shuffles instead of 2');
});
