// Replaces placeholders by the logic that drives them, and finds combinational loops on the way.
//
// A vector may feed itself through different bits, as a carry chain does. That is a cycle among words but not among
// bits. So the signals on a cycle are split and tried again bit by bit, and all other logic stays at word level.
import type { Deadline } from '../../../base/deadline.ts';
import { inputError, type UserError } from '../../../base/diagnostic.ts';
import { formatLocation } from '../../../base/location.ts';
import * as t from '../../../term/build.ts';
import { isArray, type Term } from '../../../term/term.ts';
import { bitsAt, firstReaching, joinUp, type Part } from './netlist.ts';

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

export class Resolver {
  private readonly resolved = new Map<Term, Term>();
  private readonly split = new Set<Term>();
  private readonly bits = new Map<Term, Term[]>();
  private readonly wireOf: (variable: Term) => Wire | undefined;
  private readonly deadline: Deadline;

  /** `wireOf` gives nothing for a variable that is no placeholder. It is asked often, so it should remember. */
  constructor(wireOf: (variable: Term) => Wire | undefined, deadline: Deadline) {
    this.wireOf = wireOf;
    this.deadline = deadline;
  }

  resolve(root: Term): Term {
    const stack: Frame[] = [];
    const open = new Map<Term, number>();
    for (let wanted: Term | undefined = root; ; ) {
      if (wanted && !this.resolved.has(wanted)) {
        const depth = open.get(wanted);
        if (depth !== undefined) {
          const cycle = stack.splice(depth);
          for (const { term } of cycle) open.delete(term);
          this.breakCycle(cycle);
        }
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
      if (this.resolved.size % 4096 === 0) this.deadline.check();
    }
  }

  private known(term: Term): Term {
    return this.resolved.get(term) as Term;
  }

  private frameFor(term: Term): Frame {
    const signal = term.op === 'extract' ? term.args[0] : term;
    const wire = signal.op === 'var' ? this.wireOf(signal) : undefined;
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
      return whole ? bitsAt(part.term, low - part.low, end - low) : this.bitOf(part.term, low - part.low);
    });
    return { term, needs, done: 0, signal, whole };
  }

  /** The side of an `ite` that a constant rules out is never read, and so closes no loop. */
  private nextNeed(frame: Frame): Term | undefined {
    if (frame.term.op === 'ite' && frame.done === 1 && frame.needs.length === 3) {
      const condition = this.known(frame.needs[0]);
      if (condition.op === 'const') frame.needs = [frame.needs[0], frame.needs[condition.value ? 1 : 2]];
    }
    return frame.needs[frame.done++];
  }

  private combine({ term, needs, signal }: Frame): Term {
    const values = needs.map((need) => this.known(need));
    if (signal) return joinUp(values);
    if (values.length < term.args.length) return values[1];
    return values.every((value, i) => value === needs[i]) ? term : t.rebuild(term, values);
  }

  private breakCycle(cycle: Frame[]): void {
    if (!cycle.some(({ whole }) => whole)) throw this.loop(cycle);
    for (const { signal } of cycle) if (signal) this.split.add(signal);
  }

  /** Bit `index` of a term, reading no more bits of its arguments than it depends on. */
  private bitOf(term: Term, index: number): Term {
    const known = this.bits.get(term) ?? [];
    this.bits.set(term, known);
    known[index] ??= this.narrow(term, index);
    return known[index];
  }

  private narrow(term: Term, index: number): Term {
    const [a, b, c] = term.args;
    switch (term.op) {
      case 'not':
        return t.not(this.bitOf(a, index));
      case 'and':
      case 'or':
      case 'xor':
        return t.binary(term.op, this.bitOf(a, index), this.bitOf(b, index));
      case 'ite':
        return t.ite(this.bitOf(a, 0), this.bitOf(b, index), this.bitOf(c, index));
      case 'concat':
        return index < b.width ? this.bitOf(b, index) : this.bitOf(a, index - b.width);
      case 'extract':
        return this.bitOf(a, term.low + index);
      case 'zext':
        return index < a.width ? this.bitOf(a, index) : t.FALSE;
      case 'sext':
        return this.bitOf(a, Math.min(index, a.width - 1));
      case 'add':
      case 'sub':
      case 'mul':
        return t.bit(t.binary(term.op, this.lowBits(a, index + 1), this.lowBits(b, index + 1)), index);
      default:
        return t.bit(term, index);
    }
  }

  private lowBits(term: Term, count: number): Term {
    return joinUp(Array.from({ length: count }, (_, i) => this.bitOf(term, i)));
  }

  private loop(cycle: Frame[]): UserError {
    const steps = cycle.toReversed().flatMap(({ signal, term }) => {
      const wire = signal && this.wireOf(signal);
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

function partsUnder({ parts }: Wire, { low, width }: Term): Part[] {
  return parts.slice(firstReaching(parts, low), firstReaching(parts, low + width - 1) + 1);
}
