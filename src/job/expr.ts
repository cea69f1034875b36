// `expr`: is a C expression satisfiable, always true, always defined or always undefined? Each is one query.
import { usageError } from '../base/diagnostic.ts';
import { lowerC32sat, type Meaning } from '../lang/c32sat/lower.ts';
import { parseC32sat } from '../lang/c32sat/parse.ts';
import { printC32sat } from '../lang/c32sat/print.ts';
import type { Clauses } from '../model/system/clauses.ts';
import { Aig } from '../solver/aig/aig.ts';
import { Blaster } from '../solver/aig/blast.ts';
import { useSolver } from '../solver/choice.ts';
import { loadSolver } from '../solver/load.ts';
import * as t from '../term/build.ts';
import type { Term } from '../term/term.ts';
import type { EffortOptions } from './options.ts';
import { type Listener, openSession, stoppable, whyStopped } from './session.ts';
import { Checker } from './solve/checker.ts';

/** What to look for, and whether finding it answers yes. */
const QUESTIONS = {
  satisfiable: { proves: true, sought: (meaning: Meaning): Term => isTrue(meaning) },
  tautology: { proves: false, sought: (meaning: Meaning): Term => t.not(isTrue(meaning)) },
  'always-defined': { proves: false, sought: ({ isUndefined }: Meaning): Term => isUndefined },
  'always-undefined': { proves: false, sought: ({ isUndefined }: Meaning): Term => t.not(isUndefined) },
};

const isTrue = ({ value, isUndefined }: Meaning): Term => t.and(t.not(isUndefined), t.nonZero(value));

export interface ExprOptions extends Pick<EffortOptions, 'timeout' | 'jobs' | 'solver' | 'signal'> {
  /** `satisfiable` if absent. */
  mode?: 'satisfiable' | 'tautology' | 'always-defined' | 'always-undefined';
  /** 32 if absent. */
  bits?: 8 | 16 | 32 | 64;
  allowOverflow?: boolean;
}

export interface ExprReport {
  version: 1;
  mode: NonNullable<ExprOptions['mode']>;
  answer: 'yes' | 'no' | 'unknown';
  /** Why the answer is unknown. */
  reason?: string;
  /** The model or the counterexample, in signed decimal. */
  assignment?: Record<string, string>;
}

const SOURCE = 'expression';

function queryOf(text: string, options: ExprOptions): { sought: Term; variables: Term[] } {
  const { mode = 'satisfiable', bits = 32, allowOverflow = false } = options;
  if (![8, 16, 32, 64].includes(bits)) throw usageError(`a value cannot have ${bits} bits`, 'Give 8, 16, 32 or 64.');
  if (!Object.hasOwn(QUESTIONS, mode))
    throw usageError(`no mode is named '${mode}'`, `Choose from: ${Object.keys(QUESTIONS).join(', ')}.`);
  const meaning = lowerC32sat(parseC32sat(text, SOURCE), { bits, allowOverflow });
  return { sought: QUESTIONS[mode].sought(meaning), variables: meaning.variables };
}

export function runExpr(text: string, options: ExprOptions, listener: Listener): Promise<ExprReport> {
  const session = openSession(options, listener);
  const { mode = 'satisfiable' } = options;
  return stoppable(session, async () => {
    const { sought, variables } = queryOf(text, options);
    useSolver(session.solver);
    const checker = new Checker(session, await loadSolver(session.deadline), {
      engine: session.solver ? 'search' : undefined,
    });
    const decision = await checker.decide({ lasting: [sought], passing: [], end: session.deadline.end });
    if (decision.answer === 'unknown') {
      return {
        version: 1,
        mode,
        answer: 'unknown',
        reason: session.deadline.expired() ? whyStopped(session) : decision.reason,
      };
    }
    const answer = (decision.answer === 'sat') === QUESTIONS[mode].proves ? 'yes' : 'no';
    if (decision.answer === 'unsat') return { version: 1, mode, answer };
    // A variable of one bit is a truth value, and has no sign.
    const shown = (variable: Term): string =>
      String(BigInt.asIntN(Math.max(variable.width, 2), decision.model(variable) as bigint));
    return {
      version: 1,
      mode,
      answer,
      assignment: Object.fromEntries(variables.map((each) => [each.name, shown(each)])),
    };
  });
}

export function prettyExpr(text: string): string {
  return printC32sat(parseC32sat(text, SOURCE));
}

/** The query in Tseitin's encoding, with three clauses for each AND node that it needs. The inputs are numbered first. */
export function exprClauses(text: string, options: ExprOptions): Clauses & { gates: number } {
  const { sought, variables } = queryOf(text, options);
  const aig = new Aig();
  const blaster = new Blaster(aig);
  const names = new Map<number, string>();
  const numbers = new Map<number, number>();
  for (const variable of variables) {
    for (const [bit, literal] of blaster.bits(variable).entries()) {
      numbers.set(literal >> 1, numbers.size + 1);
      names.set(numbers.size, variable.width === 1 ? variable.name : `${variable.name}[${bit}]`);
    }
  }
  const root = blaster.literal(sought);
  if (root >> 1 === 0) return { variables: numbers.size, literals: root ? [] : [0], names, gates: 0 };
  const cone = new Set([root >> 1]);
  for (const node of cone) if (aig.isGate(node)) cone.add(aig.left[node] >> 1).add(aig.right[node] >> 1);
  const gates = [...cone].filter((node) => aig.isGate(node));
  for (const gate of gates) numbers.set(gate, numbers.size + 1);
  const outer = (literal: number): number => (numbers.get(literal >> 1) as number) * (literal & 1 ? -1 : 1);
  const definitions = gates.flatMap((node) => {
    const [gate, a, b] = [2 * node, aig.left[node], aig.right[node]].map(outer);
    return [-gate, a, 0, -gate, b, 0, -a, -b, gate, 0];
  });
  return { variables: numbers.size, literals: [outer(root), 0].concat(definitions), names, gates: gates.length };
}
