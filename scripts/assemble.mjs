// Assembles each WebAssembly text file of the source into dist/, beside the JavaScript that loads it, and
// copies the sources that Spark runs.
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import loadWabt from 'wabt';

const wabt = await loadWabt();
const features = { threads: true };
for (const name of readdirSync('core', { recursive: true }).filter((each) => each.endsWith('.wat'))) {
  const module = wabt.parseWat(name, readFileSync(join('core', name), 'utf8'), features);
  module.validate(features);
  writeFileSync(join('dist', 'core', name.replace(/\.wat$/, '.wasm')), module.toBinary({}).buffer);
}
cpSync('cluster/bridge', 'dist/cluster/bridge', { recursive: true });
