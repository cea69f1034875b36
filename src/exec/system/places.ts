// Cuts a program at the heads of its loops, and runs the executor from each cut to the next ones: the large-block
// encoding of Beyer, Cimatti, Griggio, Keremoglu and Sebastiani. Calls are followed, so a place is a whole call stack.
//
// A place starts out with the constants of the first state that arrives, and is run again whenever an arrival widens
// them. A short loop that a constant counter ends is unrolled instead of cut.
import { sampledTerms } from '../../model/program/instructions.ts';
import type { Instruction, Program } from '../../model/program.ts';
import * as t from '../../term/build.ts';
import { type Term, termCount } from '../../term/term.ts';
import type { Loop } from '../code/graph.ts';
import type { Instant } from '../hardware/instant.ts';
import { emptyLedger, type Ledger } from '../ledger.ts';
import { Machine, type Policy, type Settings } from '../machine.ts';
import { cycleOf, fork, framesOf, type Rounds, type State } from '../state.ts';
import type { Word } from '../word.ts';
import { Range } from './range.ts';
import { pathOf, Slots, type Visit } from './slots.ts';
import { Unfit } from './unfit.ts';

export interface Place {
  number: number;
  /** A state that has arrived here. The entry has none. */
  example?: State;
  objects: Set<number>;
  /** By depth: the stack objects of each frame. */
  locals: Set<number>[];
  ranges: Map<Term, Range>;
  /** The step from here. */
  ledger: Ledger;
  moves: Move[];
}

export interface Move {
  to: Place;
  when: Term;
  ticks: number;
  /** By the variable of each slot. */
  values: Map<Term, Word>;
}

/** A step may unroll so many rounds and terms in all. The other limits are for one loop or recursion. */
const UNROLLED = { rounds: 20_000, terms: 20_000, symbolic: 64, uncounted: 1, ticks: 8, depth: 200 };

const MOST_PLACES = 2000;

/** How many objects from one allocation may be in use at a place. */
const MOST_GENERATIONS = 4;

export class Places implements Policy {
  readonly machine: Machine;
  private readonly initial: State;
  private readonly initialLedger: Ledger;
  private readonly slots: Slots;
  private readonly sampled: Term[];
  private readonly cutLoops = new Set<Loop>();
  private readonly objectNumbers = new Map<string, number>();
  private readonly sites = new Map<Instruction, number>();
  private places = new Map<string, Place>();
  private readonly waiting = new Set<Place>();
  /** Whether the cuts or the slots have changed, so that the places found so far are void. */
  private outdated = false;
  private step!: { from: Place; start?: State; inUse: Set<number>; made: Set<number>; rounds: number; terms: number };

  constructor(program: Program, settings: Settings) {
    this.machine = new Machine(program, this, settings);
    this.initial = this.machine.initialState();
    this.initialLedger = this.machine.ledger;
    this.sampled = sampledTerms(program).filter(({ indexWidth }) => indexWidth === 0);
    this.slots = new Slots(this.machine, this.initial);
  }

  /** The entry comes first. */
  explore(): Place[] {
    do {
      this.outdated = false;
      this.places = new Map();
      this.waiting.clear();
      this.waiting.add(this.placeFor(''));
      for (const place of this.waiting) {
        this.waiting.delete(place);
        this.stepFrom(place);
      }
    } while (this.outdated);
    return [...this.places.values()];
  }

  intercepts(state: State): boolean {
    const { segment } = state.frame.at;
    const loop = segment.loops.at(-1);
    if (state === this.step.start) this.step.start = undefined;
    else if (loop?.head === segment && this.cutLoops.has(loop)) return this.arrive(state);
    return false;
  }

  repeats(state: State, loop: Loop, counted: boolean): boolean {
    const { rounds } = state.frame;
    const { count, guard, cycle } = rounds[loop.index];
    rounds[loop.index] = { ...rounds[loop.index], count: count + 1 };
    const tooLong =
      ++this.step.rounds > UNROLLED.rounds ||
      termCount() - this.step.terms > UNROLLED.terms ||
      (state.guard !== guard && count >= UNROLLED.symbolic) ||
      cycleOf(state) - cycle > UNROLLED.ticks;
    if ((!counted && count >= UNROLLED.uncounted) || tooLong) this.cut(loop);
    return true;
  }

  recurses(state: State): boolean {
    const { frame, guard } = state;
    const tooLong = ++this.step.rounds > UNROLLED.rounds || frame.depth > UNROLLED.depth;
    if (guard === (frame.recursion as Rounds).guard && !tooLong) return true;
    throw new Unfit(`${frame.code.procedure.name} is recursive`, frame.code.procedure.location);
  }

  ticks(): boolean {
    return true;
  }

  /** An allocation gets the same number in every round, unless the object of an earlier round may still be in use. */
  objectNumber(state: State, instruction: Instruction, size: Word): number {
    const { inUse, made } = this.step;
    const site = this.sites.get(instruction) ?? this.sites.size;
    this.sites.set(instruction, site);
    for (let generation = 0, older = 0; older < MOST_GENERATIONS; generation++) {
      const key = `${pathOf(state.frame)} ${site} ${typeof size === 'bigint' ? size : ''} ${generation}`;
      const number = this.objectNumbers.get(key) ?? this.machine.memory.unusedNumber();
      this.objectNumbers.set(key, number);
      if (inUse.has(number)) older++;
      else if (!made.has(number)) {
        made.add(number);
        return number;
      }
    }
    throw new Unfit('a loop allocates memory that outlives its round', instruction.location);
  }

  private cut(loop: Loop): void {
    this.outdated ||= !this.cutLoops.has(loop);
    this.cutLoops.add(loop);
  }

  private placeFor(key: string, example?: State): Place {
    const number = this.places.size;
    if (number > MOST_PLACES) throw new Unfit('it has too many loops, counting each call anew');
    const fresh = {
      number,
      example,
      objects: new Set<number>(),
      locals: [],
      ranges: new Map(),
      ledger: emptyLedger(),
      moves: [],
    };
    const place = this.places.get(key) ?? fresh;
    this.places.set(key, place);
    return place;
  }

  private stepFrom(place: Place): void {
    const { machine } = this;
    const start = place.example ? this.templateOf(place, place.example) : fork(this.initial);
    const inUse = new Set([...place.objects, ...[...place.ranges.values()].flatMap((range) => range.objects())]);
    this.step = { from: place, start, inUse, made: new Set(), rounds: 0, terms: termCount() };
    place.moves = [];
    place.ledger = { ...emptyLedger(), choices: place.example ? [] : [...this.initialLedger.choices] };
    machine.ledger = place.ledger;
    machine.frontier.add(start);
    machine.run();
  }

  /** The most general state at a place. */
  private templateOf({ objects, ranges, locals }: Place, example: State): State {
    const { circuit, memory, pointerWidth } = this.machine;
    const word: Visit = (variable, _, hardware) => {
      const range = ranges.get(variable) ?? new Range(variable, pointerWidth);
      const signal = range.signal();
      return signal && circuit && hardware ? circuit.value(hardware, signal) : range.word();
    };
    for (const number of objects) {
      const [info, size] = [memory.objects[number], this.slots.sizeSlot(number)];
      memory.objects[number] = { ...info, made: t.TRUE, size: size ? word(size, () => info.size) : info.size };
    }
    const state = this.slots.map(example, objects, word);
    for (const frame of framesOf(state.frame)) frame.locals = [...locals[frame.depth]];
    return state;
  }

  private arrive(state: State): true {
    const { memory, circuit, pointerWidth } = this.machine;
    const known = this.places.size;
    const to = this.placeFor(`${pathOf(state.frame)}:${state.frame.at.segment.position}`, state);
    if (this.slots.learn(state)) this.outdated = true;
    for (const { at, depth, locals } of framesOf(state.frame)) {
      for (const loop of at.segment.loops) this.cut(loop);
      to.locals[depth] = new Set([...(to.locals[depth] ?? []), ...locals]);
    }
    const before = to.objects.size;
    for (const { number, info, state: object } of memory.all(state)) {
      if (object.live !== t.FALSE || info.region === 'stack') to.objects.add(number);
    }
    let grown = to.number === known || to.objects.size > before;
    // The earlier arrivals must now say that they lack the new objects.
    if (grown && to.number < known) for (const from of this.sourcesOf(to)) this.waiting.add(from);
    const values = new Map<Term, Word>();
    this.slots.map(state, to.objects, (variable, read, mayMirror) => {
      const [value, range] = [read(), to.ranges.get(variable) ?? new Range(variable, pointerWidth)];
      if (range.include(value) || !to.ranges.has(variable)) grown = true;
      const equals = (signal: Term): boolean => circuit?.value(state.hardware as Instant, signal) === value;
      if (mayMirror && range.mirrors(this.sampled, equals)) grown = true;
      to.ranges.set(variable, range);
      values.set(variable, value);
      return value;
    });
    this.step.from.moves.push({ to, when: state.guard.term, ticks: cycleOf(state), values });
    if (grown) this.waiting.add(to);
    return true;
  }

  private sourcesOf(place: Place): Place[] {
    return [...this.places.values()].filter(({ moves }) => moves.some(({ to }) => to === place));
  }
}
