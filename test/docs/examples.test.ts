// Every ```ts block of the manual is a whole program. One fenced as ```ts needs-spark is type-checked, but not run.
import { mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { ROOT, runNode } from '../run-node.js';
import { scratchProject, TSC } from '../scratch-project.js';

const FENCED = /^ *```(?:ts|typescript)\b *(.*)\n([\s\S]*?)^ *```$/gm;
const NEEDS_SPARK = 'needs-spark';

function blocksOf(page: string) {
  const text = readFileSync(join(ROOT, page), 'utf8').replaceAll('\r\n', '\n');
  return [...text.matchAll(FENCED)].map(({ 1: marker, 2: code, index }) => {
    const line = text.slice(0, index).split('\n').length;
    // The blank lines make errors name the line of the page.
    return { name: `${basename(page, '.md')}-${line}`, marker, code: '\n'.repeat(line) + code };
  });
}

const pages = readdirSync(join(ROOT, 'docs')).filter((name) => name.endsWith('.md'));
const blocks = ['README.md', ...pages.map((name) => `docs/${name}`)].flatMap(blocksOf);
const compilerOptions = { target: 'es2023', module: 'nodenext', types: ['node'], strict: true, skipLibCheck: true };
const project = scratchProject({
  'tsconfig.json': JSON.stringify({ compilerOptions }),
  ...Object.fromEntries(blocks.map(({ name, code }) => [`${name}.ts`, code])),
});

let compiled: Awaited<ReturnType<typeof runNode>>;
beforeAll(async () => {
  compiled = await runNode([TSC], { cwd: project });
});

test("the README's program is among the blocks, and no block has an unknown marker", () => {
  expect(blocks[0].name).toMatch(/^README-/);
  expect(blocks.filter(({ marker }) => marker !== '' && marker !== NEEDS_SPARK)).toEqual([]);
});

test('the blocks compile under strict', () => {
  expect(compiled).toMatchObject({ status: 0, stdout: '' });
});

test.concurrent.each(blocks.filter(({ marker }) => marker !== NEEDS_SPARK).map(({ name }) => name))(
  '%s runs',
  async (name) => {
    const cwd = join(project, name);
    mkdirSync(cwd);
    symlinkSync(join(project, 'node_modules'), join(cwd, 'node_modules'));
    const { status, stderr } = await runNode([join(project, `${name}.js`)], { cwd });
    expect(status, stderr).toBe(0);
  },
);
