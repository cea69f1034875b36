// Every term passes through here as it is built: constants fold, commutative arguments are ordered, and then the
// first rule that matches replaces it.
import { apply } from './evaluate.ts';
import { allRules } from './rules/index.ts';
import { intern, type Op, type Shape, type Term } from './term.ts';

export interface Rule {
  name: string;
  ops: readonly Op[];
  /**
   * An equal term, or undefined where the rule does not match. `a`, `b` and `c` are the first arguments of `shape`, as
   * far as it has them. A constant argument of a commutative operator is last.
   */
  apply(shape: Shape, a: Term, b: Term, c: Term): Term | undefined;
}

const NO_ARGS: readonly Term[] = [];
const NO_RULES: readonly Rule[] = [];

/** Rules build terms, which run rules. Past this depth terms stay as they are, so term depth never fills the stack. */
const DEEPEST = 200;
let depth = 0;
let rulesByOp: Map<Op, Rule[]> | undefined;

function rulesFor(op: Op): readonly Rule[] {
  if (!rulesByOp) {
    rulesByOp = new Map();
    for (const rule of allRules()) {
      for (const each of rule.ops) rulesByOp.set(each, [...(rulesByOp.get(each) ?? []), rule]);
    }
  }
  return rulesByOp.get(op) ?? NO_RULES;
}

/** Precondition: `value` is unsigned and fits. */
export function internConstant(width: number, value: bigint): Term {
  return intern({ op: 'const', width, indexWidth: 0, args: NO_ARGS, low: 0 }, value);
}

/** Precondition: the sorts agree, and `op` is neither `const` nor `var`. */
export function rewrite(op: Op, width: number, indexWidth: number, given: readonly Term[], low: number = 0): Term {
  const args = given.length === 2 && isCommutative(op) && outOfOrder(given[0], given[1]) ? [given[1], given[0]] : given;
  const shape: Shape = { op, width, indexWidth, args, low };
  const a = args[0];
  const b = args.length > 1 ? args[1] : a;
  const c = args.length > 2 ? args[2] : a;
  if (a.op === 'const') {
    if (op === 'ite') return a.value ? b : c;
    if (b.op === 'const' && op !== 'fill') return internConstant(width, apply(shape, [a.value, b.value]) as bigint);
  }
  if (depth >= DEEPEST) return intern(shape);
  depth++;
  try {
    const rules = rulesFor(op);
    for (let i = 0; i < rules.length; i++) {
      const result = rules[i].apply(shape, a, b, c);
      if (result) return result;
    }
    return intern(shape);
  } finally {
    depth--;
  }
}

function isCommutative(op: Op): boolean {
  return op === 'and' || op === 'or' || op === 'eq' || op === 'add' || op === 'xor' || op === 'mul';
}

function outOfOrder(a: Term, b: Term): boolean {
  return a.op === 'const' || (b.op !== 'const' && a.id > b.id);
}
