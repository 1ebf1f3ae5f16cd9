import type { Command } from 'commander';
import { pageRank } from '../../index.js';
import { addConvergenceFlags, type ConvergenceFlags, convergenceOptions } from '../convergence.js';
import { realNumber } from '../flag-values.js';
import { addResultFlags, printResult, type ResultFlags } from '../results.js';
import { addEngineFlags, addGraphFlags, idsOf } from '../session.js';

interface Flags extends ResultFlags, ConvergenceFlags {
  readonly damping: number;
  readonly personalize?: string[];
}

export function addPageRank(program: Command): void {
  const command = addGraphFlags(
    program.command('pagerank').description('rank the vertices of a graph; the ranks sum to 1'),
  )
    .optionsGroup('PageRank:')
    .option('--damping <d>', 'the chance of following an edge', realNumber(0, 1), 0.85)
    .option('--personalize <id...>', 'teleport only to these vertices');
  addEngineFlags(addResultFlags(addConvergenceFlags(command)))
    .addHelpText('after', '\nExample:\n  shuffless pagerank routes.csv --weight count --top 5')
    .action((file: string, flags: Flags) =>
      printResult(file, flags, async (graph, session) => {
        const { damping, personalize } = flags;
        const personalization = personalize && new Map((await idsOf(graph, personalize)).map((id) => [id, 1]));
        const { ranks } = await pageRank(graph, { damping, personalization, ...convergenceOptions(flags, session) });
        return { columns: ['vertex', 'rank'], rows: ranks };
      }),
    );
}
