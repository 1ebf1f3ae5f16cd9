// A graph as a document or graphology lists it: each edge has a direction of its own, and perhaps a weight.
import type { EdgeSink } from '../../core/graph/edge-sink.js';
import { excerpt } from '../delimited/excerpt.js';
import { BadRecord } from '../delimited/scan-records.js';
import { EdgeBatch } from '../edge-list/edge-batch.js';
import { strictWeight } from '../edge-list/weights.js';

/** Plain data. Sources and targets are places in `ids`. */
export interface ListedGraph {
  readonly ids: readonly string[];
  readonly sources: readonly number[];
  readonly targets: readonly number[];
  readonly weights: readonly number[] | undefined;
  readonly oneWay: readonly boolean[];
  /** Whether any edge is directed; without edges, what the document declares. */
  readonly directed: boolean;
  readonly notes: readonly string[];
}

/** An attribute's name, `false` for no weights, or undefined for the attribute `weight` if there is one. */
export type WeightChoice = string | false | undefined;

/** Collects a `ListedGraph`. Its faults are `BadRecord`s, to which the caller adds the place. */
export class GraphLister {
  readonly notes = new Set<string>();
  /** The direction of a graph without edges. */
  declaredDirected = true;
  private readonly places = new Map<string, number>();
  private readonly declared = new Set<number>();
  private readonly sources: number[] = [];
  private readonly targets: number[] = [];
  private readonly weights: number[] = [];
  private readonly oneWay: boolean[] = [];
  private withWeight = 0;

  constructor(private readonly weight: WeightChoice) {}

  /** Whether an edge attribute of this name holds the weights. */
  isWeight(name: string | undefined): boolean {
    return this.weight === undefined ? name?.toLowerCase() === 'weight' : name === this.weight;
  }

  addNode(id: string): void {
    this.declared.add(this.placeOf(id));
  }

  private placeOf(id: string): number {
    const place = this.places.get(id) ?? this.places.size;
    if (place === this.places.size) this.places.set(id, place);
    return place;
  }

  /** An edge without a weight counts 1, as in GEXF and NetworkX. Null is no such edge: JSON writes NaN so. */
  addEdge(source: string, target: string, directed: boolean, given: unknown): void {
    const hasWeight = given !== undefined;
    const weight = hasWeight ? strictWeight(given) : 1;
    if (typeof weight === 'string') throw new BadRecord(`the edge ${excerpt(source)} -> ${excerpt(target)} ${weight}`);
    if (hasWeight) this.withWeight++;
    this.sources.push(this.placeOf(source));
    this.targets.push(this.placeOf(target));
    this.weights.push(weight);
    this.oneWay.push(directed);
  }

  finish(): ListedGraph {
    const { sources, targets, oneWay, withWeight, weight } = this;
    if (typeof weight === 'string' && sources.length > 0) {
      if (withWeight === 0) throw new BadRecord(`no edge has the attribute ${excerpt(weight)} for weight (--weight)`);
      if (withWeight < sources.length) this.notes.add(`edges without the attribute ${excerpt(weight)} weigh 1`);
    }
    const ids = [...this.places.keys()];
    const stray = ids.find((_, place) => !this.declared.has(place));
    if (stray !== undefined)
      this.notes.add(`ids such as ${excerpt(stray)} have edges but no node; they became vertices`);
    const directed = sources.length === 0 ? this.declaredDirected : oneWay.includes(true);
    const weights = withWeight > 0 ? this.weights : undefined;
    return { ids, sources, targets, weights, oneWay, directed, notes: [...this.notes] };
  }
}

/** What the user should know about reading this as a directed graph, or as an undirected one. */
export function notesOn({ notes, oneWay }: ListedGraph, directed: boolean): string[] {
  const isMixed = directed && oneWay.includes(true) && oneWay.includes(false);
  return isMixed ? [...notes, 'the graph is mixed: each undirected edge became two directed ones'] : [...notes];
}

/** In a directed graph an undirected edge goes both ways, but a self-loop only once, as in NetworkX. */
export function feed(graph: ListedGraph, sink: EdgeSink, directed: boolean, idOf: (text: string) => unknown): void {
  const { sources, targets, weights, oneWay } = graph;
  const codes = graph.ids.map((id) => sink.codeOf(idOf(id)));
  const batch = new EdgeBatch(sink, weights !== undefined);
  for (let edge = 0; edge < sources.length; edge++) {
    const [source, target, weight] = [codes[sources[edge]], codes[targets[edge]], weights?.[edge] ?? 1];
    batch.pushCodes(source, target, weight);
    if (directed && !oneWay[edge] && source !== target) batch.pushCodes(target, source, weight);
  }
  batch.flush();
}
