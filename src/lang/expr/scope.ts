// What an expression is read against: its names, its functions and its rules of width.
import type { SourceType } from '../../model/source-type.ts';
import type { Signal } from '../../model/system.ts';
import type { Term } from '../../term/term.ts';
import type { Expr } from './syntax.ts';

/** Bits, and how to read them. The fields and elements of a `type` lie from the lowest bit up. */
export interface Typed extends Pick<Signal, 'range' | 'words'> {
  /** An array for a memory. */
  term: Term;
  signed: boolean;
  type?: SourceType;
}

export interface Scope {
  /** Asked for the longest path first: `a.b[2].c`, then `a.b[2]`, `a.b` and `a`. */
  resolve(path: string): Typed | undefined;
  /** What to suggest for an unknown name. */
  names(): Iterable<string>;
  /** With this, C's promotions apply. Without it, Verilog's rules do: an operator is as wide as its context. */
  c?: { intBits: number; longBits: number };
  functions?: Record<string, (call: Call) => Typed>;
  /** A new free value, for a read outside a vector or a memory. Without it such a read gives zero. */
  free?(width: number): Term;
}

export interface Call {
  args: Expr[];
  /** Refuses the call unless it has from `least` to `most` arguments. */
  arity(least: number, most?: number): void;
  /** The value of an argument, perhaps in another scope, as `old(x)` needs. */
  value(index: number, scope?: Scope): Typed;
  constant(index: number): number;
}
