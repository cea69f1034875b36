// Parses the body of a function. An instruction that is not understood becomes an `unknown` one, which is refused
// only if a run reaches it.
import {
  type BasicBlock,
  type Instruction,
  integer,
  type Module,
  POINTER,
  type Type,
  Unsupported,
  type Value,
  VOID,
} from './ir.ts';
import { addressOfLabel, casts, parseType, parseTypedValue, parseValue, skipToType } from './parse-value.ts';
import { nameOf, Scanner } from './scanner.ts';

const binaries = new Set(
  'add sub mul udiv sdiv urem srem shl lshr ashr and or xor fadd fsub fmul fdiv frem'.split(' '),
);
const callPrefixes = new Set(['tail', 'musttail', 'notail']);
const sourceNames: Record<string, string> = { callbr: 'asm goto' };
/** The block to which a computed goto leads if its operand is no label. */
const NOWHERE = 'goto.nowhere';
const BOOLEAN = integer(1);

export function parseBody(text: string, module: Module): BasicBlock[] {
  const blocks: BasicBlock[] = [];
  // The cases of a switch have lines of their own.
  for (const line of text.replace(/\[\n[^\]]*\]/g, (cases) => cases.replaceAll('\n', ' ')).split('\n')) {
    if (line === '') continue;
    if (line[0] !== ' ') blocks.push({ label: nameOf(`%${new Scanner(line).token}`), instructions: [] });
    else blocks[blocks.length - 1].instructions.push(parseInstruction(line, module));
  }
  if (blocks.some((block) => block.instructions.at(-1)?.labels[0] === NOWHERE)) {
    blocks.push({ label: NOWHERE, instructions: [parseInstruction('unreachable', module)] });
  }
  return blocks;
}

function parseInstruction(line: string, module: Module): Instruction {
  const scanner = new Scanner(line);
  const result = scanner.token[0] === '%' ? nameOf(scanner.next()) : undefined;
  scanner.accept('=');
  if (callPrefixes.has(scanner.token)) scanner.next();
  const instruction: Instruction = { op: scanner.next(), result, type: VOID, args: [], labels: [] };
  if (scanner.token === 'volatile') instruction.volatile = true;
  try {
    parseOperands(instruction, scanner, module);
    const attributes = instruction.op === 'call' && /\) (#\d+)(?:,|$)/.exec(line)?.[1];
    if (attributes && module.noReturn.has(attributes)) instruction.noReturn = true;
    parseAttachments(instruction, scanner);
    return instruction;
  } catch (error) {
    if (!(error instanceof Unsupported)) throw error;
    const debug = /!dbg (!\d+)/.exec(line)?.[1];
    return { op: 'unknown', result, type: VOID, args: [], labels: [], detail: error.message, debug };
  }
}

function parseAttachments(instruction: Instruction, scanner: Scanner): void {
  while (scanner.token !== '') {
    const token = scanner.next();
    if (token === '!dbg') instruction.debug = scanner.next();
    else if (token === 'align') instruction.align = Number(scanner.next());
    else if (token === '!nosanitize') instruction.sanitizer = true;
  }
}

function parseOperands(instruction: Instruction, scanner: Scanner, module: Module): void {
  const { op, args } = instruction;
  const type = (): Type => {
    skipToType(scanner);
    return parseType(scanner, module);
  };
  const operands = (): void => {
    skipToType(scanner);
    do args.push(parseTypedValue(scanner, module));
    while (scanner.accept(',') && /^(?!align$|addrspace$)[^!\d]/.test(scanner.token));
  };
  if (binaries.has(op) || op === 'icmp' || op === 'fcmp') {
    parsePair(instruction, scanner, module);
  } else if (casts.has(op) || op === 'va_arg') {
    skipToType(scanner);
    args.push(parseTypedValue(scanner, module));
    instruction.type = type();
  } else if (op === 'alloca' || op === 'getelementptr') {
    instruction.element = type();
    instruction.type = POINTER;
    if (scanner.accept(',') && !/^(align|!)/.test(scanner.token)) operands();
  } else if (op === 'load') {
    instruction.type = type();
    operands();
  } else if (op === 'call') {
    instruction.type = type();
    parseCall(instruction, scanner, module);
  } else if (op === 'phi') {
    instruction.type = type();
    parseIncoming(instruction, scanner, module);
  } else if (op === 'br' || op === 'switch') {
    parseBranch(instruction, scanner, module);
  } else if (op === 'indirectbr') {
    parseBranch(instruction, scanner, module);
    args.push(...instruction.labels.map((label) => addressOfLabel(label, module)));
    Object.assign(instruction, { op: 'switch', labels: [NOWHERE, ...instruction.labels] });
  } else if (op === '#dbg_label') {
    const [variable, debug] = scanner.rest().match(/!\d+/g) ?? [];
    Object.assign(instruction, { op: 'label', variable, debug });
  } else if (op === '#dbg_declare') {
    parseDeclare(instruction, scanner, module);
  } else if (op === 'ret') {
    if (!scanner.accept('void')) operands();
  } else if (op === 'unreachable' || op === 'fence' || op.startsWith('#dbg_')) {
    if (op !== 'unreachable') instruction.op = 'fence';
  } else if (Object.hasOwn(resultTypes, op)) {
    scanner.accept('volatile');
    if (op === 'atomicrmw') instruction.detail = scanner.next();
    operands();
    instruction.indices = parseIndices(scanner);
    instruction.type = resultTypes[op](args, instruction.indices);
  } else throw new Unsupported(`${sourceNames[op] ?? `the LLVM instruction '${op}'`} is not supported`);
}

/** The instructions that are just a list of typed operands. */
const resultTypes: Record<string, (args: Value[], indices: number[]) => Type> = {
  store: () => VOID,
  fneg: ([a]) => a.type,
  freeze: ([a]) => a.type,
  select: ([, a]) => a.type,
  atomicrmw: ([, a]) => a.type,
  cmpxchg: ([, a]) => ({ kind: 'struct', fields: [a.type, BOOLEAN], packed: false }),
  insertvalue: ([a]) => a.type,
  insertelement: ([a]) => a.type,
  extractvalue: ([a], indices) => indices.reduce(memberType, a.type),
  extractelement: ([a]) => memberType(a.type, 0),
  shufflevector: ([a, , mask]) => vectorLike(mask.type, memberType(a.type, 0)),
};

export function memberType(type: Type, index: number): Type {
  if (type.kind === 'struct') return type.fields[index];
  return type.kind === 'array' || type.kind === 'vector' ? type.element : type;
}

function vectorLike(shape: Type, element: Type): Type {
  return shape.kind === 'vector' ? { ...shape, element } : element;
}

function parseIndices(scanner: Scanner): number[] {
  const indices: number[] = [];
  while (/^\d/.test(scanner.token)) {
    indices.push(Number(scanner.next()));
    scanner.accept(',');
  }
  return indices;
}

function parsePair(instruction: Instruction, scanner: Scanner, module: Module): void {
  const compares = instruction.op.endsWith('cmp');
  // The predicate is the last word before the type.
  while (/^(?!ptr$|half$|b?float$|double$)[a-z]+$/.test(scanner.token)) instruction.detail = scanner.next();
  const left = parseTypedValue(scanner, module);
  scanner.expect(',');
  instruction.args.push(left, parseValue(scanner, module, left.type));
  instruction.type = compares ? vectorLike(left.type, BOOLEAN) : left.type;
}

function parseCall(instruction: Instruction, scanner: Scanner, module: Module): void {
  // The types of the parameters are spelled out only where the callee is variadic.
  if (scanner.accept('(')) {
    const declared = scanner.list(')', () => (scanner.accept('...') ? undefined : parseType(scanner, module)));
    instruction.fixed = declared.length - 1;
  }
  const callee = parseValue(scanner, module, POINTER);
  scanner.expect('(');
  instruction.args = [callee, ...scanner.list(')', () => parseTypedValue(scanner, module))];
}

function parseIncoming(instruction: Instruction, scanner: Scanner, module: Module): void {
  while (scanner.accept('[')) {
    instruction.args.push(parseValue(scanner, module, instruction.type));
    scanner.expect(',');
    instruction.labels.push(nameOf(scanner.next()));
    scanner.expect(']');
    scanner.accept(',');
  }
}

function parseBranch({ args, labels }: Instruction, scanner: Scanner, module: Module): void {
  while (scanner.token !== '' && scanner.token[0] !== '!') {
    if (scanner.accept('label')) labels.push(nameOf(scanner.next()));
    else if (!scanner.accept(',') && !scanner.accept('[') && !scanner.accept(']')) {
      args.push(parseTypedValue(scanner, module));
    }
  }
}

/** `#dbg_declare(address, variable, expression, place)` stands where the declaration is executed. */
function parseDeclare(instruction: Instruction, scanner: Scanner, module: Module): void {
  const match = /(!\d+), !DIExpression\((.*)\), (!\d+)\)$/.exec(scanner.rest());
  instruction.op = 'fence';
  // With an expression, the address is not that of the variable itself.
  if (match?.[2] !== '' || !scanner.rest().startsWith('(ptr')) return;
  scanner.expect('(');
  instruction.args.push(parseTypedValue(scanner, module));
  Object.assign(instruction, { op: 'declare', variable: match[1], debug: match[3] });
}
