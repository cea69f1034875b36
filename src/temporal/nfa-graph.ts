// The nodes and edges of a sequence's automaton.
import * as g from './guard.ts';
import { checkSize } from './unsupported.ts';
import { NO_UPDATES, type Updates, updatesKey } from './updates.ts';

export interface Node {
  id: number;
  edges: Edge[];
  /** Nodes whose edges this one has too, though they may not be known yet. `trimmed` copies them in. */
  includes: Node[];
}

export interface Edge {
  guard: g.Guard;
  updates: Updates;
  to: Node;
}

let nodeCount = 0;

export function newNode(edges: Edge[], includes: Node[] = []): Node {
  return { id: nodeCount++, edges, includes };
}

/** An edge to this node completes a match. */
export const ACCEPT: Node = newNode([]);
export const MATCH: Edge[] = [{ guard: g.ALWAYS, updates: NO_UPDATES, to: ACCEPT }];

/** `starts` and all that follows from them, nearest first. */
export function closure<T>(starts: Iterable<T>, successors: (item: T) => Iterable<T>): Set<T> {
  const seen = new Set(starts);
  for (const item of seen) {
    for (const successor of successors(item)) seen.add(successor);
    checkSize(seen.size);
  }
  return seen;
}

export const nodesFrom = (start: Node): Node[] => [...closure([start], ({ edges }) => edges.map(({ to }) => to))];

/** Joins edges that differ only in their guards, and drops those that cannot be taken. */
export function merged(edges: Edge[]): Edge[] {
  const byEffect = new Map<string, Edge>();
  for (const edge of edges) {
    const key = `${edge.to.id} ${updatesKey(edge.updates)}`;
    const guard = g.or(edge.guard, byEffect.get(key)?.guard ?? g.NEVER);
    if (guard !== g.NEVER) byEffect.set(key, { ...edge, guard });
  }
  return [...byEffect.values()];
}

/** Leaves only the edges that can lead to a match, so that a thread dies in the first cycle in which it is lost. */
export function trimmed(start: Node): Node {
  const sources = new Map<Node, Node[]>();
  const nodes = closure([start], (node) => {
    node.edges = merged([...closure([node], ({ includes }) => includes)].flatMap(({ edges }) => edges));
    node.includes = [];
    for (const { to } of node.edges) sources.get(to)?.push(node) ?? sources.set(to, [node]);
    return node.edges.map(({ to }) => to);
  });
  const useful = closure([ACCEPT], (node) => sources.get(node) ?? []);
  for (const node of nodes) node.edges = node.edges.filter(({ to }) => useful.has(to));
  return start;
}
