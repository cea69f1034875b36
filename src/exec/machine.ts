// The symbolic executor. It runs states through a program and writes what could go wrong into a ledger, and it asks no
// solver. Its frontier says which states merge, and its policy how far loops, recursion and the clock are followed.
import type { Deadline } from '../base/deadline.ts';
import { pointerWidth } from '../model/program/pointer.ts';
import type { ProgramWitness } from '../model/program/witness.ts';
import type { Instruction, Program } from '../model/program.ts';
import * as t from '../term/build.ts';
import type { Evaluator } from '../term/evaluate.ts';
import type { Term } from '../term/term.ts';
import { type Code, compile } from './code/compile.ts';
import type { Loop } from './code/graph.ts';
import { Reach } from './code/reach.ts';
import { leave, newFrame } from './control.ts';
import { type Frontier, MergingFrontier } from './frontier.ts';
import { ALWAYS, narrow, recall, unite } from './guard.ts';
import { Circuit } from './hardware/circuit.ts';
import { firstInstant } from './hardware/instant.ts';
import { type Choice, choicesOf, type Ending, type Event, emptyLedger, formatLine, type Ledger } from './ledger.ts';
import { freeLayer, ZEROS } from './memory/layer.ts';
import { Memory } from './memory/memory.ts';
import { EMPTY, newOwner } from './memory/trie.ts';
import { cycleOf, mergeStates, type State } from './state.ts';
import { toWord, type Word } from './word.ts';

/** The first four are asked once the state has made the move, and return whether it runs on. */
export interface Policy {
  /** `counted` says that a test for leaving the loop was a constant in the last round. */
  repeats(state: State, loop: Loop, counted: boolean): boolean;
  recurses(state: State): boolean;
  ticks(state: State): boolean;
  /** Of a call that is no recursion. */
  calls?(state: State): boolean;
  /** Asked before each node. True takes the state out of the machine. */
  intercepts?(state: State): boolean;
  /** The number for a new object, where it should not just be the next one. */
  objectNumber?(state: State, instruction: Instruction, size: Word): number;
}

export interface Settings {
  deadline: Deadline;
  /** The last cycle. */
  bound?: number;
  /** Whether anyone will look at the failures of a property. */
  wants(property: number): boolean;
}

type Cause = Ending extends infer E ? (E extends Ending ? Omit<E, 'when' | 'cycle' | 'frame'> : never) : never;

export class Machine {
  readonly program: Program;
  readonly policy: Policy;
  readonly settings: Settings;
  readonly memory: Memory;
  readonly circuit?: Circuit;
  readonly reach: Reach;
  readonly pointerWidth: number;
  readonly sharedSlots: Map<Term, number>;
  /** By object: the bytes whose writing sets a shared register. */
  readonly watches = new Map<number, { from: bigint; to: bigint; flag: number }[]>();
  /** The loops for which a test for leaving has been a constant since their last round. */
  readonly counted = new Set<Loop>();
  frontier: Frontier = new MergingFrontier((states) => this.merge(states));
  ledger: Ledger = emptyLedger();
  private readonly sharedRegisters: Term[];
  private readonly codes = new Map<string, Code>();
  private nodesRun = 0;

  constructor(program: Program, policy: Policy, settings: Settings) {
    this.program = program;
    this.policy = policy;
    this.settings = settings;
    this.memory = new Memory(program.layout);
    this.circuit = program.hardware && new Circuit(program.hardware.system);
    this.reach = new Reach(program);
    this.pointerWidth = pointerWidth(program.layout);
    this.sharedRegisters = program.registers.map(({ variable }) => variable);
    this.sharedSlots = new Map(this.sharedRegisters.map((register, slot) => [register, slot]));
    for (const { object, offset, size, flag } of program.hardware?.watches ?? []) {
      const watches = this.watches.get(object) ?? [];
      watches.push({ from: BigInt(offset), to: BigInt(offset + size), flag: this.sharedSlots.get(flag) as number });
      this.watches.set(object, watches);
    }
  }

  /** The state at the entry. A shared register without `init` holds its own variable. */
  initialState(): State {
    const { registers, objects, entry } = this.program;
    const shared = registers.map(({ variable, init }) => toWord(init ?? variable));
    const frame = newFrame(this.code(entry), undefined);
    const hardware = this.circuit && firstInstant();
    const state: State = { objects: EMPTY, owner: newOwner(), guard: ALWAYS, frame, shared, hardware };
    for (const { variable, init } of registers) if (!init) this.choose(state, variable);
    objects.forEach((object, position) => {
      const bytes = object.rest === 'free' ? freeLayer(object.size) : undefined;
      if (bytes) this.choose(state, bytes);
      this.memory.createStatic(state, position + 1, object, bytes ?? ZEROS);
    });
    return state;
  }

  code(symbol: string): Code {
    let code = this.codes.get(symbol);
    if (!code) {
      const procedure = this.program.procedures.get(symbol);
      if (!procedure) throw new Error(`the program has no procedure ${symbol}`);
      code = compile(this, symbol, procedure);
      this.codes.set(symbol, code);
    }
    return code;
  }

  /** Runs until no state waits. */
  run(): void {
    for (let state = this.frontier.next(); state; state = this.frontier.next()) this.advance(state);
  }

  merge(states: State[]): State {
    const { item, guard } = unite(states, (condition, a, b) =>
      mergeStates(this.memory, this.sharedRegisters, condition, a, b),
    );
    item.guard = guard;
    return item;
  }

  wants(property: number): boolean {
    return this.settings.wants(property);
  }

  fail(state: State, property: number | undefined, condition: Term): void {
    if (property === undefined || condition === t.FALSE || !this.wants(property)) return;
    const assumed = state.hardware && this.circuit ? this.circuit.constraintsSoFar(state.hardware) : t.TRUE;
    note(this.ledger.failures, property, t.and(state.guard.term, t.and(assumed, recall(state.guard, condition))));
  }

  visit(state: State, property: number): void {
    note(this.ledger.visits, property, state.guard.term);
  }

  choose(state: State, value: Choice['value'], when: Term = t.TRUE): void {
    this.ledger.choices.push({ when: t.and(state.guard.term, when), value });
  }

  /** Returns whether any run is left. */
  assume(state: State, condition: Term, name: string): boolean {
    if (condition === t.TRUE) return true;
    const before = state.guard;
    state.guard = narrow(before, condition, [name]);
    this.ledger.assumptions.push({ before, after: state.guard, cycle: cycleOf(state) });
    return state.guard.term !== t.FALSE;
  }

  /** Checks a property without which the run cannot go on. Returns whether any run is left. */
  require(state: State, property: number, condition: Term): boolean {
    if (condition === t.TRUE) return true;
    this.fail(state, property, t.not(condition));
    this.end(state, { kind: 'stopped', property }, t.not(condition));
    state.guard = narrow(state.guard, condition);
    return state.guard.term !== t.FALSE;
  }

  end(state: State, cause: Cause, when: Term = t.TRUE): false {
    const ending = { when: t.and(state.guard.term, when), cycle: cycleOf(state), frame: { ...state.frame } };
    if (ending.when !== t.FALSE) this.ledger.endings.push({ ...ending, ...cause });
    return false;
  }

  /** Applies the hardware's constraints and goals to the cycle that ends. Returns whether any run is left. */
  closeCycle(state: State): boolean {
    const { circuit, program } = this;
    const now = state.hardware;
    if (!circuit || !now) return true;
    for (const { holds, name, location } of circuit.system.constraints) {
      const label = location ? formatLine(location) : name;
      if (!this.assume(state, circuit.term(now, holds), label)) return false;
    }
    circuit.system.goals.forEach((goal, position) => {
      const property = program.properties.length + position;
      if (goal.kind !== 'safety' || !this.wants(property)) return;
      note(this.ledger.failures, property, t.and(state.guard.term, circuit.term(now, goal.bad)));
    });
    return true;
  }

  /** The run on which the variables have these values. */
  witness(evaluate: Evaluator): ProgramWitness {
    return {
      choices: choicesOf(this.ledger.choices, this.program.layout, evaluate),
      ...this.memory.addresses.witness(evaluate),
      hardware: this.circuit?.witness(evaluate),
    };
  }

  /** Runs one state until it ends or has to wait. */
  private advance(state: State): void {
    do {
      if (++this.nodesRun % 256 === 0) this.settings.deadline.check();
      if (this.policy.intercepts?.(state)) return;
      const node = state.frame.at;
      const { steps, operands, approaches } = node.body();
      for (const step of steps) if (step(state) === false) return;
      for (const property of approaches) this.visit(state, property);
      if (!leave(this, state, node, operands)) return;
    } while (!(state.frame.at.joins && this.frontier.holdsBack(state)));
    this.frontier.add(state);
  }
}

/** A concrete loop would note the same event in every round. */
const RECENT_EVENTS = 8;

function note(events: Event[], property: number, when: Term): void {
  if (when === t.FALSE) return;
  for (let k = Math.max(0, events.length - RECENT_EVENTS); k < events.length; k++) {
    if (events[k].property === property && events[k].when === when) return;
  }
  events.push({ property, when });
}
