// How many registers lie between the inputs of a side and its outputs.
import { statesByVariable } from '../../model/system/slice.ts';
import type { System } from '../../model/system.ts';
import type { Term } from '../../term/term.ts';
import { postOrder, variablesOf } from '../../term/walk.ts';

/** The fewest registers on a way to the outputs, for that one of the inputs that needs most. */
export function shortestDepth(system: System, inputs: ReadonlySet<Term>, outputs: readonly Term[]): number {
  const states = statesByVariable(system);
  const seen = new Set<Term>();
  let deepest = 0;
  for (let depth = 0, roots = outputs; roots.length > 0; depth++) {
    const reached = postOrder(roots, seen);
    if (reached.some((term) => inputs.has(term))) deepest = depth;
    roots = reached.flatMap((term) => states.get(term)?.next ?? []);
  }
  return deepest;
}

/** The most registers on any way to the outputs, or undefined if there is feedback. */
export function longestDepth(system: System, outputs: readonly Term[]): number | undefined {
  const states = statesByVariable(system);
  const reads = new Map<Term, Term[]>();
  const registersIn = (roots: readonly Term[]): Term[] => variablesOf(roots).filter((variable) => states.has(variable));
  const sources = (register: Term): Term[] => {
    if (!reads.has(register)) reads.set(register, registersIn([states.get(register)?.next ?? register]));
    return reads.get(register) ?? [];
  };
  let depth = 0;
  for (let layer = registersIn(outputs); layer.length > 0; depth++) {
    if (layer.some((register) => sources(register).includes(register)) || depth > reads.size) return undefined;
    layer = [...new Set(layer.flatMap(sources))];
  }
  return depth;
}
