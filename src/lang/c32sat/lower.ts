// C32SAT's semantics: each expression is a value and one bit that says whether it is undefined. They are not C's, and
// no C program is read by them: here a defined operand on either side settles && and ||, nothing is promoted, >> of a
// negative value is undefined, and << of one is not.
import { inputError } from '../../base/diagnostic.ts';
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';
import type { Node } from './parse.ts';
import { isConnective } from './print.ts';

export interface Semantics {
  bits: number;
  /** Whether a result that does not fit wraps around. Otherwise it is undefined. */
  allowOverflow: boolean;
}

export interface Meaning {
  /** Of no account where `isUndefined` holds. */
  value: Term;
  isUndefined: Term;
}

/** A result of one bit is a truth value. */
type Strict = (a: Term, b: Term) => { value: Term; fault?: Term; overflow?: Term };

const total =
  (operator: (a: Term, b: Term) => Term): Strict =>
  (a, b) => ({ value: operator(a, b) });

/** `spare` is how many more bits the exact result may need. */
function arithmetic(operator: (a: Term, b: Term) => Term, spare: (width: number) => number): Strict {
  return (a, b) => {
    const [value, wide] = [operator(a, b), a.width + spare(a.width)];
    return { value, overflow: t.ne(operator(t.sext(a, wide), t.sext(b, wide)), t.sext(value, wide)) };
  };
}

const isBadShift = (amount: Term): Term => t.ule(t.constant(amount.width, amount.width), amount);
const isLeast = (a: Term): Term => t.eq(a, t.constant(a.width, 1n << BigInt(a.width - 1)));

/** The operators whose result is undefined if any operand is. */
const STRICT: Record<string, Strict> = {
  '+': arithmetic(t.add, () => 1),
  '-': arithmetic(t.sub, () => 1),
  '*': arithmetic(t.mul, (width) => width),
  '/': (a, b) => ({ value: t.sdiv(a, b), fault: t.isZero(b), overflow: t.and(isLeast(a), t.isZero(t.not(b))) }),
  '%': (a, b) => ({ value: t.srem(a, b), fault: t.isZero(b) }),
  '<<': (a, b) => ({ value: t.shl(a, b), fault: isBadShift(b), overflow: t.ne(t.ashr(t.shl(a, b), b), a) }),
  '>>': (a, b) => ({ value: t.lshr(a, b), fault: t.or(isBadShift(b), t.signBit(a)) }),
  '&': total(t.and),
  '^': total(t.xor),
  '|': total(t.or),
  '==': total(t.eq),
  '!=': total(t.ne),
  '<': total(t.slt),
  '<=': total(t.sle),
  '>': total((a, b) => t.slt(b, a)),
  '>=': total((a, b) => t.sle(b, a)),
  '<=>': total((a, b) => t.eq(t.nonZero(a), t.nonZero(b))),
};

const negation = ({ value, isUndefined }: Meaning): Meaning => ({ value: t.isZero(value), isUndefined });

function conjunction(a: Meaning, b: Meaning): Meaning {
  const leavesOpen = ({ value, isUndefined }: Meaning): Term => t.or(isUndefined, t.nonZero(value));
  return {
    value: t.and(t.nonZero(a.value), t.nonZero(b.value)),
    isUndefined: t.all([t.or(a.isUndefined, b.isUndefined), leavesOpen(a), leavesOpen(b)]),
  };
}

function choice(condition: Meaning, a: Meaning, b: Meaning): Meaning {
  const holds = t.nonZero(condition.value);
  const matters = t.any([a.isUndefined, b.isUndefined, t.ne(a.value, b.value)]);
  return {
    value: t.ite(holds, a.value, b.value),
    isUndefined: t.ite(condition.isUndefined, matters, t.ite(holds, a.isUndefined, b.isUndefined)),
  };
}

function apply(operator: string, [a, b, c]: Meaning[], semantics: Semantics): Meaning {
  if (operator === '!') return negation(a);
  if (operator === '~') return { ...a, value: t.not(a.value) };
  if (operator === '?') return choice(a, b, c);
  if (operator === '&&') return conjunction(a, b);
  if (operator === '||') return negation(conjunction(negation(a), negation(b)));
  if (operator === '=>') return negation(conjunction(a, negation(b)));
  if (!b) return apply('-', [{ value: t.zero(semantics.bits), isUndefined: t.FALSE }, a], semantics);
  const { value, fault = t.FALSE, overflow = t.FALSE } = STRICT[operator](a.value, b.value);
  const causes = [a.isUndefined, b.isUndefined, fault, semantics.allowOverflow ? t.FALSE : overflow];
  return { value, isUndefined: t.any(causes) };
}

function literal({ text, location }: Node, bits: number): Term {
  const most = (1n << BigInt(bits - 1)) - 1n;
  if (BigInt(text) <= most) return t.constant(bits, BigInt(text));
  throw inputError(`${text} does not fit in ${bits} signed bits`, location, `Write the least value as (-${most}-1).`);
}

/** In the order of their first use. One that is only ever tested for zero has a single bit. */
function variablesOf(nodes: readonly Node[], bits: number): Map<string, Term> {
  const numeric = new Set<string>();
  for (const node of nodes) {
    if (node.text === '!' || isConnective(node)) continue;
    for (const operand of node.operands.slice(node.text === '?' ? 1 : 0)) numeric.add(operand.text);
  }
  const names = nodes.filter(({ kind }) => kind === 'variable').map(({ text }) => text);
  return new Map(names.map((name) => [name, t.variable(name, numeric.has(name) ? bits : 1)]));
}

export function lowerC32sat(nodes: readonly Node[], semantics: Semantics): Meaning & { variables: Term[] } {
  const variables = variablesOf(nodes, semantics.bits);
  const stack: Meaning[] = [];
  for (const node of nodes) {
    const { value, isUndefined } =
      node.kind === 'operator'
        ? apply(node.text, stack.splice(-node.operands.length), semantics)
        : { value: variables.get(node.text) ?? literal(node, semantics.bits), isUndefined: t.FALSE };
    stack.push({ value: t.resize(value, semantics.bits), isUndefined });
  }
  return { ...stack[0], variables: [...variables.values()] };
}
