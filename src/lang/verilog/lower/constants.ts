// Reads the constants that slang prints, such as `-3`, `8'hff`, `4'b1x0z` and `'{1,2}`. An X or Z becomes a free value.
import * as t from '../../../term/build.ts';
import type { Term } from '../../../term/term.ts';
import { mask } from '../../../term/value.ts';
import { bitsAt, joinUp, type Netlist } from '../netlist/netlist.ts';
import type { Type } from '../slang/types.ts';

/** Three disjoint masks: the bits that are 1, X and Z. */
export interface FourState {
  ones: bigint;
  x: bigint;
  z: bigint;
}

const PREFIXES: Record<string, string> = { b: '0b', o: '0o', d: '', h: '0x' };

export function readInteger(text: string): FourState | undefined {
  const [, minus, base = 'd', digits] = /^(-)?(?:\d+'s?([bodh]))?([\da-fxz]+)$/.exec(text) ?? [];
  if (!digits || (base === 'd' && !/^\d+$/.test(digits))) return undefined;
  if (!/[xz]/.test(digits)) return { ones: (minus ? -1n : 1n) * BigInt(PREFIXES[base] + digits), x: 0n, z: 0n };
  const where = (digit: string): bigint => BigInt(`0b${[...digits].map((each) => +(each === digit)).join('')}`);
  return { ones: where('1'), x: where('x'), z: where('z') };
}

/** The characters of a string constant, or of the integer that a string literal is. */
export function constantText(constant: string): string {
  const hex = readInteger(constant)?.ones.toString(16);
  if (hex === undefined) return constant.replace(/^"|"$/g, '');
  return Buffer.from(hex.length % 2 ? `0${hex}` : hex, 'hex').toString();
}

/** Whether a constant, integer or real, counts as true in an `if` or an assertion. */
export function isTrue(constant: string): boolean {
  const bits = readInteger(constant);
  return bits ? bits.ones !== 0n : Number(constant) !== 0;
}

/** Nothing if the constant is not made of integers, as a real or an unpacked union is not. */
export function constantTerm(text: string, type: Type, netlist: Netlist): Term | undefined {
  if (type.kind === 'other') return undefined;
  if (!text.startsWith("'{")) {
    const bits = readInteger(text);
    return bits && fourStateTerm(bits, type.width, netlist);
  }
  const parts = splitPattern(text).map((element, i) => {
    const inner = type.kind === 'array' ? type.element : type.kind === 'struct' ? type.members[i]?.type : undefined;
    return inner && constantTerm(element, inner, netlist);
  });
  const whole = parts.every((part) => part !== undefined) ? t.concatAll(parts) : undefined;
  return whole?.width === type.width ? whole : undefined;
}

function splitPattern(text: string): string[] {
  const elements: string[] = [];
  let [depth, start] = [0, 2];
  for (const { 0: mark, index } of text.matchAll(/[{},]/g)) {
    depth += mark === '{' ? 1 : mark === '}' ? -1 : 0;
    if (depth > 1 || (depth === 1 && mark !== ',')) continue;
    elements.push(text.slice(start, index));
    start = index + 1;
  }
  return elements;
}

export function fourStateTerm({ ones, x, z }: FourState, width: number, netlist: Netlist): Term {
  const known = t.constant(width, ones);
  if ((x | z) === 0n) return known;
  const kindAt = (i: bigint): string => ((x >> i) & 1n ? 'x' : (z >> i) & 1n ? 'z' : '0');
  const kinds = Array.from({ length: width }, (_, i) => kindAt(BigInt(i))).join('');
  return joinUp(
    [...kinds.matchAll(/x+|z+|0+/g)].map(({ 0: run, index }) =>
      run[0] === '0' ? bitsAt(known, index, run.length) : netlist.unknown(run.length, run[0] === 'x' ? 'x' : 'z'),
    ),
  );
}

/** The bits of a term that come straight from an X or a Z, and the term with zeros in their place. */
export function separateUnknowns(term: Term, netlist: Netlist): { x: bigint; z: bigint; rest: Term } {
  const found = { x: 0n, z: 0n };
  const stack: [Term, bigint][] = [[term, 0n]];
  for (let entry = stack.pop(); entry; entry = stack.pop()) {
    const [part, low] = entry;
    const [first, second] = part.args;
    if (part.op === 'concat') stack.push([second, low], [first, low + BigInt(second.width)]);
    if (part.op === 'zext') stack.push([first, low]);
    const kind = netlist.free.get(part.op === 'extract' || part.op === 'sext' ? first : part);
    if (kind === 'x' || kind === 'z') found[kind] |= mask(part.width) << low;
  }
  const unknown = found.x | found.z;
  return { ...found, rest: unknown ? t.and(term, t.constant(term.width, ~unknown)) : term };
}
