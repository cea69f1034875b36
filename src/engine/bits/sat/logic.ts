// The clauses of a circuit, kept by the gate that they define. A literal here is twice a variable, plus one if negated.
import type { Aig, Literal } from '../../../solver/aig/aig.ts';
import { Cnf } from '../../../solver/cnf/cnf.ts';

/** Lists of numbers, end to end: list `i` is `items[starts[i]]` up to `items[starts[i + 1]]`. */
export interface Lists {
  starts: Int32Array;
  items: Int32Array;
}

export interface Logic {
  /** Variables are below this, and a gate's is above those of its fanins. Variable 0 is not used. */
  variables: number;
  /** By variable. Empty for an input or a latch. */
  fanins: Lists;
  /** By literal: the sets of fanin literals that each make it true, each set led by its size. They are the clauses. */
  implicants: Lists;
  /** The literal for one of the graph's, or 0 if no root reads it. */
  literalOf(literal: Literal): number;
}

const fromDimacs = (literal: number): number => (literal < 0 ? 1 - 2 * literal : 2 * literal);

export function logicOf(aig: Aig, roots: readonly Literal[]): Logic {
  const fanins: number[][] = [[]];
  const implicants: number[][] = [[], []];
  const clause: number[] = [];
  const cnf = new Cnf(aig, {
    newVariable(): number {
      implicants.push([], []);
      return fanins.push([]) - 1;
    },
    add(literal: number): void {
      if (literal !== 0) return void clause.push(fromDimacs(literal));
      const output = clause.reduce((a, b) => Math.max(a, b));
      implicants[output].push(clause.length - 1);
      for (const other of clause) {
        if (other === output) continue;
        implicants[output].push(other ^ 1);
        if (!fanins[output >> 1].includes(other >> 1)) fanins[output >> 1].push(other >> 1);
      }
      clause.length = 0;
    },
  });
  cnf.literals(roots);
  return {
    variables: fanins.length,
    fanins: listsOf(fanins),
    implicants: listsOf(implicants),
    literalOf: (literal) => fromDimacs(cnf.existing(literal)),
  };
}

function listsOf(lists: readonly number[][]): Lists {
  const starts = new Int32Array(lists.length + 1);
  for (let i = 0; i < lists.length; i++) starts[i + 1] = starts[i] + lists[i].length;
  const items = new Int32Array(starts[lists.length]);
  for (let i = 0, at = 0; i < lists.length; i++) for (const item of lists[i]) items[at++] = item;
  return { starts, items };
}
