// Replaces placeholders by the logic that drives them, and finds combinational loops on the way.
//
// A vector may feed itself through different bits, as a carry chain does. That is a cycle among words but not among
// bits. So the signals on a cycle are split and tried again bit by bit, and all other logic stays at word level.
//
// Units that are shared between modes can form a cycle that no setting of the multiplexers closes (Malik, "Analysis of
// cyclic combinational circuits"). Such a cycle is resolved once for each value of a select, and the two are joined.
import type { Deadline } from '../../../base/deadline.ts';
import { inputError, UserError } from '../../../base/diagnostic.ts';
import { formatLocation } from '../../../base/location.ts';
import * as t from '../../../term/build.ts';
import { isArray, type Term } from '../../../term/term.ts';
import { bitOf } from './bits.ts';
import { bitsAt, firstReaching, joinUp, type Part } from './netlist.ts';
import { isTautology } from './tautology.ts';

export interface Wire {
  name?: string;
  parts: Part[];
}

/** A term whose value is being worked out from those of `needs`. */
interface Frame {
  term: Term;
  needs: readonly Term[];
  done: number;
  /** The placeholder that the term reads, if it is one or some bits of one. */
  signal?: Term;
  /** Whether that placeholder is read as a word, and so could still be split. */
  whole?: boolean;
}

const MOST_CASES = 256;

interface Circuit {
  /** Gives nothing for a variable that is no placeholder. It is asked often, so it should remember. */
  wireOf: (variable: Term) => Wire | undefined;
  deadline: Deadline;
}

export class Resolver {
  private readonly resolved = new Map<Term, Term>();
  private readonly circuit: Circuit;
  private readonly split: Set<Term>;
  /** Within a case, the resolver that split it off, and what the case assumes. */
  private readonly outer?: Resolver;
  private readonly assumed: Term;
  private cases = 0;
  /** It only tries whether a term can be resolved, and starts no such trial of its own. */
  private probing: boolean;

  constructor(circuit: Circuit, outer?: Resolver, assumed: Term = t.TRUE) {
    this.circuit = circuit;
    this.split = outer?.split ?? new Set();
    this.outer = outer;
    this.probing = outer?.probing ?? false;
    this.assumed = assumed;
  }

  resolve(root: Term): Term {
    const stack: Frame[] = [];
    const open = new Map<Term, number>();
    for (let wanted: Term | undefined = root; ; ) {
      const depth = wanted && open.get(wanted);
      if (depth !== undefined) {
        const cycle = stack.splice(depth);
        for (const { term } of cycle) open.delete(term);
        this.breakCycle(cycle);
      }
      if (wanted && !this.known(wanted)) {
        open.set(wanted, stack.length);
        stack.push(this.frameFor(wanted));
      }
      const frame = stack.at(-1);
      if (!frame) return this.known(root);
      wanted = this.nextNeed(frame);
      if (wanted) continue;
      this.resolved.set(frame.term, this.combine(frame));
      open.delete(frame.term);
      stack.pop();
      if (this.resolved.size % 4096 === 0) this.circuit.deadline.check();
    }
  }

  private known(term: Term): Term {
    return (this.resolved.get(term) ?? this.outer?.known(term)) as Term;
  }

  /** The value of a resolved condition, if it is a constant or the case decides it. */
  private truthOf(condition: Term): boolean | undefined {
    if (condition.op === 'const') return condition === t.TRUE;
    if (this.assumed === t.TRUE) return undefined;
    return [true, false].find((truth) => isTautology(t.implies(this.assumed, truth ? condition : t.not(condition))));
  }

  private frameFor(term: Term): Frame {
    const signal = term.op === 'extract' ? term.args[0] : term;
    const wire = signal.op === 'var' ? this.circuit.wireOf(signal) : undefined;
    if (!wire) return { term, needs: term.args, done: 0 };
    if (isArray(term)) return { term, needs: [wire.parts[0].term], done: 0, signal };
    const whole = !this.split.has(signal);
    if (!whole && term.width > 1) {
      return {
        term,
        needs: Array.from({ length: term.width }, (_, i) => t.bit(signal, term.low + i)),
        done: 0,
        signal,
      };
    }
    const needs = partsUnder(wire, term).map((part) => {
      const low = Math.max(term.low, part.low);
      const end = Math.min(term.low + term.width, part.low + part.term.width);
      return whole ? bitsAt(part.term, low - part.low, end - low) : bitOf(part.term, low - part.low);
    });
    return { term, needs, done: 0, signal, whole };
  }

  /** An operand that another one has made irrelevant is never read, and so closes no loop. */
  private nextNeed(frame: Frame): Term | undefined {
    const { term, needs, done } = frame;
    if (term.op === 'ite' && done === 1 && needs.length === 3) {
      const truth = this.truthOf(this.known(needs[0]));
      if (truth !== undefined) Object.assign(frame, { needs: [needs[truth ? 1 : 2]], done: 0 });
    } else if (isGate(term) && done < 2 && needs.length === 2) {
      const decides = (need: Term): boolean =>
        !!this.known(need) && this.truthOf(this.known(need)) === (term.op === 'or');
      if (needs.some(decides)) Object.assign(frame, { needs: [t.bool(term.op === 'or')], done: 0 });
    }
    return frame.needs[frame.done++];
  }

  private combine({ term, needs, signal }: Frame): Term {
    const values = needs.map((need) => this.known(need));
    if (signal) return joinUp(values);
    if (values.length < term.args.length) return values[0];
    return values.every((value, i) => value === needs[i]) ? term : t.rebuild(term, values);
  }

  private breakCycle(cycle: Frame[]): void {
    if (this.splitCases(cycle)) return;
    if (cycle.some(({ whole }) => whole)) {
      for (const { signal } of cycle) if (signal) this.split.add(signal);
    } else if (this.probing || !this.resolveSideInputs(cycle)) throw this.loop(cycle);
  }

  /** If the conditions under which each link of the cycle conducts exclude each other, resolves it case by case. */
  private splitCases(cycle: Frame[]): boolean {
    const conditions = cycle.flatMap(({ term, needs, done }) => {
      const side = needs.length === term.args.length && this.known(needs[term.op === 'ite' ? 0 : 2 - done] ?? term);
      if (!side || !(isGate(term) || (term.op === 'ite' && done > 1))) return [];
      return [term.op === 'or' || done === 3 ? t.not(side) : side];
    });
    const clash = (a: Term, b: Term): boolean => isTautology(t.not(t.all([this.assumed, a, b])));
    const open = [...new Set(conditions)].filter((condition) => this.truthOf(condition) === undefined).slice(0, 32);
    const select =
      open.find((a) => open.some((b) => clash(a, b))) ?? (clash(t.all(open), t.TRUE) ? open[0] : undefined);
    if (!select || this.outermost().cases++ > MOST_CASES) return false;
    const [{ term }] = cycle;
    const [yes, no] = [select, t.not(select)].map((each) =>
      new Resolver(this.circuit, this, t.and(this.assumed, each)).resolve(term),
    );
    this.resolved.set(term, t.ite(select, yes, no));
    if (!this.outer) this.cases = 0;
    return true;
  }

  private outermost(): Resolver {
    return this.outer?.outermost() ?? this;
  }

  /** A gate on the cycle may be shut by an operand that has not been looked at yet. Gives whether any was new. */
  private resolveSideInputs(cycle: Frame[]): boolean {
    const sides = cycle.flatMap(({ term, needs, done }) =>
      isGate(term) && done === 1 && needs.length === 2 ? [needs[1]] : [],
    );
    return sides.filter((side) => !this.known(side) && this.resolveAcyclic(side)).length > 0;
  }

  private resolveAcyclic(term: Term): boolean {
    const probe = new Resolver(this.circuit, this, this.assumed);
    probe.probing = true;
    try {
      this.resolved.set(term, probe.resolve(term));
      return true;
    } catch (error) {
      if (error instanceof UserError) return false;
      throw error;
    }
  }

  private loop(cycle: Frame[]): UserError {
    const steps = cycle.toReversed().flatMap(({ signal, term }) => {
      const wire = signal && this.circuit.wireOf(signal);
      return wire?.name ? [{ name: wire.name, location: partsUnder(wire, term)[0].locate?.() }] : [];
    });
    const shown = steps.map(({ name, location }) => (location ? `${name} (${formatLocation(location)})` : name));
    const path = [...new Set(shown)];
    const rest = path.length > 12 ? [`${path.length - 12} more`] : [];
    return inputError(
      `combinational loop: ${[...path.slice(0, 12), ...rest, steps[0]?.name].join(' -> ')}`,
      steps.find(({ location }) => location)?.location,
      'Break the loop with a register. In a combinational block, assign a variable on every path before reading it.',
    );
  }
}

const isGate = ({ op, width }: Term): boolean => width === 1 && (op === 'and' || op === 'or');

function partsUnder({ parts }: Wire, { low, width }: Term): Part[] {
  return parts.slice(firstReaching(parts, low), firstReaching(parts, low + width - 1) + 1);
}
