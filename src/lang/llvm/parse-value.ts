// Parses types, attributes and values.
import { type Instruction, integer, type Module, type Passing, POINTER, type Type, type Value, VOID } from './ir.ts';
import { nameOf, type Scanner, unquote } from './scanner.ts';

const floatBits = { half: 16, bfloat: 16, float: 32, double: 64, x86_fp80: 80, fp128: 128, ppc_fp128: 128 };

const simpleTypes = new Map<string, Type>([
  ['ptr', POINTER],
  ['void', VOID],
  ['metadata', VOID],
  ['label', VOID],
  ...[1, 8, 16, 32, 64].map((bits): [string, Type] => [`i${bits}`, integer(bits)]),
  ...Object.entries(floatBits).map(([name, bits]): [string, Type] => [name, { kind: 'float', name, bits }]),
]);

export const casts = new Set(
  'trunc zext sext bitcast addrspacecast ptrtoint ptrtoaddr inttoptr fptrunc fpext fptosi fptoui sitofp uitofp'.split(
    ' ',
  ),
);

const valueWords = new Set([
  ...'true false null none undef poison zeroinitializer splat asm getelementptr add sub xor blockaddress'.split(' '),
  ...casts,
]);

function startsType(token: string): boolean {
  return simpleTypes.has(token) || /^([%[{<]|i\d+$)/.test(token);
}

/** Skips the flags and attributes in front of a type. */
export function skipToType(scanner: Scanner): void {
  while (!startsType(scanner.token)) scanner.skip();
}

export function parseType(scanner: Scanner, module: Module): Type {
  if (!startsType(scanner.token)) throw scanner.unexpected();
  const token = scanner.next();
  if (token === 'ptr' && scanner.accept('addrspace')) scanner.skip();
  const simple = simpleTypes.get(token);
  if (simple) return simple;
  if (token[0] === 'i') return integer(Number(token.slice(1)));
  if (token[0] === '%') return module.namedType(token);
  if (token === '{' || scanner.accept('{')) {
    const fields = scanner.list('}', () => parseType(scanner, module));
    if (token === '<') scanner.expect('>');
    return { kind: 'struct', fields, packed: token === '<' };
  }
  const length = Number(scanner.next());
  scanner.expect('x');
  const element = parseType(scanner, module);
  scanner.next();
  return { kind: token === '[' ? 'array' : 'vector', length, element };
}

/** Reads the attributes between the type of an argument and its value. */
export function parseAttributes(scanner: Scanner, module: Module): Passing | undefined {
  let passing: Passing | undefined;
  while (/^[a-z]\w*$/.test(scanner.token) && !valueWords.has(scanner.token)) {
    const attribute = scanner.next();
    if (attribute === 'byval' || attribute === 'sret') {
      scanner.expect('(');
      const type = parseType(scanner, module);
      scanner.expect(')');
      passing = attribute === 'byval' ? { byValue: type } : { forResult: type };
    } else if (attribute === 'align' || scanner.token === '(') scanner.skip();
    if (attribute === 'dereferenceable') passing ??= { referred: true };
  }
  return passing;
}

export function parseTypedValue(scanner: Scanner, module: Module): Value {
  const type = parseType(scanner, module);
  const passing = parseAttributes(scanner, module);
  const value = parseValue(scanner, module, type);
  return passing ? { ...value, ...passing } : value;
}

export function parseValue(scanner: Scanner, module: Module, type: Type): Value {
  const { token } = scanner;
  if (token === 'getelementptr' || casts.has(token) || ['add', 'sub', 'xor'].includes(token)) {
    return { kind: 'expression', type, expression: parseExpression(scanner, module, type) };
  }
  if (/^[[{<]/.test(token)) return { kind: 'aggregate', type, elements: parseElements(scanner, module, type) };
  if (token === 'splat' && type.kind === 'vector') {
    scanner.next();
    scanner.expect('(');
    const [element] = scanner.list(')', () => parseTypedValue(scanner, module));
    return { kind: 'aggregate', type, elements: new Array(type.length).fill(element) };
  }
  if (scanner.accept('asm')) {
    while (scanner.token[0] !== '"') scanner.skip();
    const text = unquote(scanner.next());
    scanner.expect(',');
    return { kind: 'asm', type, text, constraints: unquote(scanner.next()) };
  }
  if (scanner.accept('blockaddress')) {
    scanner.expect('(');
    const [, label] = scanner.list(')', () => scanner.next());
    return addressOfLabel(nameOf(label), module);
  }
  const value = atom(token, module, type);
  if (!value) throw scanner.unexpected();
  scanner.next();
  return value;
}

/** A small number, since only a computed goto may use it. */
export function addressOfLabel(label: string, { labels }: Module): Value {
  if (!labels.includes(label)) labels.push(label);
  return { kind: 'bits', type: POINTER, bits: BigInt(labels.indexOf(label) + 1) };
}

function atom(token: string, module: Module, type: Type): Value | undefined {
  if (token[0] === '%') return { kind: 'local', type, name: nameOf(token) };
  if (token[0] === '@') {
    const global = module.globals.get(nameOf(token));
    return global && { kind: 'global', type, global };
  }
  if (token[0] === '!') return { kind: 'metadata', type, text: token[1] === '"' ? unquote(token) : token };
  if (token.startsWith('c"')) return { kind: 'string', type, text: unquote(token) };
  if (token === 'true' || token === 'false') return { kind: 'bits', type, bits: token === 'true' ? 1n : 0n };
  if (token === 'null' || token === 'zeroinitializer') return { kind: 'zero', type };
  if (token === 'undef' || token === 'poison') return { kind: 'undefined', type };
  if (!/^-?\d/.test(token)) return undefined;
  return { kind: 'bits', type, bits: type.kind === 'float' ? floatLiteral(token, type.bits) : BigInt(token) };
}

function parseElements(scanner: Scanner, module: Module, type: Type): Value[] {
  const packed = type.kind === 'struct' && scanner.accept('<');
  const opener = scanner.next();
  const elements = scanner.list(opener === '[' ? ']' : opener === '{' ? '}' : '>', () =>
    parseTypedValue(scanner, module),
  );
  if (packed) scanner.expect('>');
  return elements;
}

function parseExpression(scanner: Scanner, module: Module, type: Type): Instruction {
  const expression: Instruction = { op: scanner.next(), type, args: [], labels: [] };
  while (!scanner.accept('(')) {
    if (scanner.next() === 'inrange') scanner.skip();
  }
  if (expression.op === 'getelementptr') {
    expression.element = parseType(scanner, module);
    scanner.expect(',');
  }
  do expression.args.push(parseTypedValue(scanner, module));
  while (scanner.accept(','));
  while (!scanner.accept(')')) scanner.skip();
  return expression;
}

const scratch = new DataView(new ArrayBuffer(8));

/** A `float` is written as the `double` of the same value. The other formats have a letter after `0x`. */
function floatLiteral(token: string, bits: number): bigint {
  if (/^0x[LM]/.test(token)) return BigInt(`0x${token.slice(19)}${token.slice(3, 19)}`);
  if (/^0x[HKR]/.test(token)) return BigInt(`0x${token.slice(3)}`);
  if (token.startsWith('0x')) scratch.setBigUint64(0, BigInt(token));
  else scratch.setFloat64(0, Number(token));
  const double = scratch.getBigUint64(0);
  if (bits === 64) return double;
  const value = scratch.getFloat64(0);
  // The processor would not keep the payload of a NaN.
  if (Number.isNaN(value)) return ((double >> 63n) << 31n) | BigInt.asUintN(31, double >> 29n);
  scratch.setFloat32(0, value);
  return BigInt(scratch.getUint32(0));
}
