// What each operator means. Constant folding and the concrete interpreters both use it; no rewrite rule takes part.
import type { Shape, Term } from './term.ts';
import { ArrayValue, type Assignment, mask, sameValue, type Value, zeroValue } from './value.ts';

const { asIntN, asUintN } = BigInt;

/** Applies an operator, other than `const` and `var`, to the values of its arguments. */
export function apply(shape: Shape, values: readonly Value[]): Value {
  const { width, args } = shape;
  const a = values[0] as bigint;
  const b = values[1] as bigint;
  switch (shape.op) {
    case 'not':
      return asUintN(width, ~a);
    case 'and':
      return a & b;
    case 'or':
      return a | b;
    case 'xor':
      return a ^ b;
    case 'add':
      return asUintN(width, a + b);
    case 'sub':
      return asUintN(width, a - b);
    case 'mul':
      return asUintN(width, a * b);
    case 'udiv':
      return b === 0n ? mask(width) : a / b;
    case 'urem':
      return b === 0n ? a : a % b;
    case 'sdiv':
      if (b === 0n) return asIntN(width, a) < 0n ? 1n : mask(width);
      return asUintN(width, asIntN(width, a) / asIntN(width, b));
    case 'srem':
      return b === 0n ? a : asUintN(width, asIntN(width, a) % asIntN(width, b));
    case 'shl':
      return b >= width ? 0n : asUintN(width, a << b);
    case 'lshr':
      return b >= width ? 0n : a >> b;
    case 'ashr':
      return asUintN(width, asIntN(width, a) >> (b >= width ? BigInt(width) : b));
    case 'eq':
      return sameValue(values[0], values[1]) ? 1n : 0n;
    case 'ult':
      return a < b ? 1n : 0n;
    case 'slt':
      return asIntN(args[0].width, a) < asIntN(args[0].width, b) ? 1n : 0n;
    case 'concat':
      return (a << BigInt(args[1].width)) | b;
    case 'extract':
      return asUintN(width, a >> BigInt(shape.low));
    case 'zext':
      return a;
    case 'sext':
      return asUintN(width, asIntN(args[0].width, a));
    case 'ite':
      return a ? values[1] : values[2];
    case 'select':
      return (values[0] as ArrayValue).read(b);
    case 'store':
      return (values[0] as ArrayValue).write(b, values[2] as bigint);
    case 'fill':
      return new ArrayValue(shape.indexWidth, a);
    case 'copy':
      return (values[0] as ArrayValue).copy(b, values[2] as ArrayValue, values[3] as bigint, values[4] as bigint);
    case 'const':
    case 'var':
      throw new Error(`${shape.op} is not an operator`);
  }
}

export type Evaluator = (term: Term) => Value;

/** Evaluates terms, each at most once. It visits only the chosen side of an `ite`. */
export function evaluator(valueOfVariable: (variable: Term) => Value): Evaluator {
  const known = new Map<Term, Value>();
  const lookUp = (term: Term): Value | undefined => (term.op === 'const' ? term.value : known.get(term));
  return (root) => {
    const stack = [root];
    while (stack.length > 0) {
      const term = stack[stack.length - 1];
      if (lookUp(term) !== undefined) stack.pop();
      else if (term.op === 'var') known.set(term, valueOfVariable(term));
      else if (term.op === 'ite') {
        const condition = lookUp(term.args[0]);
        const needed = term.args[condition === undefined ? 0 : condition ? 1 : 2];
        const value = lookUp(needed);
        if (value === undefined) stack.push(needed);
        else known.set(term, value);
      } else {
        const depth = stack.length;
        const values = term.args.map(lookUp);
        for (let i = 0; i < values.length; i++) if (values[i] === undefined) stack.push(term.args[i]);
        if (stack.length === depth) known.set(term, apply(term, values as Value[]));
      }
    }
    return lookUp(root) as Value;
  };
}

export function evaluatorOver(assignment: Assignment): Evaluator {
  return evaluator((variable) => assignment.get(variable.name) ?? zeroValue(variable));
}
