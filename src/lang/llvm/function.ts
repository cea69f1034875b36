// Lowers one function to a procedure, block by block.
import type { Exit, Procedure } from '../../model/program.ts';
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';
import type { Body } from './body.ts';
import { lowerCall } from './call.ts';
import { emitCheck, lowerGuard } from './checks.ts';
import { Frame } from './frame.ts';
import { type BasicBlock, type Instruction, integer, type Parameter, Unsupported } from './ir.ts';
import type { Lowering, Site } from './lowering.ts';
import { checkDiscarded, lowerAlloca, lowerAtomic, lowerDeclare, lowerLoad, lowerStore, makeFree } from './memory.ts';
import { conditionsBefore } from './operands.ts';
import { type Handler, operations } from './operations.ts';
import { unmarkedVariables, variablesEntered } from './scopes.ts';
import { compact, decided, threadCleanups } from './tidy.ts';
import { lowerVaArg, receiveVariadic } from './variadic.ts';
import { checkLabel } from './variations.ts';

const handlers: Record<string, Handler> = {
  alloca: lowerAlloca,
  declare: lowerDeclare,
  load: lowerLoad,
  store: lowerStore,
  atomicrmw: lowerAtomic,
  cmpxchg: lowerAtomic,
  call: lowerCall,
  va_arg: lowerVaArg,
  label: checkLabel,
  fence: () => [],
  guard: (frame, guard) => {
    lowerGuard(frame, guard);
    return [];
  },
  // All phis of a block take their values at once, so each has a second register that the edges write.
  phi: (frame, phi) => incoming(frame, phi).map((register) => frame.hold(register)),
};

export function lowerProcedure(lowering: Lowering, body: Body, site: Site | undefined): Procedure {
  const frame = new Frame(lowering, body, site, compute);
  const location = lowering.linked.locationOf(body.function);
  frame.location = location;
  const parameters = body.function.parameters.flatMap((parameter) => receive(frame, parameter));
  if (body.function.variadic) receiveVariadic(frame);
  const numbers = new Map(body.blocks.map((block) => [block, frame.newBlock()]));
  const numberOf = (block: BasicBlock): number => numbers.get(block) as number;
  frame.end({ op: 'jump', target: numberOf(body.blocks[0]) });
  body.loops.forEach((header, rank) => {
    frame.blocks[numberOf(header)].loop = `${frame.name}.${rank}`;
  });
  const unmarked = frame.hidden ? [] : unmarkedVariables(body);
  const reached = new Set([body.blocks[0]]);
  for (const block of body.order) {
    // A join may yet be reached by a jump from further on.
    if (!reached.has(block) && body.predecessorsOf(block).length < 2) continue;
    frame.current = numberOf(block);
    frame.halted = false;
    lowerBlock(frame, block, body.successorsOf(block).map(numberOf), variablesEntered(body, block, unmarked));
    if (!frame.halted) for (const next of body.successorsOf(block)) reached.add(next);
  }
  const cleanups = body.blocks.filter(({ label }) => /^cleanup\d*$/.test(label)).map(numberOf);
  if (cleanups.length > 0)
    threadCleanups(frame.blocks, new Set(cleanups), frame.variable('cleanup.dest.slot', integer(32)));
  return { name: frame.name, parameters, blocks: compact(frame.blocks), location, hidden: frame.hidden };
}

function receive(frame: Frame, { name, type, byValue }: Parameter): Term[] {
  const { layout } = frame;
  const registers = frame.registersOf(name, type);
  let terms = registers;
  if (byValue) {
    const size = t.constant(layout.pointerBits, layout.sizeOf(byValue));
    const object = { size, align: layout.alignOf(byValue), source: frame.body.variables.get(name) };
    terms = [frame.yields(registers[0].width, (target) => ({ op: 'allocate', target, region: 'stack', ...object }))];
    frame.emit({ op: 'copy', address: terms[0], from: registers[0], length: size, checks: {} });
  }
  frame.values.set(name, { terms, block: 0 });
  return registers;
}

function compute(frame: Frame, instruction: Instruction): Term[] {
  const handler = handlers[instruction.op] ?? operations[instruction.op];
  if (!handler)
    throw new Unsupported(instruction.detail ?? `the LLVM instruction '${instruction.op}' is not supported`);
  return handler(frame, instruction);
}

/** `entered` are the variables that come into scope by the block's jump. */
function lowerBlock(frame: Frame, block: BasicBlock, targets: number[], entered: Instruction[]): void {
  try {
    for (const instruction of block.instructions) {
      if (frame.halted) return;
      frame.instruction = instruction;
      frame.location = frame.body.debug.locationOf(instruction.debug) ?? frame.location;
      if (!['br', 'switch', 'ret', 'unreachable'].includes(instruction.op)) {
        frame.define(instruction, compute(frame, instruction));
        checkDiscarded(frame, instruction);
        continue;
      }
      for (const variable of entered) makeFree(frame, variable);
      passToPhis(frame, block);
      frame.end(decided(exitOf(frame, block, targets)));
    }
  } catch (error) {
    if (!(error instanceof Unsupported)) throw error;
    frame.refuse(error.message, error.hint);
  }
}

function incoming(frame: Frame, { result, type }: Instruction): Term[] {
  return frame.registersOf(`${result}'`, type);
}

function passToPhis(frame: Frame, block: BasicBlock): void {
  for (const next of new Set(frame.body.successorsOf(block))) {
    for (const phi of next.instructions) {
      if (phi.op !== 'phi') break;
      const terms = frame.terms(phi.args[phi.labels.indexOf(block.label)]);
      for (const [index, target] of incoming(frame, phi).entries())
        frame.emit({ op: 'assign', target, value: terms[index] });
    }
  }
}

function exitOf(frame: Frame, block: BasicBlock, targets: number[]): Exit {
  const { op, args } = frame.instruction;
  if (op === 'ret') return { op: 'return', values: args.flatMap((arg) => frame.terms(arg)) };
  if (op === 'unreachable') {
    // After a call that does not return there is nothing to check. Elsewhere the program has promised too much.
    if (!block.instructions.at(-2)?.noReturn) {
      const property = frame.property({
        kind: 'abort',
        group: 'unreachable',
        description: 'code marked unreachable is reached',
      });
      emitCheck(frame, property, t.FALSE, conditionsBefore(frame.body, block));
    }
    return { op: 'halt' };
  }
  if (args.length === 0) return { op: 'jump', target: targets[0] };
  const [subject, ...constants] = args.map((arg) => frame.term(arg));
  if (op === 'br') return { op: 'branch', cases: [{ condition: subject, target: targets[0] }], otherwise: targets[1] };
  const conditions = new Map<number, Term>();
  constants.forEach((constant, index) => {
    conditions.set(targets[index + 1], t.or(conditions.get(targets[index + 1]) ?? t.FALSE, t.eq(subject, constant)));
  });
  return {
    op: 'branch',
    cases: [...conditions].map(([target, condition]) => ({ condition, target })),
    otherwise: targets[0],
  };
}
