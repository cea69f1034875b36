// A system as bits, for the writers of AIGER and DIMACS.
import { Deadline } from '../../base/deadline.ts';
import { inputError } from '../../base/diagnostic.ts';
import type { Clauses } from '../../model/system/clauses.ts';
import type { GateSystem } from '../../model/system/gates.ts';
import { boundedQuery } from '../../model/system/query.ts';
import { goalTerms } from '../../model/system/slice.ts';
import { withConstantInit } from '../../model/system/transform.ts';
import type { System } from '../../model/system.ts';
import { Aig, type Literal } from '../../solver/aig/aig.ts';
import { Blaster, bitCount } from '../../solver/aig/blast.ts';
import { clausesOf as encode } from '../../solver/dimacs.ts';
import { isArray, type Term } from '../../term/term.ts';
import { variablesOf } from '../../term/walk.ts';
import { type Bit, blastSystem } from './circuit.ts';

const LARGEST_MEMORY = 1 << 20;
const HINT = 'Export to btor2 or smt2, which have arrays.';

function refuseLargeMemory(term: Term): undefined {
  if (!isArray(term) || bitCount(term) <= LARGEST_MEMORY) return;
  throw inputError(
    `memory ${term.name} has more than ${LARGEST_MEMORY} bits, which is too many to write out one by one`,
    undefined,
    HINT,
  );
}

function bitName(name: string, { width, indexWidth }: Term, index: number): string {
  return name + (indexWidth ? `[${Math.floor(index / width)}]` : '') + (width > 1 ? `[${index % width}]` : '');
}

export function gatesOf(given: System): GateSystem {
  const system = withConstantInit(given);
  system.inputs.forEach(refuseLargeMemory);
  for (const { variable } of system.states) refuseLargeMemory(variable);
  // All inputs and latches are made before the first gate, so the graph is already numbered as AIGER wants it.
  const blaster = new Blaster(new Aig(), { intercept: refuseLargeMemory });
  const { aig, inputs, latches, constraints } = blastSystem(system, blaster);
  const nameOf = ({ variable, index }: Bit): string => bitName(variable.name, variable, index);
  const literalOf = (term: Term): Literal => blaster.literal(term);
  const goals = system.goals.map((goal) => ({
    ...goal.property,
    kind: goal.kind,
    literals: goalTerms(goal).map(literalOf),
  }));
  const outputs = system.signals
    .filter(({ role }) => role === 'output')
    .flatMap(({ name, value }) =>
      blaster.bits(value).map((literal, i) => ({ name: bitName(name, value, i), literal })),
    );
  const fairness = system.fairness.map((term, i) => ({ name: `fair${i}`, literal: literalOf(term) }));
  const gates: Literal[] = [];
  for (let node = inputs.length + latches.length + 1; node < aig.size; node++)
    gates.push(aig.left[node], aig.right[node]);
  return {
    inputs: inputs.map(nameOf),
    latches: latches.map((latch) => ({ name: nameOf(latch), init: latch.init, next: latch.next })),
    gates,
    outputs,
    bad: goals.filter(({ kind }) => kind === 'safety').map(({ name, literals }) => ({ name, literal: literals[0] })),
    constraints: constraints.map((literal, i) => ({ name: system.constraints[i].name, literal })),
    justice: goals.filter(({ kind }) => kind === 'liveness'),
    fairness,
  };
}

/** Satisfiable just if some run reaches a goal in cycles 0 to `bound`. */
export function clausesOf(system: System, bound: number, deadline: Deadline = new Deadline()): Clauses {
  const query = boundedQuery(system, bound);
  const clauses = encode([query], variablesOf([query]), deadline);
  if (clauses) return clauses;
  throw inputError('the model compares memories that are too large to write out bit by bit', undefined, HINT);
}
