import { scaleLinear } from 'd3-scale';
import { columnTicks } from '../report/axes.js';
import { colour, GREEN, RED } from '../report/colours.js';
import { htmlDocument } from '../report/document.js';
import { type Markup, markup, svg } from '../report/markup.js';
import { section, swatch } from '../report/parts.js';
import { bytes, duration } from '../report/wording.js';
import { type Line, methodText, type Panel, panelsOf, payOffText } from './panels.js';
import type { JoinComparison } from './results.js';

const [WIDTH, LEFT, RIGHT, ROW] = [490, 106, 340, 26];

function barOf(line: Line, y: number, x: (ms: number) => number, fill: string): Markup {
  const { name, median, min, max, shuffledBytes } = line;
  return markup`<text x="${LEFT - 8}" y="${y + 4}" text-anchor="end">${name}</text>
    <rect class="bar" x="${LEFT}" y="${y - 8}" width="${Math.max(x(median) - LEFT, 1)}" height="16" rx="2" fill="${fill}">
    <title>${duration(min)} to ${duration(max)}</title></rect>
    <path d="M${x(min)} ${y - 4}v8m0 -4H${x(max)}m0 -4v8" fill="none" stroke="currentColor"/>
    <text x="${RIGHT + 62}" y="${y + 4}" text-anchor="end" font-weight="600">${duration(median)}</text>
    <text x="${WIDTH - 4}" y="${y + 4}" text-anchor="end" opacity="0.7">${bytes(shuffledBytes)}</text>`;
}

function fillOf({ shuffles }: Line, lines: readonly Line[]): string {
  if (shuffles === 0) return GREEN;
  return lines.some((line) => line.shuffles > shuffles) ? colour(0) : RED;
}

function cardOf({ title, detail, lines }: Panel, index: number): Markup {
  const x = scaleLinear([0, Math.max(...lines.map(({ max }) => max))], [LEFT, RIGHT]).nice(3);
  const bottom = ROW * lines.length;
  const ticks = x.ticks(3).map((ms) => ({ at: x(ms), text: ms === 0 ? '0' : duration(ms) }));
  const picture = svg('bars', title, WIDTH, bottom + 22, [
    columnTicks(ticks, 0, bottom),
    lines.map((line, i) => barOf(line, ROW * (i + 0.5), x, fillOf(line, lines))),
    markup`<text x="${WIDTH - 4}" y="${bottom + 16}" text-anchor="end" font-size="11" opacity="0.7">shuffled</text>`,
  ]);
  const payOffs = lines.map(
    (line) =>
      line.setup &&
      markup`<p class="hint">${line.name} takes ${duration(line.setup.median)} to set up. Pays off: ${payOffText(line)}</p>`,
  );
  return section(`panel-${index}`, title, detail, [picture, payOffs]);
}

export function comparisonChart(comparison: JoinComparison): string {
  const keys = [swatch(RED, 'the most shuffles'), swatch(colour(0), 'fewer'), swatch(GREEN, 'none')];
  const notes = comparison.notes.map((note) => markup`<p class="hint">Note: ${note}.</p>`);
  const body = markup`<p class="keys">${keys}</p>${notes}<div class="pairs">${panelsOf(comparison).map(cardOf)}</div>`;
  return htmlDocument('Joins compared', methodText(comparison), body);
}
