// A system as gates and latches, and the way back from its bits to the words that they came from.
import type { Deadline } from '../../base/deadline.ts';
import { initOrder } from '../../model/system/init.ts';
import { goalTerms } from '../../model/system/slice.ts';
import type { System, SystemWitness } from '../../model/system.ts';
import { Aig, FALSE, type Literal, TRUE } from '../../solver/aig/aig.ts';
import { Blaster, bitCount, decode, inputWord } from '../../solver/aig/blast.ts';
import * as t from '../../term/build.ts';
import { isArray, type Term } from '../../term/term.ts';
import type { Assignment } from '../../term/value.ts';
import { substitution } from '../../term/walk.ts';

/** One bit of a variable. The bits of an array are counted through its cells. */
export interface Bit {
  literal: Literal;
  variable: Term;
  index: number;
}

export interface Latch extends Bit {
  /** Over the inputs and the latches that start free. Such a latch has its own literal here. */
  init: Literal;
  next: Literal;
}

export interface Circuit {
  aig: Aig;
  inputs: Bit[];
  /** A latch comes after those that its initial value reads. */
  latches: Latch[];
  constraints: Literal[];
  /** One for each goal. */
  bad: Literal[];
}

/** Everything in the system, its arrays too. `blaster` is for callers that need more terms than the goals. */
export function blastSystem(system: System, blaster: Blaster): Circuit {
  const { aig } = blaster;
  const declare = (variable: Term): Bit[] => {
    const word = inputWord(aig, variable);
    blaster.known.set(variable, word);
    return word.map((literal, index) => ({ literal, variable, index }));
  };
  const inputs = system.inputs.flatMap(declare);
  const states = initOrder(system.states);
  const bits = states.map(({ variable }) => declare(variable));
  const starts = new Map<Term, Term>();
  const atStart = substitution((variable) => starts.get(variable));
  const latches = states.flatMap(({ variable, init, next }, i) => {
    if (init) starts.set(variable, atStart(init));
    const first = blaster.bits(starts.get(variable) ?? variable);
    const later = blaster.bits(next);
    return bits[i].map((bit): Latch => ({ ...bit, init: first[bit.index], next: later[bit.index] }));
  });
  const constraints = system.constraints.map(({ holds }) => blaster.literal(holds));
  return {
    aig,
    inputs,
    latches,
    constraints,
    bad: system.goals.map((goal) => blaster.literal(t.all(goalTerms(goal)))),
  };
}

/** The bits on which the goals and the constraints depend. Precondition: all goals are safety goals. */
export function circuitOf(system: System, deadline: Deadline): Circuit {
  return trimmed(blastSystem(system, new Blaster(new Aig(), { deadline })));
}

function trimmed(circuit: Circuit): Circuit {
  const { aig } = circuit;
  const latchAt = new Map(circuit.latches.map((latch) => [latch.literal >> 1, latch]));
  const needed = new Uint8Array(aig.size);
  const pending = [...circuit.bad, ...circuit.constraints];
  while (pending.length > 0) {
    const node = (pending.pop() as Literal) >> 1;
    if (needed[node]) continue;
    needed[node] = 1;
    const latch = latchAt.get(node);
    if (aig.isGate(node)) pending.push(aig.left[node], aig.right[node]);
    else if (latch) pending.push(latch.init, latch.next);
  }
  const copy = new Aig();
  const image = copyGates(aig, copy, (node) => (needed[node] ? copy.input() : FALSE), needed);
  const isNeeded = ({ literal }: Bit): boolean => needed[literal >> 1] === 1;
  return {
    aig: copy,
    inputs: circuit.inputs.filter(isNeeded).map((input) => ({ ...input, literal: image(input.literal) })),
    latches: circuit.latches
      .filter(isNeeded)
      .map((latch) => ({ ...latch, literal: image(latch.literal), init: image(latch.init), next: image(latch.next) })),
    constraints: circuit.constraints.map(image),
    bad: circuit.bad.map(image),
  };
}

export type Image = (literal: Literal) => Literal;

/** Builds the gates of one graph in another, over what `leaf` gives for each input. Returns where each literal went. */
export function copyGates(from: Aig, to: Aig, leaf: (node: number, image: Image) => Literal, only?: Uint8Array): Image {
  const images = new Int32Array(from.size);
  const image: Image = (literal) => images[literal >> 1] ^ (literal & 1);
  for (let node = 1; node < from.size; node++) {
    if (!from.isGate(node)) images[node] = leaf(node, image);
    else if (!only || only[node]) images[node] = to.and(image(from.left[node]), image(from.right[node]));
  }
  return image;
}

export function termOfBit({ variable, index }: Bit): Term {
  if (!isArray(variable)) return t.bit(variable, index);
  const address = t.constant(variable.indexWidth, Math.floor(index / variable.width));
  return t.bit(t.select(variable, address), index % variable.width);
}

/** The run in which just these bits are set: latches at the start, and inputs in each cycle. */
export function witnessOf(start: readonly Bit[], inputs: readonly (readonly Bit[])[]): SystemWitness {
  return { start: assignmentOf(start), inputs: inputs.map(assignmentOf) };
}

function assignmentOf(ones: readonly Bit[]): Assignment {
  const words = new Map<Term, Literal[]>();
  for (const { variable, index } of ones) {
    const word = words.get(variable) ?? new Array(bitCount(variable)).fill(FALSE);
    word[index] = TRUE;
    words.set(variable, word);
  }
  return new Map(Array.from(words, ([variable, word]) => [variable.name, decode(variable, word, Boolean)]));
}
