// Emits checks, each with the operands that a trace shows where it fails.
import type { SourceType } from '../../model/source-type.ts';
import type { Operand } from '../../model/system.ts';
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';
import type { Body } from './body.ts';
import { describeResult, describeStorage } from './describe.ts';
import type { Frame } from './frame.ts';
import { calleeName, type Instruction, integerValue, type Value } from './ir.ts';
import { type Reading, readingsOf } from './operands.ts';
import type { Draft } from './properties.ts';

/** Refutes the property where `condition` is false. `shown` are the values whose sources a trace names. */
export function emitCheck(frame: Frame, property: number, condition: Term, shown: Value[]): void {
  const operands = (frame.hidden ? [] : readingsOf(frame.body, shown)).flatMap((reading) => operandOf(frame, reading));
  frame.emit({ op: 'check', property, condition, operands });
  for (const { when } of operands) if (when) frame.emit({ op: 'assign', target: when, value: t.FALSE });
}

function operandOf(frame: Frame, reading: Reading): (Operand & { when?: Term })[] {
  const { body } = frame;
  const { instruction, text } = reading;
  const known = frame.values.get(instruction.result ?? '');
  if (!known) return [];
  const type = reading.type ?? typeOfResult(instruction, known.terms[0].width);
  const value = type && type.kind !== 'pointer' ? t.resize(known.terms[0], type.bits) : known.terms[0];
  const here = body.positionOf(instruction).block === body.positionOf(frame.instruction).block;
  if (here || (instruction.op === 'load' && body.registerAt(instruction.args[0]))) return [{ text, value, type }];
  // A short circuit may have passed this operand by.
  const when = frame.temporary(1);
  frame.atEntry({ op: 'assign', target: when, value: t.FALSE });
  frame.blocks[known.block].instructions.push({ op: 'assign', target: when, value: t.TRUE });
  return [{ text, value, type, when }];
}

/** Signed arithmetic goes through an intrinsic that reports overflow, whose result is extracted. */
function typeOfResult({ op, type }: Instruction, bits: number): SourceType | undefined {
  if (type.kind === 'pointer') return { kind: 'pointer', name: 'void *', bits };
  if (type.kind === 'float') {
    const exponentBits = { 32: 8, 64: 11 }[bits];
    return exponentBits
      ? { kind: 'float', name: type.name, bits, exponentBits, fractionBits: bits - exponentBits - 1 }
      : undefined;
  }
  const signed = ['extractvalue', 'sdiv', 'srem', 'ashr', 'sext', 'call'].includes(op);
  return { kind: 'integer', name: `${signed ? '' : 'u'}int${bits}_t`, bits, signed };
}

/** Clang's numbers for its sanitizer traps. The others that bitproof asks for are signed overflows. */
const traps = { division: 3, conversion: 5, bounds: 18, shift: 20, length: 24 };

export function lowerGuard(frame: Frame, guard: Instruction): void {
  const [condition] = guard.args;
  switch (guard.trap?.code) {
    case traps.division:
      guardDivision(frame, guard);
      break;
    case traps.bounds:
      guardWith(frame, { kind: 'bounds', description: 'index out of bounds' }, condition, /^getelementptr/);
      break;
    case traps.shift:
      guardWith(frame, { kind: 'shift', description: 'undefined shift' }, condition, /^(shl|[al]shr)/);
      break;
    case traps.length:
      guardLength(frame, condition);
      break;
    case traps.conversion:
      guardWith(frame, { kind: 'overflow', description: 'conversion of a float overflows the integer' }, condition);
      break;
    default:
      if (!isUnsigned(frame.body, condition))
        guardWith(frame, { kind: 'overflow', description: 'signed overflow' }, condition);
      else if (!frame.hidden) {
        // Clang emits this guard only where the user has asked for it.
        const property = frame.property(
          { kind: 'overflow', description: 'unsigned overflow' },
          subjectOf(frame, undefined),
        );
        emitCheck(frame, property, frame.term(condition), [condition]);
      }
  }
}

/** The guard of arithmetic negates the flag that it extracts from an intrinsic such as `llvm.uadd.with.overflow`. */
function isUnsigned(body: Body, holds: Value): boolean {
  let source = body.definitionOf(holds);
  while (source?.op === 'xor' || source?.op === 'extractvalue') source = body.definitionOf(source.args[0]);
  return source !== undefined && calleeName(source).startsWith('llvm.u');
}

/** Clang wants a variable-length array to have an element. An empty one is common, and any access to it is refuted. */
function guardLength(frame: Frame, positive: Value): void {
  const test = frame.body.definitionOf(positive);
  if (test?.detail !== 'sgt' || !frame.wants('bounds')) return;
  const property = frame.property({ kind: 'bounds', description: 'array of negative length' });
  emitCheck(frame, property, t.not(t.signBit(frame.term(test.args[0]))), [test.args[0]]);
}

/** Clang guards no division of vectors. */
export function checkLanes(frame: Frame, { op, args: [, divisor] }: Instruction): void {
  if (!/^[su](div|rem)$/.test(op) || !frame.wants('division')) return;
  const property = frame.property({ kind: 'division', description: 'division by zero' });
  emitCheck(frame, property, t.all(frame.terms(divisor).map((lane) => t.nonZero(lane))), []);
}

/** One trap covers a zero divisor and the least integer divided by -1, in that order. */
function guardDivision(frame: Frame, { args: [condition] }: Instruction): void {
  const both = frame.body.definitionOf(condition);
  for (const part of both?.op === 'and' ? both.args : [condition]) {
    const overflows = frame.body.definitionOf(part)?.op === 'or';
    const kind = overflows ? 'overflow' : 'division';
    guardWith(frame, { kind, description: overflows ? 'signed overflow' : 'division by zero' }, part, /^[su](div|rem)/);
  }
}

function guardWith(
  frame: Frame,
  draft: Draft & { kind: Parameters<Frame['wants']>[0] },
  holds: Value,
  opcode?: RegExp,
): void {
  const { body, instruction: guard } = frame;
  if (!frame.wants(draft.kind) || frame.term(holds) === t.TRUE) return;
  const { block, index } = body.positionOf(guard);
  const guarded = block.instructions.slice(index + 1, index + 4).find(({ op }) => opcode?.test(op));
  const condition = draft.kind === 'bounds' && guarded ? indexCondition(frame, holds, guarded) : frame.term(holds);
  if (!condition) return;
  const property = frame.property(draft, frame.hidden ? undefined : subjectOf(frame, guarded), guarded);
  emitCheck(frame, property, condition, guarded && draft.kind !== 'bounds' ? guarded.args : [holds]);
}

/**
 * `&a[i]` is no access. As in CBMC, it is checked where the pointer is used. Clang lets such an index equal the length,
 * but also that of a struct which is copied or bound to a reference.
 */
function indexCondition(frame: Frame, holds: Value, subscript: Instruction): Term | undefined {
  const { body } = frame;
  const test = body.definitionOf(holds);
  if (test?.detail === 'ult') return frame.term(holds);
  const isElement = (arg: Value): boolean => body.definitionOf(arg) === subscript;
  const accesses = (user: Instruction): boolean =>
    ['load', 'atomicrmw', 'cmpxchg'].includes(user.op) ||
    (user.op === 'store' && isElement(user.args[1])) ||
    user.args.some((arg) => isElement(arg) && (arg.byValue || arg.referred)) ||
    (calleeName(user).startsWith('llvm.mem') && Boolean(integerValue(user.args[3])));
  const users = body.usersOf(subscript.result);
  const startsFrom = (user: Instruction): boolean =>
    user.op === 'getelementptr' || calleeName(user).startsWith('llvm.mem');
  if (!users.some(accesses)) return users.some(startsFrom) ? frame.term(holds) : undefined;
  return test?.detail === 'ule' ? t.ult(frame.term(test.args[0]), frame.term(test.args[1])) : frame.term(holds);
}

/** The text of the guarded operation. Clang quotes an expression that overflows in the name of its trap. */
function subjectOf({ body, instruction: guard }: Frame, guarded: Instruction | undefined): string | undefined {
  if (guarded?.op === 'getelementptr') {
    return describeStorage(body, { kind: 'expression', type: guarded.type, expression: guarded }, Infinity)?.text;
  }
  if (guarded) return describeResult(body, guarded)?.text;
  const { node } = body.debug;
  return / in '(.*)'$/s.exec(node(node(guard.trap?.debug).fields.scope).fields.name ?? '')?.[1];
}
