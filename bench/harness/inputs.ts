// Seeded inputs. Files are written once, and kept in the system's folder for temporary files.
import { createHash } from 'node:crypto';
import { closeSync, existsSync, mkdirSync, openSync, renameSync, writeFileSync } from 'node:fs';
import { tmpdir, userInfo } from 'node:os';
import { join } from 'node:path';
import seedrandom from 'seedrandom';

const PIECE = 2 ** 20;

/** Whole numbers below `count`, the small ones far more often, as with words and links. */
export function skewed(seed: string, count: number): () => number {
  const random = seedrandom.xor128(seed);
  return () => {
    const even = random();
    return Math.floor(count * even * even * even);
  };
}

/** Edges whose sources are even, and whose targets follow a power law. */
export function* randomEdges(seed: string, vertices: number, edges: number): Generator<[number, number]> {
  const [source, target] = [seedrandom.xor128(`${seed} sources`), skewed(`${seed} targets`, vertices)];
  // The prime spreads the popular targets over all ids.
  for (let i = 0; i < edges; i++) yield [Math.floor(source() * vertices), (target() * 1_000_003) % vertices];
}

/** Where the input called `name` is kept. */
export function inputPath(name: string): string {
  const folder = join(tmpdir(), `shuffless-bench-${userInfo().username}`);
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  return join(folder, name);
}

/** The path of a file of `lines`, which is written unless it is there. `name` must tell the inputs of `lines` apart. */
export function cachedFile(name: string, lines: () => Iterable<string>): string {
  const version = createHash('sha256').update([lines, skewed, randomEdges].join()).digest('hex').slice(0, 8);
  const path = inputPath(`${version}-${name}`);
  if (existsSync(path)) return path;
  const draft = `${path}.${process.pid}`;
  const file = openSync(draft, 'wx');
  let text = '';
  for (const line of lines()) {
    text += `${line}\n`;
    if (text.length < PIECE) continue;
    writeFileSync(file, text);
    text = '';
  }
  writeFileSync(file, text);
  closeSync(file);
  renameSync(draft, path);
  return path;
}

/** An edge list of `randomEdges('graph', vertices, edges)`. */
export function edgeFile(vertices: number, edges: number): string {
  return cachedFile(`edges-${vertices}-${edges}.tsv`, function* (): Iterable<string> {
    for (const edge of randomEdges('graph', vertices, edges)) yield edge.join('\t');
  });
}

/** Lines of ten words, out of 200,000. */
export function textFile(lines: number): string {
  return cachedFile(`text-${lines}.txt`, function* (): Iterable<string> {
    const word = skewed('text', 200_000);
    for (let i = 0; i < lines; i++) yield Array.from({ length: 10 }, () => `w${word().toString(36)}`).join(' ');
  });
}
