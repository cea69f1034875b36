// Emits checks, each with the operands that a trace shows where it fails.
import type { SourceType } from '../../model/source-type.ts';
import type { Operand } from '../../model/system.ts';
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';
import type { Body } from './body.ts';
import { describeResult, describeStorage } from './describe.ts';
import type { Frame } from './frame.ts';
import { calleeName, type Instruction, type Value } from './ir.ts';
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
const traps = { division: 3, conversion: 5, bounds: 18, shift: 20 };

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
    case traps.conversion:
      guardWith(frame, { kind: 'overflow', description: 'conversion of a float overflows the integer' }, condition);
      break;
    default:
      guardWith(frame, { kind: 'overflow', description: 'signed overflow' }, condition);
  }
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
  if (draft.kind === 'bounds' && guarded && isOnlyAddress(body, holds, guarded)) return;
  const property = frame.property(draft, frame.hidden ? undefined : subjectOf(frame, guarded), guarded);
  emitCheck(frame, property, frame.term(holds), guarded && draft.kind !== 'bounds' ? guarded.args : [holds]);
}

/** `&a[i]` is no access. As in CBMC, it is checked where the pointer is used. Clang lets such an index equal the length. */
function isOnlyAddress(body: Body, holds: Value, subscript: Instruction): boolean {
  const accesses = ({ op, args }: Instruction): boolean =>
    op === 'store'
      ? body.definitionOf(args[1]) === subscript
      : ['load', 'getelementptr', 'atomicrmw', 'cmpxchg'].includes(op);
  const users = body.usersOf(subscript.result);
  return (
    body.definitionOf(holds)?.detail !== 'ult' &&
    !users.some((user) => accesses(user) || calleeName(user).startsWith('llvm.mem'))
  );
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
