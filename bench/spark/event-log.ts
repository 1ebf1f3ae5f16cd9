import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** Milliseconds since the epoch. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** Bytes as Spark counts them: a shuffle's and a broadcast's compressed, the cache's as they lie in memory. */
export interface Traffic {
  shuffled: number;
  /** From any executor's cache: the log does not say whose. */
  'cache reads': number;
  broadcast: number;
  'to driver': number;
}

interface Event {
  readonly 'Submission Time'?: number;
  readonly 'Task Metrics'?: {
    readonly 'Result Size': number;
    readonly 'Input Metrics': { readonly 'Bytes Read': number };
    readonly 'Shuffle Write Metrics': { readonly 'Shuffle Bytes Written': number };
  };
  readonly 'Block Updated Info'?: {
    readonly 'Block Manager ID': { readonly 'Executor ID': string };
    readonly 'Block ID': string;
    readonly 'Memory Size': number;
  };
}

/** What the jobs that began within a span moved, by the log of the last application, which must have ended. */
export function trafficIn(eventLogs: string, { start, end }: Span): Traffic {
  const logs = readdirSync(eventLogs).filter((name) => name.startsWith('app-'));
  const lines = readFileSync(join(eventLogs, logs.sort()[logs.length - 1]), 'utf8')
    .trimEnd()
    .split('\n');
  const traffic: Traffic = { shuffled: 0, 'cache reads': 0, broadcast: 0, 'to driver': 0 };
  let jobTime = 0;
  for (const line of lines) {
    const event: Event = JSON.parse(line);
    jobTime = event['Submission Time'] ?? jobTime;
    if (jobTime >= Math.floor(start) && jobTime < Math.floor(end)) add(traffic, event);
  }
  return traffic;
}

function add(traffic: Traffic, { 'Task Metrics': task, 'Block Updated Info': block }: Event): void {
  if (task) {
    traffic.shuffled += task['Shuffle Write Metrics']['Shuffle Bytes Written'];
    traffic['cache reads'] += task['Input Metrics']['Bytes Read'];
    traffic['to driver'] += task['Result Size'];
  }
  if (block?.['Block ID'].startsWith('broadcast') && block['Block Manager ID']['Executor ID'] !== 'driver') {
    traffic.broadcast += block['Memory Size'];
  }
}
