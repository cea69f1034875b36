// The design between lowering and assembly: terms over placeholders, and what each placeholder stands for. Processes can
// so be lowered in any order, and before it is known whether a step is a clock cycle or a global tick.
import type { Location } from '../../../base/location.ts';
import type { Constraint, Goal, Signal, State } from '../../../model/system.ts';
import type { Directive } from '../../../temporal/directive.ts';
import * as t from '../../../term/build.ts';
import type { Sort, Term } from '../../../term/term.ts';

/** The rising edge of a one-bit term. A falling edge is the rising one of its negation. */
export type Clock = Term;

/** Ticks in every step. */
export const GLOBAL_STEP: Clock = t.variable('$global_clock', 1);
/** Stands for the design's one clock, or the global step if it has none or several. */
export const DEFAULT_CLOCK: Clock = t.variable('$default_clock', 1);

/** Finds a place in the source. That may take a search of the text, so it is done only for a message. */
export type Locate = () => Location | undefined;

/** Bits `low` and up of a signal. */
export interface Part {
  low: number;
  term: Term;
  /** Where they are driven. */
  locate?: Locate;
}

export type Definition =
  /** Logic. The parts are asked for when first needed, and must cover every bit in order. */
  | { kind: 'wire'; name?: string; parts: () => Part[] }
  | { kind: 'register'; register: Register }
  | { kind: 'latch'; latch: Latch }
  /** True where the clock ticks and `term` was true just before. */
  | { kind: 'edge'; clock: Clock; term: Term }
  /** The value of `term` just before the clocks of this step tick. */
  | { kind: 'sampled'; term: Term };

export interface Write {
  when: Term;
  value: Term;
  /** For a memory, the word, and the lowest of its bits that the value replaces. */
  word?: { index: Term; low: number };
}

export interface ClockedWrite extends Write {
  clock: Clock;
  /** Writes from different processes to the same bits race. */
  process?: object;
}

export interface Storage extends Pick<State, 'variable' | 'init' | 'role'> {
  /** Whether a simulator would start it as X, for want of `init`. */
  startsUnknown?: boolean;
}

export interface Register extends Storage {
  /** In order: the last one wins. */
  writes: ClockedWrite[];
  /** Its value once asynchronous resets have acted, if it has any. */
  visible?: Term;
}

export interface Latch extends Storage {
  open: Term;
  value: Term;
}

export class Netlist {
  readonly definitions = new Map<Term, Definition>();
  /** The variables that are free in every step. Those that stand for X or Z say so. */
  readonly free = new Map<Term, 'input' | 'x' | 'z'>();
  /** Every clock that something uses, with the tops in which it does. */
  readonly clocks = new Map<Clock, Set<string>>();
  goals: (Goal | { kind: 'directive'; directive: Directive })[] = [];
  readonly constraints: Constraint[] = [];
  readonly signals: Signal[] = [];
  /** Operands that must never be X, each with the error to throw if it may be. */
  readonly twoValued: { term: Term; refusal: () => Error }[] = [];
  /** Whether one top reads or drives a signal of another. */
  topsInteract = false;
  private readonly names = new Set<string>();
  private count = 0;
  private first?: Term;

  /** A variable of the finished system, with a name that no other has. */
  variable(name: string, { width, indexWidth }: Sort): Term {
    const unique = this.names.has(name) ? `${name}$${this.count++}` : name;
    this.names.add(unique);
    return t.variable(unique, width, indexWidth);
  }

  freeValue(name: string, width: number, kind: 'input' | 'x' | 'z'): Term {
    const variable = this.variable(name, vector(width));
    this.free.set(variable, kind);
    return variable;
  }

  unknown(width: number, kind: 'x' | 'z' = 'x'): Term {
    return this.freeValue(`$${kind}`, width, kind);
  }

  define({ width, indexWidth }: Sort, definition: Definition): Term {
    const placeholder = t.variable(`$placeholder.${this.count++}`, width, indexWidth);
    this.definitions.set(placeholder, definition);
    return placeholder;
  }

  /** A placeholder for a term that can be built only when every process has been lowered. */
  later(sort: Sort, build: () => Term): Term {
    let parts: Part[] | undefined;
    const once = (): Part[] => {
      parts ??= [{ low: 0, term: build() }];
      return parts;
    };
    return this.define(sort, { kind: 'wire', parts: once });
  }

  register(register: Register): Term {
    return this.define(register.variable, { kind: 'register', register });
  }

  /** A value that is chosen freely in the first step, and never changes. */
  frozen(name: string, sort: Sort, rest: Omit<Storage, 'variable'>): Term {
    return this.register({ variable: this.variable(name, sort), writes: [], ...rest });
  }

  atEdge(clock: Clock, term: Term): Term {
    return term === t.FALSE ? term : this.define(term, { kind: 'edge', clock, term });
  }

  sampled(term: Term): Term {
    return term.op === 'const' ? term : this.define(term, { kind: 'sampled', term });
  }

  /** True in the first step only. */
  firstStep(): Term {
    this.first ??= this.register({
      variable: this.variable('$initstate', t.TRUE),
      init: t.TRUE,
      writes: [{ clock: GLOBAL_STEP, when: t.TRUE, value: t.FALSE }],
      role: 'helper',
    });
    return this.first;
  }
}

export const vector = (width: number): Sort => ({ width, indexWidth: 0 });

/** Joins terms that are given from the least significant up. */
export const joinUp = (terms: Term[]): Term => t.concatAll(terms.toReversed());

export const bitsAt = (term: Term, low: number, width: number): Term => t.extract(term, low + width - 1, low);

/** The index of the first of some sorted, disjoint parts that reaches above bit `low`. */
export function firstReaching(parts: readonly Part[], low: number): number {
  let [from, to] = [0, parts.length];
  while (from < to) {
    const middle = (from + to) >> 1;
    if (parts[middle].low + parts[middle].term.width <= low) from = middle + 1;
    else to = middle;
  }
  return from;
}

export function applyWrite(old: Term, { when, value, word }: Write): Term {
  if (when === t.FALSE) return old;
  if (!word) return t.ite(when, value, old);
  const whole = value.width === old.width ? value : replaceBits(t.select(old, word.index), word.low, value);
  return t.ite(when, t.store(old, word.index, whole), old);
}

function replaceBits(old: Term, low: number, value: Term): Term {
  const end = low + value.width;
  const below = low > 0 ? [bitsAt(old, 0, low)] : [];
  const above = end < old.width ? [bitsAt(old, end, old.width - end)] : [];
  return joinUp([...below, value, ...above]);
}
