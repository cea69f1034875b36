// A proof for all time as questions to a solver. Each invariant is shown to hold in the first cycles and to carry over
// to the next (Sheeran, Singh and Stalmarck, "Checking Safety Properties Using Induction and a SAT-Solver"). It may rest
// on invariants that come before it in the file, and on nothing else.
import type { Proof } from '../../../model/system/proof.ts';
import { coneOfInfluence, goalTerms, statesBehind } from '../../../model/system/slice.ts';
import { mergeStates } from '../../../model/system/transform.ts';
import type { State, System } from '../../../model/system.ts';
import * as t from '../../../term/build.ts';
import type { Term } from '../../../term/term.ts';
import { substitution } from '../../../term/walk.ts';
import type { Derivation } from './derivations.ts';
import { defineMachine, defineModel, type Machine, type Model } from './model.ts';
import { all, any, type Formula, not, type Obligation, Script, upTo } from './script.ts';

/** An invariant and how to check it. */
interface Induction {
  name: string;
  machines: Machine[];
  invariant: Formula;
  depth: number;
  /** What is known to hold in every cycle. */
  known: Formula[];
  /** That the step's cycles differ, where a shortest run would. */
  distinct?: string[];
}

/** `facts` is an invariant of depth 1 that every proof may use, over the system and these further `states`. */
export interface Premise {
  facts: Term[];
  states: State[];
}

/** `system` has only safety goals. */
export function inductionScript(system: System, derivations: Derivation[], about: string[], premise?: Premise): string {
  const script = new Script();
  const whole = { ...system, states: [...system.states, ...(premise?.states ?? [])] };
  const read = derivations.flatMap(({ proof }) => [...readBy(proof), ...helpersOf(whole, proof).flatMap(termsOf)]);
  const goals = [...new Set(derivations.flatMap((each) => each.goals))];
  const model = defineModel(script, whole, goals, read.concat(premise?.facts ?? []));
  const writer = new Writer(script, whole, model);
  if (premise) writer.premise(premise.facts);
  for (const [position, derivation] of derivations.entries()) writer.derive(derivation, position + 1);
  return script.text(about, writer.obligations);
}

const termsOf = ({ init, next, guess }: State): Term[] => [init ?? next, next, guess?.address ?? next];

const equationsOf = ({ merges }: Proof): [Term, Term][] => merges.flatMap((equals) => [...equals]);

const readBy = (proof: Proof): Term[] => [
  ...proof.invariant,
  ...equationsOf(proof).flat(),
  ...(proof.distinct?.states ?? []),
];

/** The states that a proof adds. One that stood for an input of the model would take runs away, so it is none. */
function helpersOf({ states, inputs }: System, proof: Proof): State[] {
  const own = new Set([...states.map(({ variable }) => variable), ...inputs]);
  return proof.system.states.filter(({ variable }) => !own.has(variable));
}

class Writer {
  readonly obligations: Obligation[] = [];
  private readonly script: Script;
  private readonly system: System;
  private readonly model: Model;
  private readonly premises: Formula[] = [];
  private readonly established = new Set<number>();
  /** Many proofs share their equalities, which need to be shown only once. */
  private readonly equalities = new Map<string, Formula>();

  constructor(script: Script, system: System, model: Model) {
    this.script = script;
    this.system = system;
    this.model = model;
  }

  premise(facts: Term[]): void {
    const invariant = this.script.define('invariant-0', 'What holds at the head of each loop.', facts);
    this.induct({ name: 'invariant-0', machines: [this.model], invariant, depth: 1, known: [] });
    this.premises.push(invariant);
  }

  derive({ proof, goals }: Derivation, number: number): void {
    const { script, model } = this;
    const name = `invariant-${number}`;
    const helpers = helpersOf(this.system, proof);
    const watching =
      helpers.length > 0
        ? [defineMachine(script, `helpers-${number}-`, `states that only ${name} reads`, helpers)]
        : [];
    const known = [...this.premises, ...this.equal(proof, number), ...this.lemmas(proof)];
    const invariant = script.define(name, `Found by bitproof, and inductive at depth ${proof.depth}.`, proof.invariant);
    const induction = { name, machines: [model, ...watching], invariant, depth: proof.depth, known };
    this.induct({
      ...induction,
      distinct: proof.distinct?.cycles.length ? this.distinct(proof, induction) : undefined,
    });
    this.ruleOut(goals, induction, helpers);
    for (const goal of goals) this.established.add(goal);
  }

  /** A guess is free and the model never reads it, so for each failing run there is one that is right. */
  private ruleOut(goals: number[], { name, machines, invariant, known }: Induction, helpers: State[]): void {
    const guesses = helpers.flatMap(({ variable, guess }, k) => {
      const about = `${variable.name} is free, and is taken to be this address.`;
      return guess
        ? {
            ...guess,
            isRight: this.script.defineEquations(`${name}-guess-${k}`, about, [[variable, guess.address]], 0),
          }
        : [];
    });
    const longest = Math.max(0, ...guesses.map(({ delay }) => delay));
    const names = goals.map((goal) => this.system.goals[goal].property.name).join(', ');
    for (const last of upTo(longest + 1)) {
      const formulas = [
        ...(last < longest ? machines.map(({ start }) => start(0)) : []),
        ...upTo(last).flatMap((cycle) => machines.map(({ step }) => step(cycle))),
        ...upTo(last + 1).flatMap((cycle) => [...this.holding(known, cycle), invariant(cycle)]),
        ...guesses.flatMap(({ delay, isRight }) => (delay <= last ? isRight(last - delay) : [])),
        any(goals.map((goal) => (this.model.fails.get(goal) as Formula)(last))),
      ];
      this.obligations.push({
        claim: `${name} rules out ${names}${last < longest ? ` in cycle ${last}` : ''}.`,
        formulas,
      });
    }
  }

  private equal(proof: Proof, number: number): Formula[] {
    const equations = equationsOf(proof);
    if (equations.length === 0) return [];
    const key = equations
      .flat()
      .map(({ id }) => id)
      .join();
    let invariant = this.equalities.get(key);
    if (!invariant) {
      const name = `equalities-${number}`;
      invariant = this.script.defineEquations(name, 'States, and what they always equal.', equations, 0);
      this.induct({ name, machines: [this.model], invariant, depth: 1, known: this.premises });
      this.equalities.set(key, invariant);
    }
    return [invariant];
  }

  private lemmas({ lemmas, system }: Proof): Formula[] {
    const cited = [...this.established].filter((goal) => lemmas.includes(t.not(goalTerms(system.goals[goal])[0])));
    return cited.map((goal) => (cycle) => not((this.model.fails.get(goal) as Formula)(cycle)));
  }

  private holding(known: Formula[], cycle: number): string[] {
    return [this.model.allowed, ...known].map((formula) => formula(cycle));
  }

  private induct({ name, machines, invariant, depth, known, distinct }: Induction): void {
    const run = (last: number): string[] => [
      ...upTo(last).flatMap((cycle) => [...machines.map(({ step }) => step(cycle)), invariant(cycle)]),
      ...upTo(last + 1).flatMap((cycle) => this.holding(known, cycle)),
      not(invariant(last)),
    ];
    // An initial value may read the inputs of cycle 0, so a run can be shortened only between later cycles.
    for (const cycle of upTo(depth + (distinct ? 1 : 0))) {
      const formulas = [...machines.map(({ start }) => start(0)), ...run(cycle)];
      this.obligations.push({ claim: `${name} holds in cycle ${cycle}.`, formulas });
    }
    const claim = `${name} holds after any ${depth} cycles in which it held.`;
    this.obligations.push({ claim, formulas: [...run(depth), ...(distinct ?? [])] });
  }

  /** A shortest run to a failure repeats no value of some states, provided that nothing else bears on what follows. */
  private distinct(proof: Proof, { name, machines, invariant, known }: Induction): string[] {
    const { script, model } = this;
    const { states: named, cycles } = proof.distinct as NonNullable<Proof['distinct']>;
    const merged = proof.merges.reduce(mergeStates, proof.system);
    const rewrites = proof.merges.map((equals) => substitution((variable) => equals.get(variable)));
    const claims = [...proof.lemmas, ...proof.invariant].map((claim) =>
      rewrites.reduce((term, map) => map(term), claim),
    );
    const states = statesBehind(merged, [...named, ...claims]);
    const same = (variables: Term[], [a, b]: number[]): string =>
      all(variables.map((variable) => `(= ${script.at(variable, a)} ${script.at(variable, b)})`));
    const cone = coneOfInfluence(this.system, [
      ...states,
      ...proof.invariant,
      ...this.system.constraints.map(({ holds }) => holds),
    ]);
    const inputs = this.system.inputs.filter((input) => cone.has(input));
    const alike = (formula: Formula): string => `(= ${formula(0)} ${formula(2)})`;
    this.obligations.push({
      claim: `For ${name}, two cycles that agree on the compared states and on the inputs go on alike.`,
      formulas: [
        ...[0, 2].flatMap((cycle) => [...machines.map(({ step }) => step), ...known].map((formula) => formula(cycle))),
        same([...states, ...inputs], [0, 2]),
        not(all([same(states, [1, 3]), alike(invariant), alike(model.allowed)])),
      ],
    });
    return cycles.map((pair) => not(same(states, pair)));
  }
}
