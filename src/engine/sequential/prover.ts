// An incremental solver with a second opinion. Bit-blasting is hopeless on wide multipliers and dividers, so a query
// that has some and drags on also goes to the datapath prover, and the first answer counts.
import { setTimeout } from 'node:timers/promises';
import type { System, SystemWitness } from '../../model/system.ts';
import { loadSolver } from '../../solver/load.ts';
import type { Answer, Solver } from '../../solver/solver.ts';
import * as t from '../../term/build.ts';
import { type Evaluator, evaluatorOver } from '../../term/evaluate.ts';
import type { Term } from '../../term/term.ts';
import { postOrder, variablesOf } from '../../term/walk.ts';
import type { Context } from '../engine.ts';
import type { Turn } from './turns.ts';

const SHORTEST_WAIT = 300;
const POLL = 5;
/** Without such arithmetic a second opinion helps less often: only where sweeping finds that two cones are alike. */
const PLAIN_WAIT = 5000;
const NARROWEST_HARD = 8;
const HARD_OPERATORS = new Set<Term['op']>(['mul', 'udiv', 'urem', 'sdiv', 'srem']);

interface Query {
  condition: Term;
  spent: number;
  opinion?: { control: AbortController; running: boolean; answer: Answer; model?: Evaluator };
}

export class Prover {
  /** After `sat`: the value of any term. */
  value: Evaluator;
  /** Whether the latest answer came from the datapath prover. */
  delegated = false;
  /** The most milliseconds that a query has taken which this solver then answered. */
  longest = 0;
  private readonly solver: Solver;
  private readonly context: Context;
  private readonly asserted: Term[] = [];
  private readonly scanned = new Set<Term>();
  private arithmetic = false;
  private query?: Query;

  constructor(solver: Solver, context: Context) {
    this.solver = solver;
    this.context = context;
    this.value = (term) => solver.value(term);
  }

  assert(condition: Term): void {
    if (condition === t.TRUE) return;
    this.asserted.push(condition);
    this.solver.assert(condition);
  }

  /** Adds a condition that follows from those asserted. It would only be more work for the datapath prover. */
  learn(condition: Term): void {
    if (condition !== t.TRUE) this.solver.assert(condition);
  }

  /** Can these hold? Pauses at the end of each turn. `unknown` once it has worked for `patience` milliseconds. */
  async *check(conditions: readonly Term[], turn: Turn, patience: number = Infinity): AsyncGenerator<void, Answer> {
    const condition = t.all(conditions);
    if (Date.now() >= turn.until) yield;
    if (condition === t.FALSE) return this.answered('unsat', false);
    const query: Query = { condition, spent: 0 };
    this.query = query;
    while (query.spent < patience) {
      const { opinion } = query;
      if (opinion && opinion.answer !== 'unknown') {
        this.value = opinion.model ?? this.value;
        return this.answered(opinion.answer, true);
      }
      const started = Date.now();
      const slice = this.sliceFor(query);
      const answer = this.solver.check(conditions, { milliseconds: Math.min(slice, patience - query.spent) });
      query.spent += Date.now() - started + 1;
      if (answer !== 'unknown') {
        this.longest = Math.max(this.longest, query.spent);
        this.value = (term) => this.solver.value(term);
        return this.answered(answer, false);
      }
      if (!opinion && query.spent < patience && this.wantsOpinion(query)) this.delegate(query);
      yield;
      if (this.arithmetic && this.context.jobs <= 2) yield* this.standBack(query, turn);
    }
    return this.answered('unknown', false);
  }

  size(): number {
    return this.solver.size();
  }

  dispose(): void {
    this.drop();
    this.solver.dispose();
  }

  private answered(answer: Answer, delegated: boolean): Answer {
    this.delegated = delegated;
    this.drop();
    return answer;
  }

  private drop(): void {
    this.query?.opinion?.control.abort();
    this.query = undefined;
  }

  /** Leaves the processor to the datapath prover for a while. */
  private async *standBack({ opinion }: Query, turn: Turn): AsyncGenerator<void, void> {
    for (
      const end = Date.now() + 3 * SHORTEST_WAIT;
      Date.now() < end && opinion?.running && opinion.answer === 'unknown';
    ) {
      await setTimeout(POLL);
      if (Date.now() >= turn.until) yield;
    }
  }

  /** A call that is cut short loses a little of its progress, but a second opinion is heard only between calls. */
  private sliceFor({ opinion, spent }: Query): number {
    if (opinion?.running) return SHORTEST_WAIT;
    return this.delegated && !opinion ? SHORTEST_WAIT / 10 : Math.max(SHORTEST_WAIT, spent / 2, this.longest);
  }

  /** Queries that grow slowly harder are best left with the solver that has learnt from the earlier ones. */
  private wantsOpinion({ condition, spent }: Query): boolean {
    if (this.delegated) return true;
    this.arithmetic ||= postOrder([condition, ...this.asserted], this.scanned).some(
      ({ op, width }) => HARD_OPERATORS.has(op) && width >= NARROWEST_HARD,
    );
    return spent >= (this.arithmetic ? SHORTEST_WAIT + 4 * this.longest : PLAIN_WAIT + 20 * this.longest);
  }

  private delegate(query: Query): void {
    const opinion: Query['opinion'] = { control: new AbortController(), running: true, answer: 'unknown' };
    query.opinion = opinion;
    const system = stateless(t.and(t.all(this.asserted), query.condition));
    void this.context
      .delegate(
        { kind: 'system', system, effort: {} },
        (finding) => {
          if (finding.kind === 'proved') opinion.answer = 'unsat';
          if (finding.kind !== 'reached') return;
          opinion.model = evaluatorOver((finding.witness as SystemWitness).inputs[0]);
          opinion.answer = 'sat';
        },
        opinion.control.signal,
      )
      .then(() => {
        opinion.running = false;
      });
  }
}

function stateless(bad: Term): System {
  return {
    name: 'query',
    inputs: variablesOf([bad]),
    states: [],
    constraints: [],
    fairness: [],
    goals: [{ kind: 'safety', property: { name: 'query', kind: 'assertion', description: 'one query' }, bad }],
    signals: [],
  };
}

export type MakeProver = () => Prover;

export async function loadProver(context: Context): Promise<MakeProver> {
  const makeSolver = await loadSolver(context.deadline);
  return () => new Prover(makeSolver(), context);
}
