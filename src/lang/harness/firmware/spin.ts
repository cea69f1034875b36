// Checks that no polling loop spins for ever. It can exactly if a run comes back to the loop's head with nothing
// changed on either side, since that run can then repeat itself. Each loop saves the state in rounds 2, 4, 8... and
// compares with it in the others, which finds a cycle of any length (Brent, "An Improved Monte Carlo Factorization
// Algorithm"). This is ordinary code, so every engine checks it, and a counterexample replays.
//
// A run that has come back ends there: all that it could still do, it could have done the first time.
import {
  fixedObject,
  operandsOf,
  replaceInstructions,
  sampledTerms,
  successorsOf,
  targetsOf,
} from '../../../model/program/instructions.ts';
import { objectOf, objectPointer } from '../../../model/program/pointer.ts';
import type { Hardware, Instruction, Procedure, Program } from '../../../model/program.ts';
import type { Property } from '../../../model/property.ts';
import { coneOfInfluence } from '../../../model/system/slice.ts';
import * as t from '../../../term/build.ts';
import { isArray, type Term } from '../../../term/term.ts';
import { variablesOf } from '../../../term/walk.ts';
import { Builder } from '../../llvm/builder.ts';
import { type PollingLoop, pollingLoops, type Subject } from './polling.ts';

/** Counts the writes that change memory, which is far cheaper than comparing all of it. */
const CHANGES = t.variable('bitproof.changes', 32);

/** With more words of memory than this in the design, comparing states would cost more than all else. */
const MOST_WORDS = 4096;

/** `mirror` is the object of the design's struct. */
export function withSpinChecks(given: Program, subjectOf: Subject, mirror: number | undefined): Program {
  const loops = pollingLoops(given, subjectOf);
  // A spin that a fairness constraint rules out is none.
  if (loops.length === 0 || !given.hardware || given.hardware.system.fairness.length > 0) return given;
  const state = hardwareState(given, given.hardware);
  if (!state) return given;
  const program = countChanges(given, loops, mirror);
  const properties = [...program.properties];
  for (const loop of loops) {
    const [key] = [...given.procedures].find(([, procedure]) => procedure === loop.procedure) as [string, Procedure];
    properties.push(propertyOf(loop, properties));
    watch(program, program.procedures.get(key) as Procedure, loop, state, properties.length - 1);
  }
  return { ...program, properties };
}

function propertyOf({ procedure, head, awaited }: PollingLoop, others: Property[]): Property {
  const prefix = `${procedure.name}.polling.`;
  const { exit, instructions } = procedure.blocks[head];
  return {
    name: `${prefix}${1 + others.filter(({ name }) => name.startsWith(prefix)).length}`,
    kind: 'deadlock',
    description: `polling loop spins for ever, waiting for ${awaited.join(', ')}`,
    location: exit.location ?? instructions[0]?.location ?? procedure.location,
  };
}

/** The registers, words and inputs on which anything depends that the program sees or that is checked. */
function hardwareState(program: Program, { system }: Hardware): Term[] | undefined {
  const cone = coneOfInfluence(system, [
    ...sampledTerms(program),
    ...system.constraints.map(({ holds }) => holds),
    ...system.goals.flatMap((goal) => (goal.kind === 'safety' ? goal.bad : [])),
  ]);
  // An input that nothing can have seen yet in this cycle is as free at one visit as at the other.
  const seen = new Set(
    variablesOf([...sampledTerms(program), ...system.states.flatMap(({ settled }) => settled ?? [])]),
  );
  const inputs = new Set(system.inputs);
  const variables = [...cone].filter((term) => term.op === 'var' && (seen.has(term) || !inputs.has(term)));
  const memories = variables.filter(isArray);
  if (memories.reduce((sum, { indexWidth }) => sum + 2 ** indexWidth, 0) > MOST_WORDS) return undefined;
  const wordsOf = (memory: Term): Term[] =>
    Array.from({ length: 2 ** memory.indexWidth }, (_, k) => t.select(memory, t.constant(memory.indexWidth, k)));
  return [...variables.filter((variable) => !isArray(variable)), ...memories.flatMap(wordsOf)];
}

function countChanges(program: Program, loops: PollingLoop[], mirror: number | undefined): Program {
  const inLoops = new Set(loops.flatMap(({ procedure, body }) => [...body].map((k) => procedure.blocks[k])));
  const callees = new Set(loops.flatMap((loop) => [...loop.callees]));
  const count = (changed: Term): Instruction => ({
    op: 'assign',
    target: CHANGES,
    value: t.add(CHANGES, t.zext(changed, CHANGES.width)),
  });
  const counted = replaceInstructions(program, (step, block, procedure) => {
    if (!inLoops.has(block) && !callees.has(procedure)) return step;
    if (step.op === 'free' || (step.op === 'allocate' && step.region === 'heap')) return [count(t.TRUE), step];
    if (step.op !== 'store' && step.op !== 'copy' && step.op !== 'fill') return step;
    const { address } = step;
    if ((mirror && fixedObject(address) === mirror) || (!inLoops.has(block) && isLocal(address, procedure)))
      return step;
    if (step.op !== 'store') return [count(t.TRUE), step];
    const old = t.variable(`overwritten${step.value.width}`, step.value.width);
    return [
      { op: 'load', target: old, address, pointer: step.pointer, checks: {} },
      count(t.ne(old, step.value)),
      step,
    ];
  });
  return { ...counted, registers: [...program.registers, { variable: CHANGES, init: t.zero(CHANGES.width) }] };
}

/** Such an object is gone by the time that the round ends. */
function isLocal(address: Term, { blocks }: Procedure): boolean {
  const allocates = (step: Instruction): boolean =>
    step.op === 'allocate' && step.region === 'stack' && objectOf(step.target) === objectOf(address);
  return blocks.some(({ instructions }) => instructions.some(allocates));
}

/** The registers that a round sets, and that some block reads before it sets them. */
function carriedRegisters({ procedure: { blocks }, body }: PollingLoop): Term[] {
  const exposed = new Set<Term>();
  for (const { instructions, exit } of blocks) {
    const set = new Set<Term>();
    for (const step of [...instructions, exit]) {
      for (const register of variablesOf(operandsOf(step))) if (!set.has(register)) exposed.add(register);
      if (step !== exit) for (const target of targetsOf(step as Instruction)) set.add(target);
    }
  }
  const assigned = [...body].flatMap((position) => blocks[position].instructions.flatMap(targetsOf));
  return [...new Set(assigned)].filter((register) => exposed.has(register));
}

/** Moves the head's code to a new block, and puts the comparison before it. `procedure` is a copy of the loop's. */
function watch(program: Program, procedure: Procedure, loop: PollingLoop, state: Term[], property: number): void {
  const { head, body } = loop;
  const builder = new Builder(`bitproof.spin${property}`);
  builder.blocks.length = 0;
  for (const block of procedure.blocks) builder.blocks.push(block);
  const round = builder.temporary(32);
  const number = (value: number): Term => t.constant(round.width, value);
  for (const [position, block] of loop.procedure.blocks.entries()) {
    if (!body.has(position) && successorsOf(block).includes(head))
      builder.within(position, () => builder.assign(round, number(0)));
  }
  const { instructions, exit, loop: name } = builder.blocks[head];
  builder.blocks[head] = { instructions: [], exit, loop: name };
  builder.current = head;
  builder.location = exit.location;
  builder.when(t.ule(number(2), round), () => {
    const now = [...carriedRegisters(loop), ...programState(builder, program), ...samples(builder, state)];
    const saved = now.map(({ width }) => builder.temporary(width));
    builder.when(t.and(t.ult(number(2), round), t.all(now.map((value, k) => t.eq(value, saved[k])))), () => {
      const operands = [{ text: 'rounds until the state repeated', value: round }];
      builder.emit({ op: 'check', property, condition: t.FALSE, operands });
      builder.halt();
    });
    builder.when(t.isZero(t.and(round, t.sub(round, number(1)))), () => {
      for (const [k, value] of now.entries()) builder.assign(saved[k], value);
    });
  });
  builder.assign(round, t.add(round, number(1)));
  const rest = builder.blocks[builder.current];
  builder.blocks[builder.current] = { instructions: [...rest.instructions, ...instructions], exit };
  procedure.blocks = builder.blocks;
}

/** The shared registers, and the input fields that C may have written but not yet driven. */
function programState(builder: Builder, { registers, hardware, layout }: Program): Term[] {
  const fields = (hardware?.watches ?? []).map(({ object, offset, size }) => {
    const address = objectPointer(layout, object, offset);
    return builder.yields(8 * size, (target) => ({ op: 'load', target, address, pointer: false, checks: {} }));
  });
  return [...registers.map(({ variable }) => variable), ...fields];
}

function samples(builder: Builder, terms: Term[]): Term[] {
  return terms.map((value) => builder.yields(value.width, (target) => ({ op: 'sample', target, value })));
}
