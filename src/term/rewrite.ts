// Every term passes through here as it is built: constants fold, commutative arguments are ordered, and then the
// first rule that matches replaces it.
import { apply } from './evaluate.ts';
import { allRules } from './rules/index.ts';
import { intern, type Op, type Shape, type Term } from './term.ts';

export interface Rule {
  name: string;
  ops: readonly Op[];
  /** An equal term, or undefined where the rule does not match. A constant argument of a commutative operator is last. */
  apply(shape: Shape): Term | undefined;
}

const commutative = new Set<Op>(['and', 'or', 'xor', 'add', 'mul', 'eq']);
const NO_ARGS: readonly Term[] = [];

/** Rules build terms, which run rules. Past this depth terms stay as they are, so term depth never fills the stack. */
const DEEPEST = 64;
let depth = 0;
let rulesByOp: Map<Op, Rule[]> | undefined;

function rulesFor(op: Op): readonly Rule[] {
  if (!rulesByOp) {
    rulesByOp = new Map();
    for (const rule of allRules()) {
      for (const each of rule.ops) rulesByOp.set(each, [...(rulesByOp.get(each) ?? []), rule]);
    }
  }
  return rulesByOp.get(op) ?? [];
}

/** Precondition: `value` is unsigned and fits. */
export function internConstant(width: number, value: bigint): Term {
  return intern({ op: 'const', width, indexWidth: 0, args: NO_ARGS, low: 0 }, value);
}

/** Precondition: the sorts agree, and `op` is neither `const` nor `var`. */
export function rewrite(op: Op, width: number, indexWidth: number, given: readonly Term[], low: number = 0): Term {
  const args =
    given.length === 2 && outOfOrder(given[0], given[1]) && commutative.has(op) ? [given[1], given[0]] : given;
  const shape: Shape = { op, width, indexWidth, args, low };
  if (indexWidth === 0 && args.every((arg) => arg.op === 'const')) {
    return internConstant(
      width,
      apply(
        shape,
        args.map((arg) => arg.value),
      ) as bigint,
    );
  }
  if (depth >= DEEPEST) return intern(shape);
  depth++;
  try {
    for (const rule of rulesFor(op)) {
      const result = rule.apply(shape);
      if (result) return result;
    }
    return intern(shape);
  } finally {
    depth--;
  }
}

function outOfOrder(a: Term, b: Term): boolean {
  return a.op === 'const' || (b.op !== 'const' && a.id > b.id);
}
