// Where a sequence ends, whenever it began: what SVA calls `triggered`.
import * as t from '../term/build.ts';
import type { Term } from '../term/term.ts';
import type { Circuit } from './circuit.ts';
import { termOf, withoutTop } from './guard.ts';
import { automatonOf } from './nfa.ts';
import { ACCEPT, nodesFrom } from './nfa-graph.ts';
import type { Sequence } from './syntax.ts';
import { Unsupported } from './unsupported.ts';

export function endpointOf(sequence: Sequence, circuit: Circuit): Term {
  const start = automatonOf(sequence, t.TRUE);
  const nodes = nodesFrom(start).filter((node) => node !== ACCEPT);
  const bits = new Map(nodes.slice(1).map((node) => [node, Object.assign(circuit.register(), { next: t.FALSE })]));
  let ends = t.FALSE;
  for (const node of nodes) {
    for (const { guard, updates, to } of node.edges) {
      if (updates.size > 0) {
        throw new Unsupported(
          "a sequence under '.triggered' sets a local variable",
          'Use it as an antecedent instead.',
        );
      }
      const taken = t.and(bits.get(node)?.variable ?? t.TRUE, termOf(withoutTop(guard)));
      const target = bits.get(to);
      if (target) target.next = t.or(target.next, taken);
      else ends = t.or(ends, taken);
    }
  }
  return ends;
}
