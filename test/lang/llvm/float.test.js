import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { floatFormatOf, floatLowering, floatRegisters, inexactFunctionHint } from '../../../src/lang/llvm/float.ts';
import * as t from '../../../src/term/build.ts';
import { evaluatorOver } from '../../../src/term/evaluate.ts';
import { unpack } from '../../../src/term/float/format.ts';
import { SCALE } from '../../support/terms.js';

const lower = floatLowering({ rounding: true, flags: true });
const circuits = new Map();

function parseValue(text) {
  const [type, width, digits] = text.split(':');
  return { type, width: Number(width), format: floatFormatOf(type), bits: BigInt(`0x${digits}`) };
}

function run(operation, mode, result, operands) {
  const key = [operation, result.type, ...operands.map(({ type }) => type)].join();
  if (!circuits.has(key)) {
    const [name, ...metadata] = operation.split('/');
    const args = operands.map(({ width, format }, index) => ({ value: t.variable(`x${index}`, width), format }));
    circuits.set(key, lower({ name, args, result, metadata }));
  }
  const { value, assigns } = circuits.get(key);
  const values = new Map(operands.map(({ bits }, index) => [`x${index}`, bits]));
  const evaluate = evaluatorOver(values.set(floatRegisters()[0].variable.name, BigInt(mode)));
  return { bits: evaluate(value), flags: Number(assigns.length > 0 ? evaluate(assigns[0].value) : 0) };
}

function processorVectors() {
  const folder = mkdtempSync(join(tmpdir(), 'bitproof-float-'));
  try {
    const source = fileURLToPath(new URL('float-vectors.c', import.meta.url));
    const program = join(folder, 'vectors');
    execFileSync('gcc', ['-frounding-math', '-fsignaling-nans', '-fno-builtin', source, '-o', program, '-lm']);
    return execFileSync(program, [String(40 * SCALE)], { encoding: 'utf8', maxBuffer: 1 << 30 })
      .trim()
      .split('\n');
  } finally {
    rmSync(folder, { recursive: true });
  }
}

test.runIf(process.arch === 'x64')('values and flags agree with the processor in each rounding mode', () => {
  const wrong = new Map();
  for (const line of processorVectors()) {
    const [operation, mode, flags, ...values] = line.split(' ');
    const [result, ...operands] = values.map(parseValue);
    const actual = run(operation, mode, result, operands);
    const isNan = (bits) => result.format && unpack(result.format, t.constant(result.width, bits)).nan === t.TRUE;
    // Only SSE's own instructions fix the bits of a NaN, and C leaves an integer out of range undefined.
    const hardware = /^f(sub|div|pext|ptrunc)$/.test(operation) && /^(float|double)$/.test(operands[0].type);
    const anyNan = !hardware && isNan(result.bits) && isNan(actual.bits);
    const outOfRange = /^(fptosi|lrint)/.test(operation) && flags[0] === '1';
    // When rounding down, glibc loses the sign of a zero remainder. The standard gives it the dividend's.
    const lostSign =
      /^remainder/.test(operation) &&
      mode === '2' &&
      (actual.bits ^ result.bits) === 1n << BigInt(result.width - 1) &&
      BigInt.asUintN(result.width - 1, result.bits) === 0n;
    // Whether zero times infinity is invalid beside a quiet NaN is left open, and glibc's software differs from x86.
    const sameFlags = actual.flags === Number.parseInt(flags, 2) || (/^fma/.test(operation) && isNan(operands[2].bits));
    if (sameFlags && (actual.bits === result.bits || anyNan || outOfRange || lostSign)) continue;
    wrong.set(operation + result.type, `${line}, not ${actual.flags.toString(2)} ${actual.bits.toString(16)}`);
  }
  expect([...wrong.values()]).toEqual([]);
});

// From Mukherjee et al., "Equivalence Checking a Floating-point Unit against a High-level C Model", and from
// Long and Brayton, "A Simple C to Verilog Compilation Procedure for Hardware/Software Verification".
test.each([
  ['fmul', '000017f0 43360000', '001104a0', 0b00000],
  ['llvm.sqrt.f32', '0000f7c0', '1e321421', 0b00001],
  ['llvm.experimental.constrained.fdiv.f32', '04fdb9bf ff800000', '80000000', 0b00000],
  ['fadd', 'd172dd2000000000 4175c97000000000', 'd172dd2000000000', 0b00001],
  ['fmul', '8000006e00008194 8000001e9e8d5048', '0000000000000000', 0b00011],
  ['fadd', '3f800000 33800000', '3f800000 3f800000 3f800000 3f800001', 0b00001],
  ['fadd', '3f800000 bf800000', '00000000 00000000 80000000 00000000', 0b00000],
  ['fadd', '7f7fffff 7f7fffff', '7f800000 7f7fffff 7f7fffff 7f800000', 0b00101],
  ['fadd', '00800000 80000001', '007fffff 007fffff 007fffff 007fffff', 0b00000],
  ['fadd', '7f800000 ff800000', 'ffc00000 ffc00000 ffc00000 ffc00000', 0b10000],
])('%s of %s gives %s', (operation, operands, byMode, flags) => {
  const parse = (digits) => parseValue(`${digits.length === 8 ? 'float:32' : 'double:64'}:${digits}`);
  for (const [mode, result] of byMode.split(' ').map(parse).entries()) {
    expect(run(operation, mode, result, operands.split(' ').map(parse))).toEqual({ bits: result.bits, flags });
  }
});

test('a function that only shares a name with one of <math.h> is left alone', () => {
  const args = [{ value: t.variable('n', 32) }];
  expect(lower({ name: 'round', args, result: { width: 32 }, metadata: [] })).toBeUndefined();
});

test('inexact functions are named', () => {
  expect(inexactFunctionHint('llvm.experimental.constrained.sin.f64')).toMatch(/bits of sin /);
  expect(inexactFunctionHint('log10f')).toMatch(/log10f/);
  expect(inexactFunctionHint('logb')).toBeUndefined();
});
