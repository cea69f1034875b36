// The safety goals of a system without states, and the findings about them.
import type { System, SystemWitness } from '../../model/system.ts';
import type { Model } from '../../solver/circuit.ts';
import { evaluator } from '../../term/evaluate.ts';
import type { Term } from '../../term/term.ts';
import type { Context } from '../engine.ts';

export interface OpenGoal {
  position: number;
  bad: Term;
}

export class Goals {
  readonly constraints: Term[];
  private readonly inputs: readonly Term[];
  private readonly context: Context;
  private readonly left = new Set<OpenGoal>();

  constructor(system: System, context: Context) {
    this.constraints = system.constraints.map(({ holds }) => holds);
    this.inputs = system.inputs;
    this.context = context;
    system.goals.forEach((goal, position) => {
      if (goal.kind === 'safety') this.left.add({ position, bad: goal.bad });
    });
  }

  readonly isOpen = (goal: OpenGoal): boolean => this.left.has(goal) && this.context.isOpen(goal.position);

  open(): OpenGoal[] {
    return [...this.left].filter(this.isOpen);
  }

  proved(goal: OpenGoal): void {
    if (this.left.delete(goal)) this.context.report({ kind: 'proved', property: goal.position });
  }

  gaveUp(goal: OpenGoal, reason: string): void {
    if (this.left.delete(goal)) this.context.report({ kind: 'unknown', property: goal.position, reason });
  }

  /** Reports every open goal that the model reaches. Throws unless it reaches one of `expected`. */
  reached(model: Model, expected: readonly OpenGoal[]): void {
    const evaluate = evaluator(model);
    const holds = (condition: Term): boolean => evaluate(condition) === 1n;
    if (!this.constraints.every(holds) || !expected.some(({ bad }) => holds(bad))) {
      throw new Error('a model of the gates is no model of the terms');
    }
    const inputs = new Map(this.inputs.map((input) => [input.name, evaluate(input)]));
    const witness: SystemWitness = { start: new Map(), inputs: [inputs] };
    for (const goal of this.open().filter(({ bad }) => holds(bad))) {
      this.left.delete(goal);
      this.context.report({ kind: 'reached', property: goal.position, witness });
    }
  }
}
