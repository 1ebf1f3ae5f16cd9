// `UPDATE_NOTEBOOK=1 npm run test:notebook` writes this run's outputs into the example.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { ROOT } from '../run-node.js';
import { type Cell, displayed, jupyterProject, notebookOf, written } from './jupyter.js';

const EXAMPLE = join(ROOT, 'examples/damping.ipynb');
// It runs for a second or more, so its progress shows on any machine.
const SLOW_CELL = `const slow = createContext({ threads: 1, progress: true });
  await slow.range(0, 2, 1).foreach(() => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 500));`;

const { execute } = jupyterProject();
const example = JSON.parse(readFileSync(EXAMPLE, 'utf8'));
let cells: Cell[];
let slowCell: Cell;
let updates: string[];

beforeAll(async () => {
  const run = await execute({
    ...example,
    cells: [...example.cells, { ...notebookOf([SLOW_CELL]).cells[0], id: 'slow' }],
  });
  [cells, slowCell, updates] = [run.cells.slice(0, -1), run.cells.at(-1) as Cell, run.updates];
  if (!process.env.UPDATE_NOTEBOOK) return;
  // A wiped progress bar leaves an empty output, in cells that depend on the machine's speed.
  for (const cell of cells) cell.outputs &&= cell.outputs.filter(({ data }) => !data?.['text/plain']);
  example.cells = cells;
  writeFileSync(EXAMPLE, `${JSON.stringify(example, null, 1)}\n`);
});

const printed = () => cells.map((cell) => written(cell, 'stdout')).join('');
const pictures = (from: Cell[]) => from.flatMap((cell) => displayed(cell, 'image/svg+xml'));
/** The numbers in a column of the five rows under a heading. */
const column = (heading: string, index: number) =>
  printed()
    .split(`${heading}\n`)[1]
    .split('\n', 5)
    .map((row) => Number(row.split(/ {2,}/)[index]));

test('every cell runs without a complaint', () => {
  expect(cells.map((cell) => written(cell, 'stderr')).join('')).toBe('');
});

test('the rounds, ranks and factor are those of NetworkX and NumPy', () => {
  expect(column('factorOverDamping', 1)).toEqual([19, 29, 42, 56, 64]);
  // The second eigenvalue of the matrix of transitions.
  for (const factor of column('factorOverDamping', 4)) expect(Math.abs(factor - 0.7683)).toBeLessThan(0.01);
  expect(column('distanceToTraffic', 1)).toEqual([0.641684, 0.411609, 0.223594, 0.081076, 0.016904]);
  expect(printed()).toContain('d = 0.85  ATL ORD DFW DEN LAX SLC PHX IAH DTW MSP');
});

test('the curves and the plan are drawn inline', () => {
  const [curves, plan] = pictures(cells);
  expect(curves.match(/class="curve"/g)).toHaveLength(5);
  expect(plan).toMatch(/narrowLeftOuterJoin/);
  expect(plan).toMatch(/>no shuffle</);
  expect(plan).not.toMatch(/next round|evalmachine/);
});

test('progress shows in the cell, and is wiped', () => {
  expect(updates).toContainEqual(expect.stringMatching(/^foreach \[\.{24}\] step 1, 0\/1 tasks/));
  expect(displayed(slowCell, 'text/plain')).toEqual(['']);
});

test('the committed outputs are those of this run, and hold no path', () => {
  expect(example.cells.map((cell: Cell) => written(cell, 'stdout')).join('')).toBe(printed());
  expect(pictures(example.cells)).toHaveLength(pictures(cells).length);
  expect(JSON.stringify(example)).not.toMatch(/\/(tmp|home|Users|var)\//);
});
