// A symbolic state: all the runs that are at one place, with one call stack, in one cycle.
import * as t from '../term/build.ts';
import type { Term } from '../term/term.ts';
import type { Code, Node } from './code/compile.ts';
import type { Guard } from './guard.ts';
import { type Instant, mergeInstants } from './hardware/instant.ts';
import type { Heap, Memory } from './memory/memory.ts';
import { newOwner } from './memory/trie.ts';
import { choose, type Word } from './word.ts';

export interface State extends Heap {
  guard: Guard;
  /** The innermost call. It and `shared` belong to this state alone; the callers may be shared with others. */
  frame: Frame;
  shared: Word[];
  hardware?: Instant;
}

export interface Frame {
  code: Code;
  /** In a caller, where it goes on. */
  at: Node;
  registers: Word[];
  caller?: Frame;
  depth: number;
  /** The stack objects that die with it. */
  locals: readonly number[];
  /** By loop, for the loops around `at`. */
  rounds: Rounds[];
  /** The recursion that has led here, if the procedure can call itself. */
  recursion?: Rounds;
  /** How far the counter of a flattened nest has advanced. */
  time: number;
}

/** How far a loop or a recursion has come since it was entered. Merged states keep the greater figures. */
export interface Rounds {
  count: number;
  /** The exact count on each path, kept only where the user has capped it. */
  taken: Word;
  /** What they have cost, in units of the policy's choosing. */
  cost: number;
  /** The guard, the cycle and the number of terms in the world when the last round began. */
  guard: Guard;
  cycle: number;
  terms: number;
}

export const COUNT_BITS = 32;

export const cycleOf = (state: State): number => state.hardware?.cycle ?? 0;

export function copyFrame({ code, at, registers, caller, depth, locals, rounds, recursion, time }: Frame): Frame {
  return { code, at, registers: registers.slice(), caller, depth, locals, rounds: rounds.slice(), recursion, time };
}

export function fork(state: State): State {
  const { objects, guard, frame, shared, hardware } = state;
  state.owner = newOwner();
  return { objects, owner: newOwner(), guard, frame: copyFrame(frame), shared: shared.slice(), hardware };
}

/** The frames of a state, innermost first. */
export function framesOf(top: Frame): Frame[] {
  const frames = [top];
  for (let frame = top.caller; frame; frame = frame.caller) frames.push(frame);
  return frames;
}

function chooseRegister(condition: Term, a: Word, b: Word, { width, indexWidth }: Term): Word {
  // An array register that has not been assigned holds no array yet.
  if (indexWidth > 0 && (typeof a === 'bigint' || typeof b === 'bigint')) return typeof a === 'bigint' ? b : a;
  return choose(condition, a, b, width);
}

function mergeFrames(condition: Term, a: Frame, b: Frame): void {
  for (const slot of a.at.live) {
    a.registers[slot] = chooseRegister(condition, a.registers[slot], b.registers[slot], a.code.slots[slot]);
  }
  if (a.locals !== b.locals) a.locals = [...new Set([...a.locals, ...b.locals])];
  for (const { index } of a.at.segment.loops) {
    const [x, y] = [a.rounds[index], b.rounds[index]];
    if (x === y) continue;
    const taken = choose(condition, x.taken, y.taken, COUNT_BITS);
    a.rounds[index] = { ...(x.count >= y.count ? x : y), taken, cost: Math.max(x.cost, y.cost) };
  }
}

/** Turns `a` into the state that is `a` where the condition holds and else `b`. The caller sets its guard. */
export function mergeStates(
  memory: Memory,
  sharedRegisters: readonly Term[],
  condition: Term,
  a: State,
  b: State,
): State {
  if (condition === t.FALSE) return b;
  let [x, y] = [a.frame, b.frame];
  mergeFrames(condition, x, y);
  while (x.caller && y.caller && x.caller !== y.caller) {
    x.caller = copyFrame(x.caller);
    [x, y] = [x.caller, y.caller];
    mergeFrames(condition, x, y);
  }
  sharedRegisters.forEach((register, slot) => {
    a.shared[slot] = chooseRegister(condition, a.shared[slot], b.shared[slot], register);
  });
  memory.merge(condition, a, b);
  if (a.hardware && b.hardware) a.hardware = mergeInstants(condition, a.hardware, b.hardware);
  return a;
}
