import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';

const near = (path) => fileURLToPath(new URL(path, import.meta.url));

function compile(project) {
  const tsc = near('../../node_modules/typescript/bin/tsc');
  const { status, stdout } = spawnSync(process.execPath, [tsc, '-p', near(project), '--pretty', 'false'], {
    encoding: 'utf8',
  });
  return { status, stdout };
}

test('types follow the records and the partitioner', () => {
  expect(compile('.')).toEqual({ status: 0, stdout: '' });
});

test('mistakes do not compile, and the error says why', () => {
  const errors = compile('refused')
    .stdout.trim()
    .split(/\n(?=\S)/);
  const lines = readFileSync(near('refused/mistakes.ts'), 'utf8').split('\n');
  const expected = lines.flatMap((line, i) => {
    const words = line.split('; // ')[1];
    return words ? [{ line: i + 1, error: expect.stringContaining(words.trim()) }] : [];
  });
  expect(errors.map((error) => ({ line: Number(/\((\d+),\d+\)/.exec(error)?.[1]), error }))).toEqual(expected);
});
