// An installed SMT solver. It gets each query as words where the standard logics can say it, and else as clauses.
import * as t from '../../term/build.ts';
import { type Evaluator, evaluatorOver } from '../../term/evaluate.ts';
import { logicOf, SmtPrinter } from '../../term/smtlib.ts';
import { isArray, type Term } from '../../term/term.ts';
import { type ArrayValue, type Assignment, type Value, zeroValue } from '../../term/value.ts';
import { postOrder } from '../../term/walk.ts';
import { Circuit } from '../circuit.ts';
import { IncrementalSolver } from '../incremental.ts';
import type { Answer, Budget, Solver } from '../solver.ts';
import { type DecideClauses, ExternalSat } from './clauses.ts';
import type { Installed } from './process.ts';

/** The last constant in each pair of a reply to `get-value`. */
function parseValues(reply: string): bigint[] {
  const values: bigint[] = [];
  let [depth, latest] = [0, 0n];
  for (const [token] of reply.matchAll(/\|[^|]*\||[()]|[^\s()|]+/g)) {
    if (token === '(') depth++;
    else if (token === ')' && --depth === 1) values.push(latest);
    else if (token === 'true' || token === 'false') latest = token === 'true' ? 1n : 0n;
    else if (/^(#b[01]+|#x[\da-fA-F]+|bv\d+)$/.test(token)) latest = BigInt(token.replace('#', '0').replace('bv', ''));
  }
  return values;
}

/** The values of `wanted`, if the commands have a model. */
function ask(solver: Installed, commands: string[], wanted: string[], budget: Budget): bigint[] | 'unsat' | 'unknown' {
  const question = wanted.length > 0 ? `(get-value (${wanted.join(' ')}))\n` : '';
  const script = `(set-option :produce-models true)\n${commands.join('\n')}\n(check-sat)\n${question}`;
  const outcome = solver.run(script, budget);
  if (!outcome) return 'unknown';
  const [, answer, rest] = /^\s*(sat|unsat)\r?\n(.*)$/s.exec(outcome.stdout) ?? [];
  // After `unsat`, solvers complain that they have no values to give, and exit with 1.
  const complained = outcome.status === 1 && /error.*(model|value)/is.test(rest + outcome.stderr);
  if (answer === 'unsat' && (outcome.status === 0 || complained)) return 'unsat';
  if (answer !== 'sat' || outcome.status !== 0) throw solver.noAnswer(outcome);
  const values = parseValues(rest);
  if (values.length !== wanted.length) throw solver.falseModel();
  return values;
}

export const decideAsSmt: DecideClauses = (solver, variables, literals, budget) => {
  const names = Array.from({ length: variables }, (_, i) => `v${i + 1}`);
  const commands = ['(set-logic QF_BV)'].concat(names.map((name) => `(declare-fun ${name} () Bool)`));
  let clause = '';
  for (const literal of literals) {
    if (literal === 0) commands.push(`(assert (or false false${clause}))`);
    clause = literal === 0 ? '' : `${clause} ${literal > 0 ? `v${literal}` : `(not v${-literal})`}`;
  }
  const values = ask(solver, commands, names, budget);
  return typeof values === 'string' ? values : new Set(values.flatMap((value, i) => (value ? i + 1 : [])));
};

/** Whether arrays are only read and written, so that a model needs no cells but those that are read. */
function isPlain(terms: Term[]): boolean {
  return !terms.some(({ op, args }) => op === 'fill' || op === 'copy' || (op === 'eq' && isArray(args[0])));
}

/** Each read that the terms, in post-order, may make of an array variable. */
function cellsRead(terms: Term[]): Term[] {
  const bases = new Map<Term, Term[]>();
  const cells = new Set<Term>();
  for (const term of terms) {
    const below = term.args.flatMap((arg) => bases.get(arg) ?? []);
    if (isArray(term)) bases.set(term, term.op === 'var' ? [term] : [...new Set(below)]);
    else if (term.op === 'select') for (const base of below) cells.add(t.select(base, term.args[1]));
  }
  return [...cells];
}

function modelOf(scalars: Term[], cells: Term[], values: Map<Term, bigint>): Assignment {
  const known = (term: Term): bigint => BigInt.asUintN(term.width, values.get(term) as bigint);
  const model: Assignment = new Map(scalars.map((variable) => [variable.name, known(variable)]));
  for (const cell of cells) {
    const [array, index] = cell.args;
    const before = (model.get(array.name) ?? zeroValue(array)) as ArrayValue;
    model.set(array.name, before.write(known(index), known(cell)));
  }
  return model;
}

export class ExternalSmt implements Solver {
  private readonly solver: Installed;
  private readonly asserted: Term[] = [];
  private assumed: Term[] = [];
  private terms = 0;
  /** Takes over for good once a query is not plain. */
  private gates?: Solver;
  private evaluate: Evaluator = evaluatorOver(new Map());

  constructor(solver: Installed) {
    this.solver = solver;
  }

  assert(condition: Term): void {
    this.asserted.push(condition);
    this.gates?.assert(condition);
  }

  check(assumptions: readonly Term[] = [], budget: Budget = {}): Answer {
    this.assumed = [...assumptions];
    if (this.gates) return this.gates.check(assumptions, budget);
    const conditions = this.asserted.concat(assumptions);
    const terms = postOrder(conditions);
    this.terms = terms.length;
    if (isPlain(terms)) return this.checkWords(conditions, terms, budget);
    this.gates = new IncrementalSolver(new Circuit(this.solver.deadline), new ExternalSat(this.solver, decideAsSmt));
    for (const condition of this.asserted) this.gates.assert(condition);
    return this.gates.check(assumptions, budget);
  }

  value(term: Term): Value {
    return this.gates ? this.gates.value(term) : this.evaluate(term);
  }

  core(): Term[] {
    return this.assumed;
  }

  size(): number {
    return this.gates?.size() ?? this.terms;
  }

  dispose(): void {
    this.gates?.dispose();
  }

  private checkWords(conditions: Term[], terms: Term[], budget: Budget): Answer {
    const scalars = terms.filter((term) => term.op === 'var' && !isArray(term));
    const cells = cellsRead(terms);
    const wanted = [...new Set(scalars.concat(cells.flatMap((cell) => [cell, cell.args[1]])))];
    const printer = new SmtPrinter();
    const commands = [`(set-logic ${logicOf(conditions)})`].concat(
      printer.define(conditions.concat(wanted)),
      conditions.map((condition) => `(assert ${printer.holds(condition)})`),
    );
    const names = wanted.map((term) => printer.text(term));
    const values = ask(this.solver, commands, names, budget);
    if (typeof values === 'string') return values;
    this.evaluate = evaluatorOver(modelOf(scalars, cells, new Map(wanted.map((term, i) => [term, values[i]]))));
    if (conditions.some((condition) => this.evaluate(condition) !== 1n)) throw this.solver.falseModel();
    return 'sat';
  }
}
