// A formula as an alternating automaton (Vardi, "An Automata-Theoretic Approach to Linear Temporal Logic"). A state is
// an obligation, and its transition is a demand: a positive Boolean formula over what is true now and what is owed in
// the next cycle. Negation swaps `and` with `or` and strong with weak, so it costs nothing.
import * as t from '../term/build.ts';
import type { Term } from '../term/term.ts';
import * as g from './guard.ts';
import { automatonOf, matchesEmpty } from './nfa.ts';
import { ACCEPT, type Node } from './nfa-graph.ts';
import type { Formula, Suffix } from './syntax.ts';
import { compose, guardAfter, NO_UPDATES, type Updates } from './updates.ts';

export interface Obligation {
  /** A strong obligation may not be put off for ever. */
  strong: boolean;
  demand(): Demand;
}

export type Demand = {
  /** Where it can be met, if need be by owing something. */
  possible: g.Guard;
  /** Where it is met with nothing owed. */
  met: g.Guard;
} & ({ op: 'now' } | { op: 'next'; obligation: Obligation; updates: Updates } | { op: 'and' | 'or'; parts: Demand[] });

export const now = (guard: g.Guard): Demand => ({ op: 'now', possible: guard, met: guard });

export function next(obligation: Obligation, updates: Updates = NO_UPDATES): Demand {
  return { op: 'next', obligation, updates, possible: g.ALWAYS, met: g.NEVER };
}

export function combine(op: 'and' | 'or', parts: Demand[]): Demand {
  const [join, unit] = op === 'and' ? [g.and, g.ALWAYS] : [g.or, g.NEVER];
  const possible = parts.reduce((sum, part) => join(sum, part.possible), unit);
  const met = parts.reduce((sum, part) => join(sum, part.met), unit);
  return possible === met ? now(met) : { op, parts, possible, met };
}

/** The demand of a formula's first cycle, after the updates that this cycle has made so far. */
type Start = (updates: Updates) => Demand;

interface Context {
  negated: boolean;
  tick: Term;
  /** Applies the enclosing aborts to what an obligation demands. */
  abort(demand: Demand): Demand;
}

export function demandOf(formula: Formula): Demand {
  return startOf(formula, { negated: false, tick: t.TRUE, abort: (demand) => demand })(NO_UPDATES);
}

const dual = (op: 'and' | 'or', flip: boolean): 'and' | 'or' => ((op === 'and') === flip ? 'or' : 'and');

function startOf(formula: Formula, context: Context): Start {
  switch (formula.op) {
    case 'suffix': {
      const split = withoutProduct(formula);
      return split ? startOf(split, context) : suffixStart(formula, context);
    }
    case 'not':
      return startOf(formula.formula, { ...context, negated: !context.negated });
    case 'and':
    case 'or': {
      const parts = formula.parts.map((part) => startOf(part, context));
      const op = dual(formula.op, context.negated);
      return (updates) =>
        combine(
          op,
          parts.map((part) => part(updates)),
        );
    }
    case 'implies':
      return startOf({ op: 'or', parts: [{ op: 'not', formula: formula.left }, formula.right] }, context);
    case 'until':
      return untilStart(formula, context);
    case 'abort':
      return abortStart(formula, context);
    case 'clocked':
      return startOf(formula.formula, { ...context, tick: formula.tick });
  }
}

/** `condition and demand`, or `not condition or demand`. */
function under(op: 'and' | 'or', condition: g.Guard, demand: Demand): Demand {
  return combine(op, [now(op === 'and' ? condition : g.not(condition)), demand]);
}

/** Where nothing follows `left and right`, the two can be watched apart. */
function withoutProduct(suffix: Suffix): Formula | undefined {
  const { sequence, matches, consequent } = suffix;
  if (sequence.op !== 'both' || matches !== 'some' || consequent) return undefined;
  const sides = [sequence.left, sequence.right];
  return sides.some(matchesEmpty)
    ? undefined
    : { op: 'and', parts: sides.map((side) => ({ ...suffix, sequence: side })) };
}

function suffixStart({ sequence, matches, strong, consequent }: Suffix, context: Context): Start {
  const { negated, tick, abort } = context;
  const op = dual(matches === 'some' ? 'or' : 'and', negated);
  const onMatch: Start = consequent ? startOf(consequent, context) : () => now(negated ? g.NEVER : g.ALWAYS);
  const obligations = new Map<Node, Obligation>();
  const obligationAt = (node: Node): Obligation => {
    const known = obligations.get(node);
    const obligation = known ?? { strong: strong !== negated, demand: () => abort(stepFrom(node, NO_UPDATES)) };
    obligations.set(node, obligation);
    return obligation;
  };
  const stepFrom = (node: Node, before: Updates): Demand => {
    const threads = node.edges.map(({ guard, updates, to }) => {
      const after = compose(before, updates);
      const rest = to === ACCEPT ? onMatch(after) : next(obligationAt(to), after);
      return under(dual(op, true), guardAfter(before, g.withoutTop(guard)), rest);
    });
    return combine(op, threads);
  };
  const start = automatonOf(sequence, tick);
  return (updates) => stepFrom(start, updates);
}

function untilStart({ strong, left, right }: Extract<Formula, { op: 'until' }>, context: Context): Start {
  const [and, or] = [dual('and', context.negated), dual('or', context.negated)];
  const [keeps, ends] = [startOf(left, context), startOf(right, context)];
  const ticks = g.guardOf(context.tick);
  const obligation: Obligation = { strong: strong !== context.negated, demand: () => context.abort(step(NO_UPDATES)) };
  const step: Start = (updates) => {
    const goesOn = combine(and, [under(or, ticks, keeps(updates)), next(obligation, updates)]);
    return combine(or, [under(and, ticks, ends(updates)), goesOn]);
  };
  return step;
}

function abortStart(abort: Extract<Formula, { op: 'abort' }>, context: Context): Start {
  const fires = g.and(g.guardOf(abort.condition), abort.synchronous ? g.guardOf(context.tick) : g.ALWAYS);
  const unlessFired = (demand: Demand): Demand =>
    under(abort.accept === context.negated ? 'and' : 'or', g.not(fires), demand);
  const start = startOf(abort.formula, { ...context, abort: (demand) => context.abort(unlessFired(demand)) });
  return (updates) => unlessFired(start(updates));
}
