// What the proving engines do first: keep the cone of influence, and merge the registers that are always equal.
import { type Deadline, Stopped } from '../../base/deadline.ts';
import { initOrder } from '../../model/system/init.ts';
import { sliceSystem } from '../../model/system/slice.ts';
import { mergeStates } from '../../model/system/transform.ts';
import type { State, System } from '../../model/system.ts';
import * as t from '../../term/build.ts';
import { isArray, type Term } from '../../term/term.ts';
import { substitution } from '../../term/walk.ts';
import { circuitOf, termOfBit } from '../bits/circuit.ts';
import { type Equality, equalLatches } from '../bits/correspond.ts';
import type { Agenda } from './agenda.ts';
import { abstractMemories } from './memory.ts';

const MILLISECONDS = 3000;

export interface Reduced {
  /** The agenda's system with the merges substituted. */
  system: System;
  merges: Map<Term, Term>[];
}

export function reduce(agenda: Agenda): Reduced {
  const goals = agenda.openGoals();
  const merges: Map<Term, Term>[] = [];
  let { system } = agenda;
  for (const find of [equalWords, equalBits]) {
    try {
      merges.push(find(sliceSystem(system, goals), agenda.context.deadline.within(MILLISECONDS)));
      system = mergeStates(system, merges[merges.length - 1]);
    } catch (error) {
      if (!(error instanceof Stopped)) throw error;
    }
  }
  return { system, merges };
}

/**
 * Copies of a register show by having the same terms once they are merged. That is all that can be done for memories,
 * and it spares the search among bits the second copy of a wide datapath.
 */
function equalWords(system: System, deadline: Deadline): Map<Term, Term> {
  let classes = groupsBy([initOrder(system.states)], ({ variable, init }) => init ?? variable);
  while (classes.some(([{ variable }]) => isArray(variable) || variable.width > 1)) {
    deadline.check();
    const equals = new Map(
      classes.flatMap(([first, ...rest]) => rest.map(({ variable }) => [variable, first.variable])),
    );
    const merge = substitution((variable) => equals.get(variable));
    classes = groupsBy(classes, ({ next }) => merge(next));
    if (classes.flat().length - classes.length === equals.size) return equals;
  }
  return new Map();
}

/** Splits each class by the key, and keeps the parts with more than one member. */
function groupsBy(classes: State[][], keyOf: (state: State) => Term): State[][] {
  return classes.flatMap((states) => {
    const groups = new Map<Term, State[]>();
    for (const state of states) {
      const key = keyOf(state);
      if (!groups.get(key)?.push(state)) groups.set(key, [state]);
    }
    return [...groups.values()].filter(({ length }) => length > 1);
  });
}

function equalBits(system: System, deadline: Deadline): Map<Term, Term> {
  const registers = new Set(system.states.map(({ variable }) => variable).filter((variable) => !isArray(variable)));
  const circuit = circuitOf(abstractMemories(system, new Map()).system, deadline);
  const candidates = circuit.latches.filter(({ variable }) => registers.has(variable));
  return wordsOf(equalLatches(circuit, candidates, deadline));
}

/** Neighbouring bits join up again as the term is built, so a word that equals another is replaced by it whole. */
function wordsOf(equalities: readonly Equality[]): Map<Term, Term> {
  const words = new Map<Term, Term[]>();
  for (const { latch, other, negated } of equalities) {
    const { variable, index } = latch;
    const bits = words.get(variable) ?? Array.from({ length: variable.width }, (_, i) => t.bit(variable, i));
    bits[index] = t.xor(other ? termOfBit(other) : t.FALSE, t.bool(negated));
    words.set(variable, bits);
  }
  return new Map(Array.from(words, ([variable, bits]) => [variable, t.concatAll(bits.reverse())]));
}
