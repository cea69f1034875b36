// Small SAT questions about a few nodes. Only a window of the gates beneath them is encoded, and the nodes at its edge
// are free, which keeps the solver out of the multiplier that feeds an adder. What is impossible in the window is
// impossible in the circuit.
import type { Aig, Literal } from '../aig/aig.ts';
import type { MakeSat } from '../sat/cadical.ts';
import type { Answer } from '../solver.ts';

export interface Window {
  /** How many nodes to take, nearest first. */
  nodes: number;
  conflicts: number;
  /** Whether to leave this node free. */
  isEdge?(node: number): boolean;
  /** A literal that is proved equal to this node, to take in its place. */
  aliasOf?(node: number): Literal | undefined;
}

export interface Outcome {
  answer: Answer;
  /** After `sat`: the inputs in the window. Unless it held whole cones, they are only a guess. */
  inputs: Map<number, boolean>;
}

/** Can all the clauses, over literals of the graph, hold together? */
export function solveWindow(aig: Aig, makeSat: MakeSat, clauses: readonly Literal[][], window: Window): Outcome {
  const sat = makeSat({ lucky: false });
  const variables = new Map<number, number>();
  const encode = (literal: Literal): number => {
    if (!variables.has(literal >> 1)) variables.set(literal >> 1, sat.newVariable());
    return (variables.get(literal >> 1) as number) * (literal & 1 ? -1 : 1);
  };
  const add = (clause: Literal[]): void => sat.addClause(clause.map(encode));
  try {
    add([1]);
    for (const clause of clauses) add(clause);
    for (const node of variables.keys()) {
      if (variables.size > window.nodes) break;
      if (!aig.isGate(node) || window.isEdge?.(node)) continue;
      const alias = window.aliasOf?.(node);
      const [a, b] = [alias ?? aig.left[node], alias ?? aig.right[node]];
      add([node * 2 + 1, a]);
      add([node * 2 + 1, b]);
      add([node * 2, a ^ 1, b ^ 1]);
    }
    const answer = sat.solve([], { conflicts: window.conflicts });
    const inputs = answer === 'sat' ? [...variables].filter(([node]) => node > 0 && !aig.isGate(node)) : [];
    return { answer, inputs: new Map(inputs.map(([node, variable]) => [node, sat.value(variable)])) };
  } finally {
    sat.dispose();
  }
}

/** Clauses that say that two literals differ. */
export const differing = (a: Literal, b: Literal): Literal[][] => [
  [a, b],
  [a ^ 1, b ^ 1],
];
