// Casts between pointers and integers. An object gets an address, a variable, only when the program looks at one, and
// the solver learns that objects do not overlap only when a query still mentions their addresses.
import { objectOf, offsetOf, plainAddress } from '../../model/program/pointer.ts';
import type { ProgramWitness } from '../../model/program/witness.ts';
import { type Layout, OBJECT_BITS } from '../../model/program.ts';
import * as t from '../../term/build.ts';
import type { Evaluator } from '../../term/evaluate.ts';
import type { Term } from '../../term/term.ts';
import { postOrder } from '../../term/walk.ts';
import { decide } from '../facts.ts';
import { toTerm, toWord, type Word } from '../word.ts';
import type { ObjectInfo } from './memory.ts';
import { pointeesOf } from './pointees.ts';

export interface Placement {
  object: number;
  /** The bits of the address above those that alignment clears. */
  variable: Term;
  base: Term;
  /** The address just past the end belongs to the object too. */
  span: Term;
}

export class Addresses {
  readonly placements = new Map<number, Placement>();
  private readonly byVariable = new Map<Term, Placement>();
  private readonly casts: { integer: Term; object: Term }[] = [];
  private readonly bits: number;
  private readonly objects: readonly ObjectInfo[];

  constructor({ pointerBits }: Layout, objects: readonly ObjectInfo[]) {
    this.bits = pointerBits;
    this.objects = objects;
  }

  toInteger(word: Word): Word {
    const pointer = toTerm(word, OBJECT_BITS + this.bits);
    const object = objectOf(pointer);
    const listed = pointeesOf(pointer)?.keys();
    let base = t.zero(this.bits);
    for (const number of listed ?? this.objects.keys()) {
      if (number === 0 || !this.objects[number]) continue;
      base = t.ite(decide(t.eq(object, t.constant(OBJECT_BITS, number))), this.place(number).base, base);
    }
    return toWord(t.add(base, offsetOf(pointer)));
  }

  /** An integer can point only into an object whose address the program has seen. */
  toPointer(integer: Word): Word {
    if (typeof integer === 'bigint') return integer;
    let pointer = plainAddress(integer);
    for (const { object, base, span } of this.placements.values()) {
      const offset = t.sub(integer, base);
      const inside = decide(t.ule(offset, span));
      pointer = t.ite(inside, t.concat(t.constant(OBJECT_BITS, object), offset), pointer);
      if (inside === t.TRUE) break;
    }
    if (this.placements.size > 0) this.casts.push({ integer, object: objectOf(pointer) });
    return toWord(pointer);
  }

  /** The conditions on the addresses under `roots`, beyond those of `placed`. Adds to `placed` and `seen`. */
  axioms(roots: readonly Term[], placed: Set<Placement>, seen: Set<Term>): Term[] {
    if (this.placements.size === 0) return [];
    const axioms: Term[] = [];
    const end = ({ base, span }: Placement): Term => t.add(base, span);
    for (const term of postOrder(roots, seen)) {
      const one = this.byVariable.get(term);
      if (!one) continue;
      axioms.push(t.nonZero(one.variable), t.ule(one.base, t.not(one.span)));
      for (const other of placed) axioms.push(t.or(t.ult(end(one), other.base), t.ult(end(other), one.base)));
      placed.add(one);
    }
    return axioms;
  }

  /** Values for the addresses that no axiom has placed, clear of those that a model has placed. */
  complete(placed: ReadonlySet<Placement>, evaluate: Evaluator): Map<Term, bigint> {
    const number = (term: Term): bigint => evaluate(term) as bigint;
    const taken = [...placed].map(({ base, span }) => [number(base), number(base) + number(span)]);
    taken.sort(([a], [b]) => (a < b ? -1 : 1));
    const values = new Map<Term, bigint>();
    let next = 1n << BigInt(this.bits / 2);
    for (const placement of this.placements.values()) {
      if (placed.has(placement)) continue;
      const shift = BigInt(this.bits - placement.variable.width);
      const room = number(placement.span) + (2n << shift);
      for (const [from, to] of taken) if (next <= to && next + room >= from) next = to + 1n;
      values.set(placement.variable, BigInt.asUintN(placement.variable.width, (next >> shift) + 1n));
      next += room;
    }
    return values;
  }

  witness(evaluate: Evaluator): Pick<ProgramWitness, 'addresses' | 'casts'> {
    const number = (term: Term): bigint => evaluate(term) as bigint;
    const resolved = this.casts.filter(({ object }) => number(object) !== 0n);
    return {
      addresses: new Map([...this.placements].map(([object, { base }]) => [object, number(base)])),
      casts: new Map(resolved.map(({ integer, object }) => [number(integer), Number(number(object))])),
    };
  }

  private place(object: number): Placement {
    const known = this.placements.get(object);
    if (known) return known;
    const { size, align } = this.objects[object];
    const zeros = Math.min(this.bits - 1, Math.floor(Math.log2(Math.max(1, align))));
    const variable = t.fresh('address', this.bits - zeros);
    const base = zeros > 0 ? t.concat(variable, t.zero(zeros)) : variable;
    // The axioms hold on every path, so they must not rule out a size that the program can ask for.
    const largest = t.constant(this.bits, 1n << BigInt(this.bits - this.bits / 4));
    const bytes = toTerm(size, this.bits);
    const fits = typeof size === 'bigint' ? t.bool(size < 1n << BigInt(this.bits - 2)) : t.ule(size, largest);
    const placement = { object, variable, base, span: t.ite(fits, bytes, largest) };
    this.placements.set(object, placement);
    this.byVariable.set(variable, placement);
    return placement;
  }
}
