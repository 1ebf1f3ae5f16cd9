// PageRank beside the libraries for Node.
import { compare } from './compare.js';
import { type Contender, nodeCommand } from './contender.js';
import { installPackages } from './packages.js';

function peer(name: string): Contender {
  async function prepare(): Promise<string[]> {
    if (name === 'ngraph') installPackages();
    // They hold objects for each edge, which can outgrow the default heap.
    return nodeCommand(name, ['--max-old-space-size=6000']);
  }
  return { title: name, prepare };
}

await compare({ graphology: peer('graphology'), ngraph: peer('ngraph') });
