import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../run-node.js';

const manual = readFileSync(join(ROOT, 'docs/architecture.md'), 'utf8');

/** The cells of the rows of the table whose first heading is `title`. */
function rowsOf(title: string) {
  const [table] = manual.slice(manual.indexOf(`| ${title} `)).split('\n\n');
  return table
    .split('\n')
    .slice(2)
    .map((row) => row.split('|').slice(1, -1));
}

const namesIn = (cell: string) => [...cell.matchAll(/`(.+?)\/?`/g)].map(([, name]) => name);

/** The sources that a file imports, lazily or for their types too. */
function importsOf(file: string) {
  const found = readFileSync(file, 'utf8').matchAll(/(?:from |import ?\(?)\s*'(\.[^']*)\.js'/g);
  return [...found].map(([, path]) => `${relative(ROOT, join(dirname(file), path)).replaceAll(sep, '/')}.ts`);
}

test.each(rowsOf('folder').map(([folder, , imports]) => [namesIn(folder)[0], namesIn(imports)] as const))(
  '%s imports only what docs/architecture.md allows',
  (folder, others) => {
    const isAllowed = (path: string) => [folder, ...others].some((each) => `${path}/`.startsWith(`${each}/`));
    const files = readdirSync(join(ROOT, folder), { recursive: true, encoding: 'utf8' });
    const imports = files
      .filter((file) => file.endsWith('.ts'))
      .flatMap((file) => importsOf(join(ROOT, folder, file)).map((path) => ({ file, path })));
    expect(imports.length).toBeGreaterThan(0);
    expect(imports.filter(({ path }) => !isAllowed(path))).toEqual([]);
  },
);

test.each(['core', 'cluster'])('docs/architecture.md gives each folder in %s a job', (folder) => {
  const present = readdirSync(join(ROOT, folder), { withFileTypes: true }).filter((entry) => entry.isDirectory());
  const listed = rowsOf(`in \`${folder}/\``).flatMap(([name]) => namesIn(name));
  expect(listed.sort()).toEqual(present.map(({ name }) => name).sort());
});
