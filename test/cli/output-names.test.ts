import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../files/scratch.js';
import { shuffless } from './shuffless.js';

const { folder } = scratchFolder();
const run = (args: string, input?: string) => shuffless(`${args} --threads 1`.split(' '), { cwd: folder, input });
const saved = (name: string) => readFileSync(join(folder, name));

test("generate keeps the engine's flags from the generator", async () => {
  expect(await run('generate grid --rows 1 --columns 2 --report grid.html')).toMatchObject({
    status: 0,
    stdout: 'source,target\n0,1\n',
  });
  expect(String(saved('grid.html'))).toContain('generate grid');
});
