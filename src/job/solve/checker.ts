// Decides the queries of one script. The first is simplified as a whole; later ones go to one incremental solver, which
// keeps what it has learnt. The search runs in this thread, in slices. If a query turns out to be hard, the prover for
// datapaths races it in the other threads.
import { setImmediate } from 'node:timers/promises';
import { Stopped } from '../../base/deadline.ts';
import { isOutOfMemory } from '../../base/memory.ts';
import type { Decision, Query } from '../../lang/smt2/script.ts';
import type { Model } from '../../solver/circuit.ts';
import { finish } from '../../solver/miter/work.ts';
import { type Narrowed, narrow } from '../../solver/narrow/narrow.ts';
import { type Preprocessed, preprocess } from '../../solver/preprocess/preprocess.ts';
import type { Answer, Solver } from '../../solver/solver.ts';
import { isOn } from '../../solver/techniques.ts';
import { evaluator } from '../../term/evaluate.ts';
import type { Term } from '../../term/term.ts';
import { postOrder } from '../../term/walk.ts';
import { type Session, whyStopped } from '../session.ts';
import { Kept } from './kept.ts';
import type { Found, Race } from './race.ts';

/** For how long this thread searches alone: on a first query, on a later one, and if there is no other core. */
const ALONE_MILLISECONDS = { first: 100, later: 1000, oneCore: 1000 };
/** The answer of another thread waits for the end of a slice, so a slice is a small part of the time so far. */
const SLICE = { least: 50, most: 500, share: 0.15 };
const NARROW = { share: 0.25, budget: { conflicts: 1000, milliseconds: 200 } };
/** With so many gates in multipliers the prover starts at once; with so many, building them here is pointless. */
const PRODUCT_GATES = { hard: 50_000, hopeless: 3_000_000 };
/** A later query gives up what has been learnt only if simplifying leaves no more than this share of its terms. */
const WORTH_A_NEW_START = 0.3;
const CORE_MILLISECONDS = 10_000;

/** A solver, the conditions that it has, and those that it must assume. */
interface Search {
  solver: Solver;
  asserted: readonly Term[];
  assumed: readonly Term[];
}

export interface CheckerOptions {
  /** `search` is the plain search alone, and `narrow` the search in few bits alone. */
  engine?: 'search' | 'narrow';
  onNarrowed?(result: Narrowed): void;
}

export class Checker {
  private readonly session: Session;
  private readonly makeSolver: () => Solver;
  private readonly options: CheckerOptions;
  private readonly kept: Kept;
  private isFirst = true;
  /** The solver of the last query that was decided as a whole. Its model is read until the next query. */
  private whole?: Solver;

  constructor(session: Session, makeSolver: () => Solver, options: CheckerOptions = {}) {
    this.session = session;
    this.makeSolver = makeSolver;
    this.options = options;
    this.kept = new Kept(makeSolver);
  }

  readonly decide = async (query: Query): Promise<Decision> => {
    try {
      this.whole?.dispose();
      this.whole = undefined;
      this.session.deadline.check();
      const decision = await (this.isFirst ? this.decideWhole(query, this.simplify(query)) : this.decideLater(query));
      if (decision.answer === 'sat') checkModel(query.lasting.concat(query.passing), decision.model);
      return decision;
    } catch (error) {
      this.kept.dispose();
      if (error instanceof Stopped)
        return { answer: 'unknown', reason: whyStopped(this.session).replace('memory', 'memout') };
      if (isOutOfMemory(error) || (error as Error).name === 'OutOfMemory')
        return { answer: 'unknown', reason: 'memout' };
      throw error;
    }
  };

  dispose(): void {
    this.whole?.dispose();
    this.kept.dispose();
  }

  private simplify({ lasting, passing }: Query): Preprocessed {
    return preprocess(lasting.concat(passing), this.session.deadline);
  }

  private async decideWhole(query: Query, { conditions, restore }: Preprocessed): Promise<Decision> {
    this.isFirst = false;
    const solver = this.makeSolver();
    this.whole = solver;
    let race: Race | undefined;
    try {
      const gates = this.mayRace() ? productGates(conditions) : 0;
      if (gates > PRODUCT_GATES.hard) race = await this.startRace(conditions, query.end);
      let found = race && gates > PRODUCT_GATES.hopeless ? await race.ended : undefined;
      if (!found) {
        for (const condition of conditions) solver.assert(condition);
        const search = { solver, asserted: conditions, assumed: [] };
        found = await this.search(
          search,
          query,
          ALONE_MILLISECONDS.first,
          async () => race ?? this.startRace(conditions, query.end),
        );
      }
      if (found === 'unsat') return { answer: 'unsat', core: () => this.coreOf(query) };
      return found ? { answer: 'sat', model: restore(found) } : unknown(query);
    } finally {
      race?.stop();
    }
  }

  private async decideLater(query: Query): Promise<Decision> {
    const solver = this.kept.solverFor(query);
    const milliseconds = Math.min(SLICE.least, query.end - Date.now());
    const quick = this.options.engine ? 'unknown' : solver.check(query.passing, { milliseconds });
    if (quick === 'sat') return { answer: 'sat', model: (variable) => solver.value(variable) };
    if (quick === 'unsat') return { answer: 'unsat', core: () => solver.core() };
    const simplified = this.simplify(query);
    const { conditions, restore } = simplified;
    const left = postOrder(conditions).length / postOrder(query.lasting.concat(query.passing)).length;
    if (left <= WORTH_A_NEW_START) return this.decideWhole(query, simplified);
    const search = { solver, asserted: query.lasting, assumed: query.passing };
    const start = (): Promise<Race> => this.startRace(conditions, query.end, restore);
    const found = await this.search(search, query, ALONE_MILLISECONDS.later, start);
    if (found === 'unsat') return { answer: 'unsat', core: () => this.coreOf(query) };
    return found ? { answer: 'sat', model: found } : unknown(query);
  }

  /** Simplifying loses track of which condition was needed. All of them are a core too, if a poor one. */
  private coreOf(query: Query): readonly Term[] {
    try {
      const solver = this.kept.solverFor(query);
      if (solver.check(query.passing, { milliseconds: CORE_MILLISECONDS }) === 'unsat') return solver.core();
    } catch (error) {
      if (!(error instanceof Stopped)) throw error;
      this.kept.dispose();
    }
    return query.passing;
  }

  private mayRace(): boolean {
    return this.options.engine === undefined && isOn('prover');
  }

  private async startRace(conditions: readonly Term[], end: number, restore?: (model: Model) => Model): Promise<Race> {
    const { startRace } = await import('./race.ts');
    const { deadline, jobs } = this.session;
    const resources = { deadline: deadline.within(end - Date.now()), jobs: Math.max(1, jobs - 1) };
    return startRace(conditions, resources, restore);
  }

  private async search(search: Search, { end }: Query, alone: number, start: () => Promise<Race>): Promise<Found> {
    const { solver, asserted, assumed } = search;
    const { engine, onNarrowed } = this.options;
    const foundBy = (answer: Answer): Found =>
      answer === 'sat' ? (variable) => solver.value(variable) : answer === 'unsat' ? answer : undefined;
    if (engine === 'search') return foundBy(solver.check(assumed, { milliseconds: finite(end - Date.now()) }));
    if (engine === 'narrow') {
      const result = finish(narrow(solver, asserted, assumed, { milliseconds: finite(end - Date.now()) }));
      onNarrowed?.(result);
      return foundBy(result.answer);
    }
    const hasOneCore = this.session.jobs === 1;
    const narrowing = isOn('narrow') ? narrow(solver, asserted, assumed, NARROW.budget) : undefined;
    const started = Date.now();
    let race: Race | undefined;
    try {
      for (let narrowed = 0; Date.now() < end; ) {
        const sliceStart = Date.now();
        const milliseconds = Math.min(end - sliceStart, SLICE.most, SLICE.least + SLICE.share * (sliceStart - started));
        const answer = solver.check(assumed, { milliseconds });
        // Only lemmas on arrays that cannot be found end a check early without an answer.
        if (answer !== 'unknown' || Date.now() - sliceStart < milliseconds / 2) return foundBy(answer);
        if (this.mayRace() && Date.now() - started >= (hasOneCore ? ALONE_MILLISECONDS.oneCore : alone))
          race ??= await start();
        while (narrowing && narrowed < NARROW.share * (Date.now() - started)) {
          const roundStart = Date.now();
          const step = narrowing.next();
          if (step.done && step.value.answer !== 'unknown') return foundBy(step.value.answer);
          narrowed += step.done ? Infinity : Date.now() - roundStart;
        }
        await (race && hasOneCore ? race.ended : setImmediate());
        if (race?.found) return race.found;
      }
      return undefined;
    } finally {
      race?.stop();
    }
  }
}

const finite = (milliseconds: number): number | undefined => (milliseconds < Infinity ? milliseconds : undefined);

function unknown({ end }: Query): Decision {
  return { answer: 'unknown', reason: Date.now() >= end ? 'timeout' : 'incomplete' };
}

function productGates(conditions: readonly Term[]): number {
  const isProduct = ({ op, args }: Term): boolean => /^(mul|[us](div|rem))$/.test(op) && args[1].op !== 'const';
  return postOrder(conditions).reduce((sum, term) => sum + (isProduct(term) ? 4 * term.width ** 2 : 0), 0);
}

function checkModel(conditions: readonly Term[], model: Model): void {
  const evaluate = evaluator(model);
  if (conditions.some((condition) => evaluate(condition) !== 1n)) throw new Error('a model breaks an assertion');
}
