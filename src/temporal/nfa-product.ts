// The sequence operators that follow several threads at once: `and` and `intersect` by a product of automata, and
// `first_match` by the subset construction.
import type { Term } from '../term/term.ts';
import { variablesOf } from '../term/walk.ts';
import * as g from './guard.ts';
import { ACCEPT, type Edge, MATCH, merged, type Node, newNode, nodesFrom } from './nfa-graph.ts';
import { checkSize, Unsupported } from './unsupported.ts';
import { compose, guardAfter, NO_UPDATES, type Updates, updatesKey } from './updates.ts';

/** Builds a node for each tuple of nodes that `edgesOf` asks for, and returns the edges of the `starts`. */
function explore(starts: Node[][], edgesOf: (tuple: Node[], nodeOf: (tuple: Node[]) => Node) => Edge[]): Edge[] {
  const built = new Map<string, { tuple: Node[]; node: Node }>();
  const nodeOf = (tuple: Node[]): Node => {
    const key = tuple.map(({ id }) => id).join();
    const entry = built.get(key) ?? { tuple, node: newNode([]) };
    checkSize(built.set(key, entry).size);
    return entry.node;
  };
  const first = starts.map(nodeOf);
  for (const { tuple, node } of built.values()) node.edges = merged(edgesOf(tuple, nodeOf));
  return first.flatMap(({ edges }) => edges);
}

function leaving(guard: g.Guard, updates: Updates, exits: Edge[]): Edge[] {
  return exits.map((exit) => ({
    guard: g.and(guard, guardAfter(updates, exit.guard)),
    updates: compose(updates, exit.updates),
    to: exit.to,
  }));
}

/** With `padded`, the side that matches first waits for the other. */
export function product(starts: [Node, Node][], padded: boolean, exits: Edge[]): Edge[] {
  const edgesOf = (node: Node): Edge[] => (node === ACCEPT ? MATCH : node.edges);
  return explore(starts, ([left, right], nodeOf) =>
    edgesOf(left).flatMap((a) =>
      edgesOf(right).flatMap((b) => {
        const guard = g.and(a.guard, b.guard);
        const updates = new Map([...a.updates, ...b.updates]);
        const ended = Number(a.to === ACCEPT) + Number(b.to === ACCEPT);
        if (guard === g.NEVER || (ended === 1 && !padded)) return [];
        return ended === 2 ? leaving(guard, updates, exits) : [{ guard, updates, to: nodeOf([a.to, b.to]) }];
      }),
    ),
  );
}

/** A product keeps one copy of each local variable, so neither side may see what the other sets. */
export function requireSeparateLocals(left: Node, right: Node): void {
  const edgesOf = (start: Node): Edge[] => nodesFrom(start).flatMap(({ edges }) => edges);
  const setBy = (edges: Edge[]): Term[] => edges.flatMap(({ updates }) => [...updates.keys()]);
  const clashes = (setter: Edge[], other: Edge[]): boolean => {
    const locals = setBy(setter);
    if (locals.length === 0) return false;
    const read = variablesOf(other.flatMap(({ guard, updates }) => [g.termOf(guard), ...updates.values()]));
    const used = new Set([...setBy(other), ...read]);
    return locals.some((local) => used.has(local));
  };
  const [a, b] = [edgesOf(left), edgesOf(right)];
  if (!clashes(a, b) && !clashes(b, a)) return;
  throw new Unsupported(
    "one side of 'and', 'intersect', 'within' or 'throughout' sets a local variable that the other side uses",
    'Give each side a variable of its own.',
  );
}

export function firstMatch(start: Node, exits: Edge[]): Edge[] {
  return explore([[start]], (nodes, nodeOf) => {
    const edges = merged(nodes.flatMap((node) => node.edges));
    const matching = edges.filter(({ to }) => to === ACCEPT);
    const unmatched = g.not(matching.reduce((any, { guard }) => g.or(any, guard), g.NEVER));
    const onward = cases(
      unmatched,
      edges.filter(({ to }) => to !== ACCEPT),
    ).map(({ guard, taken }) => ({
      guard,
      updates: commonUpdates(taken),
      to: nodeOf(taken.map(({ to }) => to).sort((a, b) => a.id - b.id)),
    }));
    return [...matching.flatMap(({ guard, updates }) => leaving(guard, updates, exits)), ...onward];
  });
}

/** Splits `within` by which of the edges can be taken, and leaves out the case in which none can. */
function cases(within: g.Guard, edges: Edge[]): { guard: g.Guard; taken: Edge[] }[] {
  let split = [{ guard: within, taken: [] as Edge[] }];
  for (const edge of edges) {
    split = split
      .flatMap(({ guard, taken }) => [
        { guard: g.and(guard, edge.guard), taken: [...taken, edge] },
        { guard: g.and(guard, g.not(edge.guard)), taken },
      ])
      .filter(({ guard }) => guard !== g.NEVER);
    checkSize(split.length);
  }
  return split.filter(({ taken }) => taken.length > 0);
}

function commonUpdates(edges: Edge[]): Updates {
  const updates = edges[0]?.updates ?? NO_UPDATES;
  if (edges.every((edge) => updatesKey(edge.updates) === updatesKey(updates))) return updates;
  throw new Unsupported(
    'threads inside first_match give a local variable different values',
    'Set the variable before the first_match, or in its last cycle.',
  );
}
