import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../run-node.js';

/** Uses a package in a closure, and the parts that load on first use: Parquet, globs, gzip, encodings, XML, the report. */
const TOUR = `import { readFileSync, mkdtempSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { gt } from 'semver';
import { createContext, readCsv, readGraph, readParquet, toGraphology, writeParquet, writeReport } from 'shuffless';

const sc = createContext({ threads: 2 });
const folder = mkdtempSync('tour-');
const least = '1.9.0';
const newer = await sc.parallelize(['1.2.0', '1.10.0']).filter((version) => gt(version, least)).collect();

await writeParquet(sc.range(0, 3, 1).map((id) => ({ id, name: 'n' + id })), folder + '/table');
const rows = await (await readParquet(sc, folder + '/table')).collect();

writeFileSync(folder + '/a.csv.gz', gzipSync(Buffer.from('word,n\\n\\xe4\\xe0,1\\n', 'latin1')));
const words = await (await readCsv(sc, folder + '/*.csv.gz', { encoding: 'windows-1251' })).collect();

const xml = '<graphml><graph edgedefault="directed"><node id="a"/><node id="b"/><edge source="a" target="b"/></graph></graphml>';
writeFileSync(folder + '/g.graphml', xml);
const linked = (await toGraphology(await readGraph(sc, folder + '/g.graphml'))).hasEdge('a', 'b');

await writeReport(sc, folder + '/report.html');
const drawn = readFileSync(folder + '/report.html', 'utf8').includes('<svg');
console.log(JSON.stringify({ newer, rows, words, linked, drawn }));
await sc.close();
`;

export const TOUR_RESULT = {
  newer: ['1.10.0'],
  rows: [0, 1, 2].map((id) => ({ id, name: `n${id}` })),
  words: [{ word: 'да', n: 1 }],
  linked: true,
  drawn: true,
};

/** It compiles only if the types are there, rather than `any`. It needs no types of Node. */
const TYPED = `import { createContext } from 'shuffless';
// @ts-expect-error: the records are numbers
export const wrong = () => createContext().range(0, 3).map((n) => n.toUpperCase());
`;

/** CommonJS has no await at its top level. tsc turns the imports into calls of `require`. */
function asCommonJs(program: string) {
  const imports = /^import [^;]+;\n/gm;
  return `${program.match(imports)?.join('')}(async () => {\n${program.replace(imports, '')}})();\n`;
}

/** Saves readme, tour and typed, each as .mts and .cts. */
export function savePrograms(project: string) {
  const readme = /```ts\n(.*?)```/s.exec(readFileSync(join(ROOT, 'README.md'), 'utf8'))?.[1];
  if (!readme) throw new Error('The README has no program');
  for (const [name, program] of Object.entries({ readme, tour: TOUR })) {
    writeFileSync(join(project, `${name}.mts`), program);
    writeFileSync(join(project, `${name}.cts`), asCommonJs(program));
  }
  for (const name of ['typed.mts', 'typed.cts']) writeFileSync(join(project, name), TYPED);
}
