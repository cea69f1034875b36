// What every engine for a System starts from: safety goals only, and a way to report on them in the user's terms.
import { lassoOf, livenessToSafety } from '../../model/system/lasso.ts';
import type { Proof } from '../../model/system/proof.ts';
import { cyclesOf } from '../../model/system/simulate.ts';
import { goalTerms } from '../../model/system/slice.ts';
import type { System, SystemWitness } from '../../model/system.ts';
import type { Term } from '../../term/term.ts';
import type { Context, Effort, Problem } from '../engine.ts';

export class Agenda {
  /** The problem's system, with its liveness goals made safety goals in the same positions. */
  readonly system: System;
  readonly effort: Effort;
  /** The last cycle that counts. */
  readonly bound: number;
  readonly context: Context;
  /** Whether the user has left out bounded model checking, on which the other engines rely for what holds so far. */
  readonly withoutBmc: boolean;
  private readonly given: System;
  /** The scheduler hears of a finding a little later, so the goals that this thread is done with are also kept here. */
  private readonly closed = new Set<number>();
  private readonly proved = new Set<number>();

  constructor(problem: Problem, context: Context) {
    if (problem.kind !== 'system') throw new Error('this engine decides transition systems only');
    this.given = problem.system;
    this.system = livenessToSafety(problem.system);
    this.effort = problem.effort;
    this.bound = problem.effort.bound ?? Infinity;
    this.context = context;
    this.withoutBmc = problem.effort.engines?.includes('bmc') === false;
  }

  bad(goal: number): Term {
    return goalTerms(this.system.goals[goal])[0];
  }

  /** For a liveness goal, the conditions that a run must meet again and again to reach it. */
  recurring(goal: number): Term[] | undefined {
    const given = this.given.goals[goal];
    return given.kind === 'liveness' ? [...given.justice, ...this.given.fairness] : undefined;
  }

  readonly isOpen = (goal: number): boolean => !this.closed.has(goal) && this.context.isOpen(goal);

  readonly isProved = (goal: number): boolean => this.proved.has(goal) || this.context.isProved(goal);

  /** A trigger only qualifies a verdict, so it gets less time than one. */
  readonly isTrigger = (goal: number): boolean => this.system.goals[goal].property.kind === 'trigger';

  openGoals(): number[] {
    return [...this.system.goals.keys()].filter(this.isOpen);
  }

  /** The open goals in at most two groups: those that give a verdict, and the triggers. */
  groups(): number[][] {
    const open = this.openGoals();
    return [open.filter((goal) => !this.isTrigger(goal)), open.filter(this.isTrigger)].filter(({ length }) => length);
  }

  /** Reports each of these goals that the run reaches, with the run cut at that cycle. Returns those goals. */
  reach(goals: readonly number[], witness: SystemWitness): number[] {
    const pending = new Set(goals);
    let length = 0;
    for (const { value } of cyclesOf(this.system, witness)) {
      if (!this.system.constraints.every(({ holds }) => value(holds))) break;
      length++;
      for (const goal of pending) {
        if (!value(this.bad(goal))) continue;
        pending.delete(goal);
        this.reportRun(goal, { start: witness.start, inputs: witness.inputs.slice(0, length) });
      }
    }
    return goals.filter((goal) => !pending.has(goal));
  }

  /** As `reach`, for a run that an exact solver found, and which therefore must reach one of them. */
  refute(goals: readonly number[], witness: SystemWitness): void {
    if (this.reach(goals, witness).length === 0) throw new Error('the run that the solver found does not replay');
  }

  holds(goal: number, depth: number): void {
    if (depth < 0 || !this.isOpen(goal)) return;
    if (depth >= this.bound) this.closed.add(goal);
    this.context.report({ kind: 'holds', property: goal, depth: Math.min(depth, this.bound) });
  }

  /** Precondition: `certify` has checked the proof. It is large, so only the first goal's finding carries it. */
  prove(goals: readonly number[], proof: Proof): void {
    for (const [i, goal] of goals.entries()) {
      const finding = { kind: 'proved' as const, property: goal, proof: i === 0 ? proof : undefined };
      this.context.report(finding);
      this.closed.add(goal);
      this.proved.add(goal);
    }
  }

  giveUp(goals: readonly number[], reason: string): void {
    for (const goal of goals.filter(this.isOpen)) {
      this.closed.add(goal);
      this.context.report({ kind: 'unknown', property: goal, reason });
    }
  }

  /** A run that is longer than the bound refutes nothing, but this engine can then say no more of its goal. */
  private reportRun(goal: number, run: SystemWitness): void {
    const counts = this.isOpen(goal) && run.inputs.length - 1 <= this.bound;
    this.closed.add(goal);
    const witness = this.given.goals[goal].kind === 'liveness' ? lassoOf(run) : run;
    if (counts) this.context.report({ kind: 'reached', property: goal, witness });
  }
}
