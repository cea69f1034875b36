// Decides a program by unwinding it with all paths merged, or path by path. After each pass it looks for failures, and
// gives a verdict on each property that the postponed states cannot reach.
import { setImmediate as yieldToEvents } from 'node:timers/promises';
import { Forker } from '../../exec/fork.ts';
import type { Event } from '../../exec/ledger.ts';
import { Unwinder, type Unwinding } from '../../exec/unwind.ts';
import type { Program } from '../../model/program.ts';
import { loadSolver } from '../../solver/load.ts';
import type { Budget, Solver } from '../../solver/solver.ts';
import type { Evaluator } from '../../term/evaluate.ts';
import { type Context, type Engine, type Finding, type Problem, propertiesOf } from '../engine.ts';
import { findContradiction } from './contradiction.ts';
import { handOver } from './hand-over.ts';
import { search } from './search.ts';
import { cutsOf, progressOf, verdictsOf } from './verdict.ts';

type ProgramProblem = Problem & { kind: 'program' };

/** A query that takes more conflicts goes to the datapath prover, whose thread costs about as much to start. */
const EASY_CONFLICTS = 3000;

/** A property with more open queries than this is a long unrolling, which an incremental solver does well too. */
const MANY_QUERIES = 4;

/** Once a polling loop is known to spin, the unwinding may never end. It gets so many more passes. */
const PASSES_AFTER_SPIN = 3;

type PolicyMaker = (program: Program, options: Unwinding) => Unwinder;

const engineOf =
  (policy: PolicyMaker): Engine =>
  async (problem, context) => {
    if (problem.kind !== 'program') return;
    const run = new Run(problem, context, await loadSolver(context.deadline), policy);
    try {
      await run.decide();
    } finally {
      run.close();
    }
  };

export const merge = engineOf((program, options) => new Unwinder(program, options));
export const fork = engineOf((program, options) => new Forker(program, options, 'full'));
export const forkPartial = engineOf((program, options) => new Forker(program, options, 'partial'));

class Run {
  private readonly problem: ProgramProblem;
  private readonly context: Context;
  private readonly unwinder: Unwinder;
  private readonly properties: number[];
  private readonly reported = new Set<number>();
  private readonly cuts = new Set<string>();
  private passesLeft = Infinity;
  private readonly handedOver = new AbortController();

  constructor(problem: ProgramProblem, context: Context, makeSolver: () => Solver, policy: PolicyMaker) {
    this.problem = problem;
    this.context = context;
    this.properties = [...propertiesOf(problem).keys()];
    const { deadline, progress } = context;
    const wants = (property: number): boolean => this.isOpen(property);
    this.unwinder = policy(problem.program, { ...problem.effort, makeSolver, deadline, progress, wants });
  }

  async decide(): Promise<void> {
    this.refuseLiveness();
    // A cap that cuts a path is worth a report even where there is nothing else to check.
    const { unwind, unwindSet } = this.problem.effort;
    const capped = this.open().length === 0 && (unwind !== undefined || Boolean(unwindSet?.size));
    for (let complete = false; !complete && (capped || this.open().length > 0); await yieldToEvents()) {
      complete = this.unwinder.pass();
      const text = this.unwinder.statistics();
      if (text) this.context.report({ kind: 'note', text });
      await this.judge(complete);
      if (this.passesLeft-- === 0) this.giveUp();
    }
  }

  close(): void {
    this.handedOver.abort();
    this.unwinder.dispose();
  }

  private async judge(complete: boolean): Promise<void> {
    const { machine, oracle } = this.unwinder;
    for (const cut of cutsOf(machine, oracle)) {
      if (!this.cuts.has(cut.loop)) this.context.report(cut);
      this.cuts.add(cut.loop);
    }
    const hard = this.search({ conflicts: complete ? EASY_CONFLICTS : this.unwinder.conflicts() });
    if (complete) {
      const contradiction =
        this.open().length > 0 && findContradiction(machine.ledger, oracle, machine.circuit !== undefined);
      if (contradiction) this.context.report(contradiction);
      return this.conclude(this.open(), hard);
    }
    // A hard property is left for the next pass, which tries harder.
    const easy = this.open().filter((property) => !hard.has(property));
    const postponed = machine.ledger.endings.filter((ending) => ending.kind === 'postponed');
    const ahead = machine.reach.properties(postponed.map(({ frame }) => frame));
    for (const finding of progressOf(postponed, easy)) this.context.report(finding);
    const isPassed = (property: number): boolean =>
      property < machine.program.properties.length && !ahead.has(property);
    return this.conclude(easy.filter(isPassed), hard);
  }

  private isOpen(property: number): boolean {
    return this.context.isOpen(property) && !this.reported.has(property);
  }

  private open(): number[] {
    return this.properties.filter((property) => this.isOpen(property));
  }

  private report(finding: Finding & { property: number }): void {
    if (this.isOpen(finding.property)) this.context.report(finding);
    this.reported.add(finding.property);
  }

  private refute(properties: number[], model: Evaluator): void {
    const witness = this.unwinder.machine.witness(model);
    for (const property of properties) this.report({ kind: 'reached', property, witness });
    const { program, effort } = this.problem;
    const spins = program.hardware && properties.some((property) => program.properties[property]?.kind === 'deadlock');
    if (spins && effort.bound === undefined) this.passesLeft = Math.min(this.passesLeft, PASSES_AFTER_SPIN);
  }

  private giveUp(): void {
    const reason = 'a polling loop can spin for ever; mend that, give --bound, or leave deadlock out of --checks';
    for (const property of this.open()) this.report({ kind: 'unknown', property, reason, final: true });
  }

  private refuseLiveness(): void {
    const { properties, hardware } = this.problem.program;
    const reason = 'a harness does not check liveness; check the RTL on its own';
    hardware?.system.goals.forEach(({ kind }, position) => {
      if (kind === 'liveness')
        this.report({ kind: 'unknown', property: properties.length + position, reason, final: true });
    });
  }

  private search(budget: Budget, among?: ReadonlySet<number>): Set<number> {
    const { machine, oracle } = this.unwinder;
    this.context.progress({ phase: 'solving', size: oracle.size() });
    return search(machine.ledger.failures, {
      oracle,
      budget,
      isWanted: (property) => this.isOpen(property) && (among?.has(property) ?? true),
      found: (properties) => this.refute(properties, oracle.model),
    });
  }

  private async conclude(due: number[], hard: Set<number>): Promise<void> {
    if (due.length === 0) return;
    const verdicts = verdictsOf(this.unwinder.machine, this.unwinder.oracle, due);
    const holds = (property: number): void => this.report(verdicts.get(property) as Finding & { property: number });
    for (const property of due) if (!hard.has(property)) holds(property);
    const left = due.filter((property) => hard.has(property));
    if (left.length > 0) await this.decideHard(left, holds);
  }

  private async decideHard(properties: number[], holds: (property: number) => void): Promise<void> {
    const { machine, oracle } = this.unwinder;
    const wanted = new Set(properties);
    const reason = 'all paths are unwound, but the solver has not finished; try a longer --timeout';
    for (const property of properties) this.context.report({ kind: 'unknown', property, reason });
    const failures = machine.ledger.failures.filter(
      ({ property, when }: Event) => wanted.has(property) && !oracle.isImpossible(when),
    );
    const decided = (property: number, model?: Evaluator): void =>
      model ? this.refute([property], model) : holds(property);
    const hand = (): Promise<void> =>
      handOver(this.problem, this.context, machine, failures, decided, this.handedOver.signal);
    const isLong = failures.length > MANY_QUERIES * properties.length;
    if (!isLong) await hand();
    for (let conflicts = 4 * EASY_CONFLICTS; this.open().length > 0; conflicts *= 2) {
      if (isLong && conflicts === 16 * EASY_CONFLICTS) hand();
      const hard = this.search({ conflicts, milliseconds: conflicts / 10 }, wanted);
      for (const property of properties) if (!hard.has(property)) holds(property);
      await yieldToEvents();
    }
  }
}
