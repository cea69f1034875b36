// A program that ends, as terms over its inputs: what it leaves in its shared registers, and when its checks fail.
// The inputs are the shared registers without `init`, and whatever the program leaves free.
import { setImmediate as yieldToEvents } from 'node:timers/promises';
import type { ProgramWitness } from '../model/program/witness.ts';
import type { Program } from '../model/program.ts';
import * as t from '../term/build.ts';
import type { Evaluator } from '../term/evaluate.ts';
import type { Term } from '../term/term.ts';
import { variablesOf } from '../term/walk.ts';
import type { Ending } from './ledger.ts';
import type { Placement } from './memory/addresses.ts';
import { withAllAddresses } from './oracle.ts';
import { Unwinder, type Unwinding } from './unwind.ts';
import { toTerm } from './word.ts';

export interface Summary {
  /** The last value of each shared register, where `returns` holds. */
  registers: Map<Term, Term>;
  /** One for each property that may fail. Each includes the assumptions that come before its check. */
  failures: { property: number; bad: Term }[];
  /** The run gets to the end of the entry. */
  returns: Term;
  /** No assumption of the program fails, and objects do not overlap. Any use of the other terms must assume this. */
  assumptions: Term;
  /** The variables of these terms that are not shared registers. */
  free: Term[];
  /** The runs that a cap on unwinding has cut. The solver has not been asked whether there are any. */
  cuts: (Ending & { kind: 'cut' })[];
  /** For `runProgram` and `replayProgram`: the run on which the variables have these values. */
  witness(evaluate: Evaluator): ProgramWitness;
}

/** Loops unwind until no further round is feasible under `assume`. One that never ends runs into the deadline. */
export async function summarise(program: Program, options: Unwinding): Promise<Summary> {
  const unwinder = new Unwinder(program, options);
  const { machine } = unwinder;
  try {
    // Between passes the thread can hear a signal.
    while (!unwinder.pass()) await yieldToEvents();
  } finally {
    unwinder.oracle.reset();
  }
  const { ledger, memory } = machine;
  const last = ledger.returns.length > 0 ? machine.merge(ledger.returns) : undefined;
  const registers = new Map(
    program.registers.map(({ variable }, slot) => [
      variable,
      last ? toTerm(last.shared[slot], variable.width) : variable,
    ]),
  );
  const bads = new Map<number, Term>();
  for (const { property, when } of ledger.failures) bads.set(property, t.or(bads.get(property) ?? t.FALSE, when));
  const returns = last?.guard.term ?? t.FALSE;
  const cuts = ledger.endings.filter((ending) => ending.kind === 'cut');
  const assumed = ledger.assumptions.map(({ before, after }) => t.implies(before.term, after.condition));
  const roots = [...registers.values(), ...bads.values(), returns, ...assumed, ...cuts.map(({ when }) => when)];
  const placed = new Set<Placement>();
  const assumptions = t.all([...assumed, ...memory.addresses.axioms(roots, placed, new Set())]);
  return {
    registers,
    failures: [...bads].map(([property, bad]) => ({ property, bad })),
    returns,
    assumptions,
    free: variablesOf([...roots, assumptions]).filter((variable) => !registers.has(variable)),
    cuts,
    witness: (evaluate) => machine.witness(withAllAddresses(memory.addresses, placed, evaluate)),
  };
}
