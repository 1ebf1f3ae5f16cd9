// A stand-in has a node's records in as many partitions, but not in the same ones. It is a node of its own, with no
// partitioner, so nothing that is stored for it can be taken for the original's.
import type { JoinKind } from '../operators/joining.js';
import { type Dependency, PlanNode } from '../plan/node.js';
import { tryBroadcast } from './broadcast.js';
import type { Adaptive } from './options.js';
import { divisibleSides, isStored, type Join, type Measure } from './sides.js';
import { splitSkewInPlace, spreadSkew } from './skew.js';

/**
 * Chooses what a step that takes any placement reads, or how a kept one is made. The choice rests on the plan and on sizes alone, and is made
 * once, so parts that run in different jobs fit together.
 */
export async function adapt(step: PlanNode, settings: Adaptive, measure: Measure): Promise<void> {
  if (!step.adapts) {
    const form = step.keptForm ?? (await keptFormOf(step, settings, measure));
    step.keptForm ??= form;
    return;
  }
  if (step.adapted) return;
  const inputs = await adaptInputs(step.inputs, settings, measure);
  step.adapted ??= inputs;
}

function joinOf(node: PlanNode): Join {
  return { node, kind: node.operator.args as JoinKind, sides: node.inputs.map((input) => input.node) };
}

async function keptFormOf(kept: PlanNode, settings: Adaptive, measure: Measure): Promise<PlanNode> {
  const after: PlanNode[] = [];
  let node = kept;
  while (!node.keyed) {
    const [input, ...others] = node.inputs;
    if (!input || others.length > 0 || input.partitions || staysAsItIs(input)) return kept;
    after.unshift(node);
    node = input.node;
  }
  // A checkpoint that another job has made meanwhile has no inputs.
  if (!settings.splitSkew || node.inputs.length === 0) return kept;
  return (await splitSkewInPlace(joinOf(node), after, settings.skewThreshold, measure)) ?? kept;
}

function staysAsItIs({ node, stored }: Dependency): boolean {
  return !node.followsJoin || stored === true || isStored(node) || node.wasKept;
}

/** Keeps `explain` true to the steps that a stage is about to run. */
export function noteRun(nodes: readonly PlanNode[]): void {
  for (const node of nodes) {
    node.bypassed = false;
    if (!node.keyed || !node.followsJoin) continue;
    const wasBroadcast = node.standIn?.source !== undefined;
    const text = 'no, a later step observes or relies on its partitioning';
    if (node.standIn === undefined || wasBroadcast) node.remark({ topic: 'broadcast', text });
  }
}

/** It stays within one stage, whose weight bounds the depth. */
async function adaptInputs(inputs: readonly Dependency[], settings: Adaptive, measure: Measure): Promise<Dependency[]> {
  const adapted: Dependency[] = [];
  for (const input of inputs) {
    adapted.push(staysAsItIs(input) ? input : { ...input, node: await standInFor(input.node, settings, measure) });
  }
  return adapted;
}

async function standInFor(node: PlanNode, settings: Adaptive, measure: Measure): Promise<PlanNode> {
  const { label, operator, inputs, numPartitions, prepare } = node;
  if (node.keyed) {
    const chosen = node.standIn ?? (await chooseJoin(joinOf(node), settings, measure));
    node.standIn ??= chosen;
    return node.standIn;
  }
  const adapted = await adaptInputs(inputs, settings, measure);
  if (adapted.every((input, i) => input.node === inputs[i].node)) return node;
  return new PlanNode({ label, operator, inputs: adapted, numPartitions, prepare });
}

async function chooseJoin(join: Join, settings: Adaptive, measure: Measure): Promise<PlanNode> {
  const { node, sides } = join;
  if (divisibleSides(join).length === 0) {
    const why =
      join.kind === 'full'
        ? 'the join keeps the unmatched pairs of both sides'
        : 'the side that it would spare is in place already';
    node.remark({ topic: 'broadcast', text: `no, ${why}` });
    return node;
  }
  const measured = new Set<PlanNode>();
  const noting: Measure = (each) => {
    measured.add(each);
    return measure(each);
  };
  const broadcast = settings.broadcastJoins && (await tryBroadcast(join, settings.broadcastThreshold, noting));
  if (broadcast) return broadcast;
  // A side that was stored only to be measured is not computed a second time.
  const inputs = sides.map((side) => ({ node: side, stored: measured.has(side) && !isStored(side) }));
  const { label, operator, prepare } = node;
  const shuffled = inputs.some(({ stored }) => stored) ? new PlanNode({ label, operator, inputs, prepare }) : node;
  return settings.splitSkew ? spreadSkew(join, shuffled, settings.skewThreshold, measure) : shuffled;
}
