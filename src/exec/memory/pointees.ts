// The objects that a pointer may name, each with the offset that the pointer has if it does. Taken on its own, the
// offset of a merged pointer mixes those of all its objects, and an access would seem to touch fields that it cannot.
import { objectOf, offsetOf } from '../../model/program/pointer.ts';
import { OBJECT_BITS } from '../../model/program.ts';
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';
import { factsOf } from '../facts.ts';
import { choose, plus, toWord, type Word } from '../word.ts';

/** Undefined if the pointer may name any object. */
export type Pointees = ReadonlyMap<number, Word> | undefined;

const known = new Map<Term, Pointees>();

/** How pointers were computed. Rewriting may have hidden that in the terms themselves. */
const derivations = new Map<Term, { base: Term; bytes: Word }>();

export function noteArithmetic(result: Word, base: Word, bytes: Word): void {
  if (typeof result === 'bigint' || typeof base === 'bigint' || result.id <= base.id || derivations.has(result)) return;
  derivations.set(result, { base, bytes });
}

/** If an expression of the program adds to a pointer: that pointer, and the bytes added. */
export function asArithmetic({ op, args }: Term): { base: Term; bytes: Term } | undefined {
  if (op !== 'concat' || args[0].op !== 'extract' || args[0].width !== OBJECT_BITS) return undefined;
  const [base] = args[0].args;
  if (base.width !== OBJECT_BITS + args[1].width || args[0] !== objectOf(base)) return undefined;
  const offset = offsetOf(base);
  const without = (sum: Term, depth: number): Term | undefined => {
    if (sum === offset) return t.zero(sum.width);
    if (depth === 0 || (sum.op !== 'add' && sum.op !== 'sub')) return undefined;
    const left = without(sum.args[0], depth - 1);
    if (left) return t.binary(sum.op, left, sum.args[1]);
    const right = sum.op === 'add' ? without(sum.args[1], depth - 1) : undefined;
    return right && t.add(sum.args[0], right);
  };
  const bytes = without(args[1], 6);
  return bytes && { base, bytes };
}

function partsOf(pointer: Term): readonly Term[] {
  const derivation = derivations.get(pointer);
  return derivation ? [derivation.base] : pointer.op === 'ite' ? pointer.args.slice(1) : [];
}

export function pointeesOf(root: Term): Pointees {
  const stack = [root];
  while (stack.length > 0) {
    const pointer = stack[stack.length - 1];
    const missing = known.has(pointer) ? [] : partsOf(pointer).filter((part) => !known.has(part));
    for (const part of missing) stack.push(part);
    if (missing.length > 0) continue;
    if (!known.has(pointer)) known.set(pointer, derive(pointer));
    stack.pop();
  }
  return known.get(root);
}

function derive(pointer: Term): Pointees {
  const bits = pointer.width - OBJECT_BITS;
  const [a, b] = partsOf(pointer).map((part) => known.get(part));
  const derivation = derivations.get(pointer);
  if (derivation) return a && new Map([...a].map(([object, offset]) => [object, plus(offset, derivation.bytes, bits)]));
  if (pointer.op !== 'ite') {
    const objects = factsOf(objectOf(pointer)).values;
    return objects && new Map(objects.map((object) => [Number(object), toWord(offsetOf(pointer))]));
  }
  if (!a || !b) return undefined;
  const merged = new Map(b);
  for (const [object, offset] of a) merged.set(object, choose(pointer.args[0], offset, b.get(object) ?? offset, bits));
  return merged;
}
