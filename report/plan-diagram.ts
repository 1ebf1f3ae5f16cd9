import { Graph, layout } from '@dagrejs/dagre';
import { curveBasis, line } from 'd3-shape';
import type { PlanNode } from '../core/plan/node.js';
import { counted } from '../core/plan/remark.js';
import { PlanLog } from '../core/recording/plan-log.js';
import type { Link, Step } from '../core/recording/step.js';
import { GREEN, GREY, RED } from './colours.js';
import { type Markup, markup, svg } from './markup.js';
import { NamedSteps, shortPlace } from './named-steps.js';
import { clipped, whole } from './wording.js';

const BOX_HEIGHT = 44;
/** No font is at hand to measure, so widths allow for a wide one. */
const LETTER = 6.6;

interface Point {
  readonly x: number;
  readonly y: number;
}

interface Arrow {
  readonly text: string;
  readonly colour: string;
  readonly heavy: boolean;
}

function arrowOf({ shuffled, avoided, bypassed }: Link, loopsBack: boolean): Arrow {
  const ways = Object.entries({ shuffle: shuffled, 'no shuffle': avoided, 'spared by broadcast': bypassed });
  const texts = ways.flatMap(([way, count]) => (count === 0 ? [] : count === 1 ? way : `${way} ×${whole(count)}`));
  const colour = shuffled > 0 ? RED : avoided + bypassed > 0 ? GREEN : GREY;
  return { text: [...(loopsBack ? ['next round'] : []), ...texts].join(', '), colour, heavy: shuffled > 0 };
}

function linesOf(step: Step, steps: NamedSteps): [title: string, detail: string] {
  const { partitioner, numPartitions } = step.identity;
  const placement = partitioner ?? (numPartitions > 0 && counted(numPartitions, 'partition'));
  const details = [placement && clipped(placement, 24), step.persisted && 'persisted', clipped(shortPlace(step), 28)];
  return [clipped(steps.nameOf(step), 36), details.filter(Boolean).join(' · ')];
}

function repeats({ count }: Step): string {
  return count > 1 ? `×${whole(count)}` : '';
}

function box(step: Step, steps: NamedSteps, { x, y, width }: Point & { width: number }): Markup {
  const [title, detail] = linesOf(step, steps);
  const { partitioner, place } = step.identity;
  const colour = steps.colourOf(partitioner);
  const tip = [steps.nameOf(step), partitioner ?? 'no partitioner', place].filter(Boolean).join('\n');
  return markup`<g class="step" transform="translate(${x - width / 2} ${y - BOX_HEIGHT / 2})"><title>${tip}</title>
    <rect width="${width}" height="${BOX_HEIGHT}" rx="7" fill="${colour}" fill-opacity="0.16" stroke="${colour}"
      stroke-width="${step.persisted ? 2.5 : 1}"/>
    <text x="10" y="18" font-size="13" font-weight="600">${title}</text>
    <text x="${width - 10}" y="18" text-anchor="end" font-weight="600">${repeats(step)}</text>
    <text x="10" y="35" font-size="11" opacity="0.8">${detail}</text></g>`;
}

const curve = line<Point>(
  ({ x }) => x,
  ({ y }) => y,
)
  .curve(curveBasis)
  .digits(1);

function arrow({ text, colour, heavy }: Arrow, points: readonly Point[], label: Partial<Point>): Markup {
  const [before, tip] = points.slice(-2);
  const angle = (Math.atan2(tip.y - before.y, tip.x - before.x) * 180) / Math.PI;
  return markup`<g class="link" fill="${colour}">
    <path d="${curve(points) ?? ''}" fill="none" stroke="${colour}" stroke-width="${heavy ? 2.6 : 1.4}"/>
    <path d="M1 0l-9 -4.5v9z" transform="translate(${tip.x} ${tip.y}) rotate(${angle})"/>
    ${text !== '' && markup`<text x="${label.x}" y="${(label.y ?? 0) + 4}" text-anchor="middle" font-size="11" font-weight="600">${text}</text>`}</g>`;
}

/** A step that reads its own last round gets a loop at its right side. */
function selfLoop(style: Arrow, { x, y, width }: Point & { width: number }): Markup {
  const side = x + width / 2;
  const points = [
    [0, -10],
    [22, -18],
    [32, 0],
    [22, 18],
    [0, 10],
  ].map(([dx, dy]) => ({ x: side + dx, y: y + dy }));
  return arrow(style, points, { x: side + 34 + (style.text.length * LETTER) / 2, y });
}

export function planDiagram(steps: NamedSteps): Markup {
  const graph = new Graph({ multigraph: true }).setGraph({
    nodesep: 28,
    ranksep: 22,
    edgesep: 14,
    marginx: 6,
    marginy: 6,
  });
  const id = (step: Step): string => String(steps.all.indexOf(step));
  const links = steps.all.flatMap((to) =>
    [...to.inputs].map(([from, link]) => ({ from, to, style: arrowOf(link, from.order >= to.order) })),
  );
  for (const step of steps.all) {
    const [title, detail] = linesOf(step, steps);
    const width =
      20 + Math.max((title.length + repeats(step).length + 1) * LETTER * 1.15, detail.length * LETTER * 0.9);
    const loop = links.find(({ from, to }) => from === step && to === step);
    const margin = loop ? 36 + loop.style.text.length * LETTER : 0;
    graph.setNode(id(step), { width: width + 2 * margin, height: BOX_HEIGHT, margin });
  }
  // Laid out in the order of the program, so that a loop's way back is the arrow that points up.
  const between = links.filter(({ from, to }) => from !== to);
  const edgeOf = ({ from, to }: (typeof links)[number]): { v: string; w: string; name: string } =>
    from.order < to.order ? { v: id(from), w: id(to), name: 'on' } : { v: id(to), w: id(from), name: 'back' };
  for (const link of between) {
    const { length } = link.style.text;
    graph.setEdge(edgeOf(link), { width: length * LETTER, height: length > 0 ? 14 : 0, labelpos: 'r', labeloffset: 6 });
  }
  layout(graph);
  const placeOf = (step: Step): Point & { width: number } => {
    const { x, y, width, margin } = graph.node(id(step));
    return { x, y, width: width - 2 * margin };
  };
  const arrows = links.map((link) => {
    if (link.from === link.to) return selfLoop(link.style, placeOf(link.to));
    const edge = graph.edge(edgeOf(link));
    const inner: Point[] = edge.points.slice(1, -1);
    if (link.from.order > link.to.order) inner.reverse();
    const points = [border(placeOf(link.from), inner[0]), ...inner, border(placeOf(link.to), inner[inner.length - 1])];
    return arrow(link.style, points, edge);
  });
  const { width = 0, height = 0 } = graph.graph();
  return svg('plan', 'The plan', width, height, [arrows, steps.all.map((step) => box(step, steps, placeOf(step)))]);
}

/** Where an arrow from `toward` meets the top or bottom of a box. */
function border({ x, y, width }: Point & { width: number }, toward: Point): Point {
  const reach = width / 2 - 12;
  const shift = Math.max(-reach, Math.min(reach, (toward.x - x) * 0.7));
  return { x: x + shift, y: y + (Math.sign(toward.y - y) * BOX_HEIGHT) / 2 };
}

/** The plan behind a node as SVG, with the rounds of loops folded. It runs nothing. */
export function planSvg(node: PlanNode): string {
  const log = new PlanLog();
  log.settle(log.add(node, 'result'));
  return planDiagram(new NamedSteps(log.steps)).source;
}
