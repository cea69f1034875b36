// Large memories, for the engines that work on bits. Only some cells of each are tracked, as registers of their own,
// and a read of any other address gives a free value. That adds runs and loses none, so a proof carries over. A run
// that does not replay shows which read to track next: either its address, or, as in Bjesse, "Word-Level Sequential
// Memory Abstraction for Model Checking", an address that is guessed at the start to be the one that the failure reads.
import { cyclesOf } from '../../model/system/simulate.ts';
import { goalTerms } from '../../model/system/slice.ts';
import { mapTerms } from '../../model/system/transform.ts';
import type { State, System, SystemWitness } from '../../model/system.ts';
import { bitCount } from '../../solver/aig/blast.ts';
import * as t from '../../term/build.ts';
import { isArray, type Sort, type Term } from '../../term/term.ts';
import { type ArrayValue, zeroValue } from '../../term/value.ts';
import { postOrder, variablesOf } from '../../term/walk.ts';

/** A memory of up to this many bits is blasted whole. */
const LARGEST_WHOLE = 4096;
/** The most bits that the tracked cells may have between them. */
const MOST_TRACKED = 16_384;
/** A tracked cell may read further fixed addresses in its turn, as in a shift through a memory. */
const MOST_PASSES = 8;

export const isLarge = (sort: Sort): boolean => isArray(sort) && bitCount(sort) > LARGEST_WHOLE;

/** By memory, the addresses to track. Each keeps its value for all time. */
export type Tracked = Map<Term, Set<Term>>;

/** A read whose value is free unless its cell is tracked. */
export interface Read {
  memory: Term;
  address: Term;
  input: Term;
}

export interface Abstraction {
  /** The given system with a register beside each tracked cell. */
  watched: System;
  /** That those registers equal their cells. */
  links: Term[];
  /** The system without its large memories. */
  system: System;
  reads: Read[];
  /** The addresses of the reads, over the variables of `system`. */
  addresses: Term[];
  cells: Cell[];
}

interface Cell {
  memory: Term;
  address: Term;
  state: State;
}

/** Adds to `tracked` the addresses that the system reads and that never change. */
export function abstractMemories(given: System, tracked: Tracked): Abstraction {
  const roots = [...given.states.flatMap(({ init, next }) => [init ?? next, next]), ...given.goals.flatMap(goalTerms)];
  if (!postOrder([...roots, ...given.constraints.map(({ holds }) => holds)]).some(isLarge)) {
    return { watched: given, links: [], system: given, reads: [], addresses: [], cells: [] };
  }
  const rigid = new Set(given.states.filter(({ variable, next }) => variable === next).map(({ variable }) => variable));
  const isRigid = (address: Term): boolean =>
    variablesOf([address]).every((variable) => rigid.has(variable) && !isArray(variable));
  for (let pass = 1; ; pass++) {
    const abstraction = abstractOnce(given, tracked);
    const memories = new Set(given.states.map(({ variable }) => variable));
    const fixed = abstraction.reads.filter(({ memory, address }) => memories.has(memory) && isRigid(address));
    if (pass === MOST_PASSES || !track(tracked, fixed)) return abstraction;
  }
}

/** Returns whether any of these cells was new and there was room for it. */
export function track(tracked: Tracked, cells: readonly { memory: Term; address: Term }[]): boolean {
  let bits = [...tracked].reduce((sum, [{ width }, { size }]) => sum + width * size, 0);
  const before = bits;
  for (const { memory, address } of cells) {
    const addresses = tracked.get(memory) ?? new Set();
    if (addresses.has(address) || bits + memory.width > MOST_TRACKED) continue;
    tracked.set(memory, addresses.add(address));
    bits += memory.width;
  }
  return bits > before;
}

function abstractOnce(given: System, tracked: Tracked): Abstraction {
  const cells = given.states.flatMap(({ variable: memory, init, next }) =>
    Array.from(tracked.get(memory) ?? [], (address, i): Cell => {
      const variable = t.variable(`${memory.name} cell ${i}`, memory.width);
      const state: State = {
        variable,
        init: t.select(init ?? memory, address),
        next: t.select(next, address),
        role: 'helper',
      };
      return { memory, address, state };
    }),
  );
  const free = new Set(given.states.filter(({ init }) => !init).map(({ variable }) => variable));
  const lowering = new Lowering(cells);
  const registers = [
    ...given.states.filter(({ variable }) => !isLarge(variable)),
    ...cells.map(({ memory, state }) => (free.has(memory) ? { ...state, init: undefined } : state)),
  ];
  const lowered = mapTerms({ ...given, states: registers, signals: [] }, (term) => lowering.lower(term));
  return {
    watched: { ...given, states: [...given.states, ...cells.map(({ state }) => state)] },
    links: cells.map(({ memory, address, state }) => t.eq(state.variable, t.select(memory, address))),
    system: { ...lowered, inputs: [...given.inputs.filter((input) => !isLarge(input)), ...lowering.inputs] },
    reads: lowering.reads,
    addresses: lowering.reads.map(({ address }) => lowering.lower(address)),
    cells,
  };
}

/** How to make a term's stand-in from those of some other terms. */
interface Plan {
  parts: readonly Term[];
  join(parts: Term[]): Term;
}

/** Takes each read of a large array down through its writes to the memory itself, and replaces it there. */
class Lowering {
  readonly inputs: Term[] = [];
  readonly reads: Read[] = [];
  private readonly cells: readonly Cell[];
  private readonly done = new Map<Term, Term>();
  private readonly plans = new Map<Term, Plan>();

  constructor(cells: readonly Cell[]) {
    this.cells = cells;
  }

  lower(root: Term): Term {
    const { done, plans } = this;
    const stack = [root];
    while (stack.length > 0) {
      const term = stack[stack.length - 1];
      if (done.has(term)) stack.pop();
      else if (term.args.length === 0) done.set(term, term);
      else if (plans.has(term)) {
        const { parts, join } = plans.get(term) as Plan;
        done.set(term, join(parts.map((part) => done.get(part) as Term)));
      } else {
        plans.set(term, this.planOf(term));
        for (const part of (plans.get(term) as Plan).parts) if (!done.has(part)) stack.push(part);
      }
    }
    return done.get(root) as Term;
  }

  private planOf(term: Term): Plan {
    const [array, address] = term.args;
    if (!isLarge(array)) return { parts: term.args, join: (args) => t.rebuild(term, args) };
    if (term.op === 'eq') return { parts: [], join: () => this.input(1) };
    const [first, second, third, from, count] = array.args;
    const choice = (...parts: Term[]): Plan => ({ parts, join: ([condition, a, b]) => t.ite(condition, a, b) });
    switch (array.op) {
      case 'fill':
        return { parts: [first], join: ([value]) => value };
      case 'ite':
        return choice(first, t.select(second, address), t.select(third, address));
      case 'store':
        return choice(t.eq(second, address), third, t.select(first, address));
      case 'copy': {
        const distance = t.sub(address, second);
        return choice(t.ult(distance, count), t.select(third, t.add(from, distance)), t.select(first, address));
      }
      default:
        return { parts: [address], join: ([lowered]) => this.read(array, address, lowered) };
    }
  }

  private read(memory: Term, address: Term, lowered: Term): Term {
    const cells = this.cells.filter((cell) => cell.memory === memory);
    const exact = cells.findIndex((cell) => cell.address === lowered);
    let value = cells[exact]?.state.variable;
    if (!value) {
      value = this.input(memory.width);
      this.reads.push({ memory, address, input: value });
    }
    // Two tracked addresses may be equal. Every read then takes the first of those cells.
    for (let i = (exact < 0 ? cells.length : exact) - 1; i >= 0; i--) {
      value = t.ite(t.eq(lowered, cells[i].address), cells[i].state.variable, value);
    }
    return value;
  }

  private input(width: number): Term {
    this.inputs.push(t.fresh('$read', width));
    return this.inputs[this.inputs.length - 1];
  }
}

/** Fills the large memories with what a run of the abstraction first read from them. The result may not replay. */
export function withMemories({ system, reads, addresses, cells }: Abstraction, run: SystemWitness): SystemWitness {
  if (reads.length + cells.length === 0) return run;
  const witness = { start: new Map(run.start), inputs: run.inputs.map((values) => new Map(values)) };
  const filled = new Set<string>();
  const write = (values: SystemWitness['start'], memory: Term, address: bigint, value: bigint): void => {
    values.set(memory.name, ((values.get(memory.name) ?? zeroValue(memory)) as ArrayValue).write(address, value));
  };
  const note = (memory: Term, address: bigint, value: bigint): void => {
    if (!filled.has(`${memory.id} ${address}`)) write(witness.start, memory, address, value);
    filled.add(`${memory.id} ${address}`);
  };
  let cycle = 0;
  for (const { value } of cyclesOf(system, run)) {
    const number = (term: Term): bigint => value(term) as bigint;
    if (cycle === 0) for (const cell of cells) note(cell.memory, number(cell.address), number(cell.state.variable));
    for (const [i, { memory, input }] of reads.entries()) {
      // An engine leaves out the inputs that do not matter.
      if (!run.inputs[cycle].has(input.name)) continue;
      note(memory, number(addresses[i]), number(input));
      write(witness.inputs[cycle], memory, number(addresses[i]), number(input));
    }
    cycle++;
  }
  return witness;
}
