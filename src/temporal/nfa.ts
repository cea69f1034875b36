// A sequence as a nondeterministic automaton whose edges each take one cycle. It is built from the back: each operator
// is told what follows its match, so nothing is patched afterwards, and `##0` is just a conjunction of two guards.
import * as t from '../term/build.ts';
import type { Term } from '../term/term.ts';
import * as g from './guard.ts';
import { ACCEPT, type Edge, MATCH, type Node, newNode, trimmed } from './nfa-graph.ts';
import { firstMatch, product, requireSeparateLocals } from './nfa-product.ts';
import { bool } from './operators.ts';
import type { Sequence } from './syntax.ts';
import { checkSize } from './unsupported.ts';
import { compose, guardAfter, NO_UPDATES } from './updates.ts';

/** The start of an automaton for the matches that are not empty. Each of its nodes can reach `ACCEPT`. */
export function automatonOf(sequence: Sequence, tick: Term): Node {
  return trimmed(newNode(firstEdges(sequence, MATCH, tick)));
}

export function matchesEmpty(sequence: Sequence): boolean {
  switch (sequence.op) {
    case 'bool':
      return false;
    case 'delay':
      return sequence.min <= 1 && sequence.max >= 1 && matchesEmpty(sequence.left) && matchesEmpty(sequence.right);
    case 'repeat':
      return sequence.min === 0 || matchesEmpty(sequence.sequence);
    case 'either':
      return matchesEmpty(sequence.left) || matchesEmpty(sequence.right);
    case 'both':
    case 'intersect':
      return matchesEmpty(sequence.left) && matchesEmpty(sequence.right);
    default:
      return matchesEmpty(sequence.sequence);
  }
}

/** The edges for the first cycle of `sequence`. In the last cycle of a match, one of `exits` is taken as well. */
function firstEdges(sequence: Sequence, exits: Edge[], tick: Term): Edge[] {
  switch (sequence.op) {
    case 'bool':
      return leafEdges(sequence.holds, exits, tick);
    case 'delay':
      return delayEdges(sequence, exits, tick);
    case 'repeat':
      return repeatEdges(sequence.sequence, sequence.min, sequence.max, exits, tick);
    case 'either':
      return [...firstEdges(sequence.left, exits, tick), ...firstEdges(sequence.right, exits, tick)];
    case 'both':
    case 'intersect': {
      const [left, right] = [automatonOf(sequence.left, tick), automatonOf(sequence.right, tick)];
      requireSeparateLocals(left, right);
      const padded = sequence.op === 'both';
      const pairs: [Node, Node][] = [[left, right]];
      if (padded && matchesEmpty(sequence.left)) pairs.push([ACCEPT, right]);
      if (padded && matchesEmpty(sequence.right)) pairs.push([left, ACCEPT]);
      return product(pairs, padded, exits);
    }
    case 'firstMatch':
      return matchesEmpty(sequence.sequence) ? [] : firstMatch(automatonOf(sequence.sequence, tick), exits);
    case 'assign': {
      const assigned = new Map([[sequence.local, sequence.value]]);
      const after = exits.map(({ guard, updates, to }) => ({
        guard: guardAfter(assigned, guard),
        updates: compose(assigned, updates),
        to,
      }));
      return firstEdges(sequence.sequence, after, tick);
    }
    case 'clocked':
      return firstEdges(sequence.sequence, exits, sequence.tick);
  }
}

function leafEdges(holds: Term, exits: Edge[], tick: Term): Edge[] {
  const ticks = g.guardOf(tick);
  const guard = g.orTop(g.and(ticks, g.guardOf(holds)));
  const edges = exits.map((exit) => ({ ...exit, guard: g.and(guard, exit.guard) }));
  if (ticks === g.ALWAYS) return edges;
  const waiting = newNode(edges);
  edges.push({ guard: g.orTop(g.not(ticks)), updates: NO_UPDATES, to: waiting });
  return edges;
}

/** Exits that go on at `node` in the next cycle, or take one of `others`. Those that do no more than wait become one. */
function thenAt(node: Node, others: Edge[] = []): Edge[] {
  const waits = (edge: Edge): boolean => edge.guard === g.ALWAYS && edge.updates.size === 0 && edge.to !== ACCEPT;
  const waiting = others.filter(waits).map(({ to }) => to);
  const to = waiting.length === 0 ? node : newNode([], [node, ...waiting]);
  return [{ guard: g.ALWAYS, updates: NO_UPDATES, to }, ...others.filter((edge) => !waits(edge))];
}

function repeatEdges(body: Sequence, least: number, most: number, exits: Edge[], tick: Term): Edge[] {
  if (most === 0) return [];
  // Empty rounds can make up any number.
  const min = matchesEmpty(body) ? 1 : Math.max(least, 1);
  const rounds = most === Infinity ? min : most;
  checkSize(rounds);
  const loop = newNode([]);
  let edges = firstEdges(body, most === Infinity ? thenAt(loop, exits) : exits, tick);
  loop.edges = edges;
  for (let round = rounds - 1; round >= 1; round--) {
    edges = firstEdges(body, thenAt(newNode(edges), round >= min ? exits : []), tick);
  }
  return edges;
}

function delayEdges({ left, min, max, right }: Extract<Sequence, { op: 'delay' }>, exits: Edge[], tick: Term): Edge[] {
  const rightEdges = firstEdges(right, exits, tick);
  const fused = min === 0 ? rightEdges : [];
  if (max === 0) return firstEdges(left, fused, tick);
  const skipped = matchesEmpty(right) ? exits : [];
  const gap = repeatEdges(bool(t.TRUE), min - 1, max - 1, thenAt(newNode(rightEdges), skipped), tick);
  const rest = min <= 1 ? [...rightEdges, ...gap] : gap;
  const leftEdges = firstEdges(left, thenAt(newNode(rest), min <= 1 ? [...skipped, ...fused] : []), tick);
  return matchesEmpty(left) ? [...leftEdges, ...rest] : leftEdges;
}
