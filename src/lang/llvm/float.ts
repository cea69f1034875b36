// LLVM's floating-point instructions and intrinsics, and the exact functions of <math.h>, as terms. The rounding mode
// and the exception flags are registers that all procedures share; the runtime's <fenv.h> is written over them.
import type { Program } from '../../model/program.ts';
import * as t from '../../term/build.ts';
import {
  ARM,
  type Conventions,
  FLAGS,
  POWERPC,
  RISCV,
  ROUNDING_BITS,
  type RoundingMode,
  roundingTerm,
  X86,
} from '../../term/float/environment.ts';
import { BFLOAT16, BINARY16, BINARY32, BINARY64, BINARY128, type Format, X87 } from '../../term/float/format.ts';
import type { Term } from '../../term/term.ts';
import { operationNamed } from './float-operations.ts';

export type { Format };

export interface FloatCall {
  /** An opcode, or the name of a function without a body. */
  name: string;
  args: { value: Term; format?: Format }[];
  result: { width: number; format?: Format };
  /** The predicate of `fcmp`, or the metadata strings of a constrained intrinsic. */
  metadata: string[];
}

export interface LoweredFloat {
  value?: Term;
  /** Updates of the shared registers. Like `value`, they read the operands and registers as they were before. */
  assigns: { target: Term; value: Term }[];
}

export interface FloatOptions {
  /** Whether the program can change the rounding mode, and whether it can read the flags. */
  rounding: boolean;
  flags: boolean;
  /** The mode in which a run starts, if that is not to nearest. */
  start?: RoundingMode;
  /** The target's name or triple. It decides the bits of NaNs and when a result counts as tiny. */
  target?: string;
}

const formats = new Map([
  ['half', BINARY16],
  ['bfloat', BFLOAT16],
  ['float', BINARY32],
  ['double', BINARY64],
  ['x86_fp80', X87],
  ['fp128', BINARY128],
]);

export function floatFormatOf(type: string): Format | undefined {
  return formats.get(type);
}

const rounding = t.variable('fenv.rounding', ROUNDING_BITS);
const flags = t.variable('fenv.flags', FLAGS.length);

export const floatRegisters = (start: RoundingMode = 'rne'): Program['registers'] => [
  { variable: rounding, init: roundingTerm(start) },
  { variable: flags, init: t.zero(FLAGS.length) },
];

/** What a program that mentions these functions can observe. The others' circuits are much smaller. */
export function usesFloatEnvironment(functions: Iterable<string>): FloatOptions {
  const names = [...functions];
  return {
    rounding: names.some((name) => /^(fesetround|__bitproof_set_rounding)$/.test(name)),
    flags: names.some((name) => /^(fetestexcept|fegetexceptflag|__bitproof_get_flags)$/.test(name)),
  };
}

const staticRounding = new Map<string, RoundingMode>([
  ['round.tonearest', 'rne'],
  ['round.towardzero', 'rtz'],
  ['round.downward', 'rdn'],
  ['round.upward', 'rup'],
  ['round.tonearestaway', 'rmm'],
]);

function conventionsOf(target: string): Conventions {
  if (/^(x86|i[3-6]86)/.test(target)) return X86;
  if (/^(arm|thumb|aarch64)/.test(target)) return ARM;
  return /^(powerpc|ppc)/.test(target) ? POWERPC : RISCV;
}

/** A function that lowers a call, or gives undefined if that is no floating-point operation that bitproof knows. */
export function floatLowering(options: FloatOptions): (call: FloatCall) => LoweredFloat | undefined {
  const conventions = conventionsOf(options.target ?? 'x86_64');
  const dynamic = options.rounding ? rounding : roundingTerm(options.start ?? 'rne');
  return (call) => {
    const access = accessEnvironment(call);
    if (access) return access;
    const operation = operationNamed(call);
    if (!operation) return undefined;
    const fixed = call.metadata.map((text) => staticRounding.get(text)).find(Boolean);
    const result = operation({ ...conventions, rounding: fixed ? roundingTerm(fixed) : dynamic });
    const raises = options.flags && result.flags !== t.zero(FLAGS.length);
    return { value: result.value, assigns: raises ? [{ target: flags, value: t.or(flags, result.flags) }] : [] };
  };
}

function accessEnvironment({ name, args, result }: FloatCall): LoweredFloat | undefined {
  const read = (value: Term): LoweredFloat => ({ value: t.resize(value, result.width), assigns: [] });
  const write = (target: Term): LoweredFloat => ({
    assigns: [{ target, value: t.resize(args[0].value, target.width) }],
  });
  switch (name) {
    case '__bitproof_get_rounding':
      return read(rounding);
    case '__bitproof_set_rounding':
      return write(rounding);
    case '__bitproof_get_flags':
      return read(flags);
    case '__bitproof_set_flags':
      return write(flags);
    case 'llvm.get.rounding':
      // FLT_ROUNDS numbers the modes with the first two swapped, and the next two.
      return read(t.ite(t.signBit(rounding), rounding, t.xor(rounding, t.constant(ROUNDING_BITS, 1))));
    default:
      return undefined;
  }
}

const INEXACT =
  /^(a?(sin|cos|tan)h?|sincos|atan2|exp(2|10|m1)?|log(2|10|1p)?|powi?|cbrt|hypot|erfc?|[lt]gamma|__div[sdxt]c3)[fl]?$/;

/** Why a function of <math.h> has no model, if that is because the standard does not fix its result. */
export function inexactFunctionHint(name: string): string | undefined {
  const stem = name.replace(/^llvm\.(?:experimental\.constrained\.)?(\w+).*/, '$1');
  if (!INEXACT.test(stem)) return undefined;
  return `the last bits of ${stem} differ between C libraries; add the source of the one that you use, or pass --black-box ${stem}`;
}
