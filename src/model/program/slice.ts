// Backward slicing (Weiser, "Program Slicing"). What is checked, assumed or branched on is needed, and so is whatever
// sets a register or a byte that something needed reads. The rest goes. All control flow stays, so the slice has the
// same paths and takes the same cycles. The executor builds only the logic that is sampled, so this slices the design too.
import type { Term } from '../../term/term.ts';
import { postOrder, variablesOf } from '../../term/walk.ts';
import type { Instruction, Program } from '../program.ts';
import { losesPaths } from '../property.ts';
import { fixedObject, instructionsOf, operandsOf, replaceInstructions, successorsOf } from './instructions.ts';
import { objectOf, offsetOf, pointerWidth, splitPointer } from './pointer.ts';

/** Stops refreshing the fields of the design's struct that no code reads. A trace is as it was. */
export function dropUnreadFields(program: Program, mirror: number): Program {
  return slice(program, (step) => {
    if (step.op !== 'load' && step.op !== 'store') return step.op === 'sample';
    return step.location === undefined && fixedObject(step.address) === mirror;
  });
}

/** The part of the program that bears on these properties, or on the design. The others are no longer checked. */
export function sliceProgram(program: Program, wanted: ReadonlySet<number>): Program {
  const matters = (property: number | undefined): boolean =>
    property !== undefined && (wanted.has(property) || losesPaths(program.properties[property]));
  return dropEmptyCalls(
    slice(program, (step) => {
      if (step.op === 'check') return !matters(step.property);
      if (step.op === 'load' || step.op === 'store')
        return !matters(step.checks.pointer) && !matters(step.checks.bounds);
      return (
        step.op === 'sample' || (step.op === 'havoc' && !step.source?.supplier) || (step.op === 'assign' && !step.event)
      );
    }),
  );
}

/** Bytes of a static object. */
interface Span {
  object: number;
  from: number;
  to: number;
}

function slice(program: Program, mayGo: (step: Instruction) => boolean): Program {
  const escapes = escapingObjects(program);
  const registers = new Set<Term>();
  // A write to a watched field drives the design.
  const read = (program.hardware?.watches ?? []).map(({ object, offset, size }) => ({
    object,
    from: offset,
    to: offset + size,
  }));
  const isNeeded = (step: Instruction): boolean => {
    if (!mayGo(step)) return true;
    if (step.op !== 'store') return 'target' in step && registers.has(step.target);
    const span = spanOf(step.address, step.value.width / 8);
    if (!span || escapes(span.object)) return true;
    return read.some(({ object, from, to }) => object === span.object && from < span.to && span.from < to);
  };
  const exits = [...program.procedures.values()].flatMap(({ blocks }) =>
    blocks.flatMap(({ exit }) => operandsOf(exit)),
  );
  for (const register of variablesOf(exits)) registers.add(register);
  const unneeded = new Set(instructionsOf(program).reverse());
  for (let before = -1; before !== unneeded.size; ) {
    before = unneeded.size;
    for (const step of unneeded) {
      if (!isNeeded(step)) continue;
      unneeded.delete(step);
      for (const register of variablesOf(operandsOf(step))) registers.add(register);
      const span = step.op === 'load' && spanOf(step.address, step.target.width / 8);
      if (span) read.push(span);
    }
  }
  return replaceInstructions(program, (step) => (unneeded.has(step) ? [] : step));
}

function spanOf(address: Term, size: number): Span | undefined {
  const [object, offset] = [fixedObject(address), offsetOf(address)];
  if (!object) return undefined;
  const from = offset.op === 'const' ? Number(offset.value) : 0;
  return { object, from, to: offset.op === 'const' ? from + size : Infinity };
}

/** Whether a pointer into an object is used for anything but to load from it or store to it by name. */
function escapingObjects(program: Program): (object: number) => boolean {
  const { layout, objects, procedures } = program;
  const escaped = new Set(
    objects.flatMap(({ content }) =>
      content.flatMap(({ value, pointer }) => (pointer ? splitPointer(layout, value.value).object : [])),
    ),
  );
  const uses = [...procedures.values()]
    .flatMap(({ blocks }) => blocks.flatMap(({ instructions, exit }) => [...instructions, exit]))
    .flatMap((step) => {
      if ((step.op !== 'load' && step.op !== 'store') || !fixedObject(step.address)) return operandsOf(step);
      return step.op === 'store' ? [step.value] : [];
    });
  const pending = uses.filter(({ width }) => width === pointerWidth(layout)).map(objectOf);
  for (const object of pending) {
    if (object.op === 'const') escaped.add(Number(object.value));
    else if (object.op === 'ite') pending.push(object.args[1], object.args[2]);
    // A choice among pointers may have been rewritten into arithmetic on its condition.
    else if (postOrder([object]).some(({ width }) => width === 1)) return () => true;
  }
  return (object) => escaped.has(object);
}

/** A procedure without instructions or loops, which always returns, need not be called. */
function dropEmptyCalls(program: Program): Program {
  const isEmpty = (key: string | Term): boolean =>
    typeof key === 'string' &&
    (program.procedures.get(key)?.blocks ?? []).every(
      (block, position) =>
        block.instructions.length === 0 &&
        block.exit.op !== 'halt' &&
        successorsOf(block).every((next) => next > position),
    );
  const isIdle = (step: Instruction): boolean =>
    step.op === 'call' && step.targets.length === 0 && isEmpty(step.callee);
  if (!instructionsOf(program).some(isIdle)) return program;
  return dropEmptyCalls(replaceInstructions(program, (step) => (isIdle(step) ? [] : step)));
}
