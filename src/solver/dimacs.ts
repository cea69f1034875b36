// The CNF of a formula, for other SAT solvers. It has to stand alone, so nothing can be left to lemmas on demand.
import type { Deadline } from '../base/deadline.ts';
import { isArray, type Term } from '../term/term.ts';
import { ARRAY_LIMITS } from './array/reads.ts';
import { Circuit } from './circuit.ts';
import { Cnf } from './cnf/cnf.ts';

export interface NamedClauses {
  variables: number;
  /** Each clause ends in 0. */
  literals: number[];
  /** The CNF variable of each bit of a named variable, as `x` for a single bit and else as `x[3]`. */
  names: Map<number, string>;
}

const EAGER = { ...ARRAY_LIMITS, eagerBits: Infinity };
/** For a formula that compares arrays, which only whole arrays can do without lemmas. */
const WHOLE = { ...EAGER, wholeCells: 1 << 16, wholeBits: 1 << 20 };

/** Clauses that can be satisfied if and only if the conditions can. Nothing if they compare very large arrays. */
export function clausesOf(
  conditions: readonly Term[],
  named: readonly Term[],
  deadline: Deadline,
): NamedClauses | undefined {
  for (const limits of [EAGER, WHOLE]) {
    const circuit = new Circuit(deadline, limits);
    const roots = conditions.map((condition) => circuit.blaster.literal(condition));
    if (!circuit.isExact()) continue;
    const clauses: NamedClauses = { variables: 0, literals: [], names: new Map() };
    const cnf = new Cnf(circuit.aig, {
      newVariable: () => ++clauses.variables,
      add: (literal) => clauses.literals.push(literal),
    });
    for (const variable of named.filter((term) => !isArray(term))) {
      cnf.literals(circuit.blaster.bits(variable)).forEach((literal, bit) => {
        clauses.names.set(literal, variable.width === 1 ? variable.name : `${variable.name}[${bit}]`);
      });
    }
    cnf.assert(roots);
    return clauses;
  }
  return undefined;
}
