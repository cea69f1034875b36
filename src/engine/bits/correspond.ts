// Finds registers that are constant, or always equal or opposite to one another. Start by taking all that start out
// alike to be equal. Assume that in one cycle, and ask whether it holds in the next; each state in which it does not
// splits some classes. What is left is inductive. After van Eijk, "Sequential Equivalence Checking without State Space
// Traversal", with the assumed equalities built into the gates, so that copies of one circuit become the same gates.
import type { Deadline } from '../../base/deadline.ts';
import { Aig, FALSE, type Literal } from '../../solver/aig/aig.ts';
import { type Circuit, copyGates, type Latch } from './circuit.ts';
import { Lanes } from './lanes.ts';
import { logicOf } from './sat/logic.ts';
import { ConeSolver } from './sat/solver.ts';

const CONFLICTS = 500;
const FIRST_RUNS = 4;
const FIRST_CYCLES = 48;
/** Fewer cycles for a large circuit: its gates times its cycles are at most this. */
const FIRST_GATES = 1_000_000;
/** A run from a state that split a class goes on until it has split nothing for so many cycles. */
const QUIET_CYCLES = 2;

/** A latch, negated if need be so that the members of a class are equal. The constant has no latch. */
interface Member {
  latch?: Latch;
  literal: Literal;
  next: Literal;
}

export interface Equality {
  latch: Latch;
  /** An earlier latch, or else the constant false. */
  other?: Latch;
  negated: boolean;
}

/** Looks among `candidates`, which are in the circuit's order. It finds nothing if the deadline comes first. */
export function equalLatches(circuit: Circuit, candidates: readonly Latch[], deadline: Deadline): Equality[] {
  const partition = new Partition(circuit, candidates);
  const cycles = Math.min(FIRST_CYCLES, FIRST_GATES / circuit.aig.size);
  for (let run = 1; run <= FIRST_RUNS && !deadline.expired(); run++) {
    partition.lanes.start(run);
    partition.simulate(cycles);
  }
  while (!partition.isInductive(deadline)) if (deadline.expired()) return [];
  return partition.classes.flatMap(([first, ...rest]) =>
    rest.map(({ latch, literal }) => ({
      latch: latch as Latch,
      other: first.latch,
      negated: ((literal ^ first.literal) & 1) === 1,
    })),
  );
}

class Partition {
  /** Each has at least two members, the earliest first. */
  classes: Member[][];
  readonly lanes: Lanes;
  private readonly circuit: Circuit;
  /** By node, the first member of its class. */
  private readonly leaders = new Map<number, Member>();
  private seed = FIRST_RUNS;

  constructor(circuit: Circuit, candidates: readonly Latch[]) {
    this.circuit = circuit;
    this.lanes = new Lanes(circuit);
    const members = candidates.map((latch) => {
      const sign = latch.init & 1;
      return { latch, literal: latch.literal ^ sign, next: latch.next ^ sign };
    });
    this.classes = [[{ literal: FALSE, next: FALSE }, ...members]];
    this.split(({ latch }) => (latch?.init ?? FALSE) >> 1);
  }

  simulate(quietCycles: number): void {
    const { lanes } = this;
    for (let quiet = 0; quiet < quietCycles && lanes.alive !== 0 && this.classes.length > 0; quiet++) {
      if (this.split(({ next }) => lanes.value(next) & lanes.alive)) quiet = 0;
      lanes.step();
    }
  }

  /** Splits classes unless it is. */
  isInductive(deadline: Deadline): boolean {
    const { circuit } = this;
    const pairs = this.classes.flatMap(([first, ...rest]) => rest.map((member) => [first, member]));
    const replacements = new Map(pairs.map(([first, { literal }]) => [literal >> 1, first.literal ^ (literal & 1)]));
    const aig = new Aig();
    const image = copyGates(circuit.aig, aig, (node, earlier) =>
      replacements.has(node) ? earlier(replacements.get(node) as Literal) : aig.input(),
    );
    const doubts = pairs
      .map(([first, member]) => ({ first, member, differ: aig.xor(image(first.next), image(member.next)) }))
      .filter(({ differ }) => differ !== FALSE);
    if (doubts.length === 0) return true;
    const constraints = circuit.constraints.map(image);
    const assumed = new Set(pairs.map(([first]) => image(first.literal) >> 1));
    const logic = logicOf(aig, [...constraints, ...doubts.map(({ differ }) => differ)]);
    const solver = new ConeSolver(logic, constraints.map(logic.literalOf));
    let inductive = true;
    for (const { first, member, differ } of doubts) {
      if (deadline.expired()) return false;
      if (this.leaders.get(member.literal >> 1) !== first) continue;
      const query = [logic.literalOf(differ)];
      solver.focus(query);
      const answer = solver.solve(1, query, undefined, CONFLICTS);
      if (answer === false) continue;
      inductive = false;
      if (answer) {
        // All that is assumed must hold in every lane, so a class that the model leaves open is false throughout.
        this.lanes.startAt(++this.seed, (literal) => {
          const encoded = logic.literalOf(image(literal));
          const value = encoded === 0 ? undefined : solver.value(encoded);
          return value ?? (assumed.has(image(literal) >> 1) ? (image(literal) & 1) === 1 : undefined);
        });
        this.simulate(QUIET_CYCLES);
      } else this.split((other) => Number(other === member));
    }
    return inductive;
  }

  /** Keeps together only the members that have the same key. Returns whether that split anything. */
  private split(keyOf: (member: Member) => number): boolean {
    const isWhole = (members: Member[]): boolean => {
      const key = keyOf(members[0]);
      return members.every((member) => keyOf(member) === key);
    };
    if (this.leaders.size > 0 && this.classes.every(isWhole)) return false;
    this.classes = this.classes.flatMap((members) => {
      if (this.leaders.has(members[0].literal >> 1) && isWhole(members)) return [members];
      const parts = new Map<number, Member[]>();
      for (const member of members) {
        const part = parts.get(keyOf(member)) ?? [];
        parts.set(keyOf(member), part);
        part.push(member);
        this.leaders.set(member.literal >> 1, part[0]);
      }
      return [...parts.values()].filter(({ length }) => length > 1);
    });
    return true;
  }
}
