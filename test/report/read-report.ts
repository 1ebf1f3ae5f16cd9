import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import {
  type Context,
  customPartitioner,
  graphFromEdges,
  pageRank,
  type WriteReportOptions,
  writeReport,
} from 'shuffless';
import { expect } from 'vitest';

/** The page that `writeReport` writes. */
export async function reportOf(sc: Context, options?: WriteReportOptions) {
  const folder = mkdtempSync(join(tmpdir(), 'shuffless-report-'));
  try {
    await writeReport(sc, join(folder, 'report.html'), options);
    return readFileSync(join(folder, 'report.html'), 'utf8');
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** What a reader sees of some markup, without its tooltips. */
export function textOf(html: string) {
  const words = html
    .replace(/<title>.*?<\/title>/gs, '')
    .replace(/<[^>]*>/g, ' ')
    .replace(/\s+/g, ' ');
  return words.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code)).trim();
}

export function sectionOf(html: string, id: string) {
  return textOf(html.match(new RegExp(`<section id="${id}">.*?</section>`, 's'))?.[0] ?? '');
}

export const HOSTILE = [
  '<script>alert(1)</script>',
  '"><img src=x onerror=alert(1)>',
  "</title></text></svg><a href='x'>&amp;",
  '</style><!--',
];

/** Puts markup into vertices, a partitioner, an error and the names that a report is given. */
export async function runHostile(sc: Context): Promise<WriteReportOptions> {
  const all = HOSTILE.join(' ');
  const edges = sc.parallelize(HOSTILE.map((name): [string, string] => [name, HOSTILE[0]]));
  const { ranks } = await pageRank(await graphFromEdges(edges), { iterations: 2 });
  await edges.partitionBy(customPartitioner({ name: all, numPartitions: 2, getPartition: () => 0 })).count();
  const failing = edges.map(() => {
    throw new Error(all);
  });
  await expect(failing.count()).rejects.toThrow(all);
  return { title: all, top: { [all]: ranks } };
}
