// What a harness may use without declaring it.
import type { Unit } from './clang.ts';

/** Compiled before each file. It has only macros, since a declaration might clash with the user's own. */
export const PRELUDE = `
#ifdef __cplusplus
#define __CPROVER_bool bool
#else
#define __CPROVER_bool _Bool
#endif
#define __CPROVER_size_t __SIZE_TYPE__
#define __CPROVER_ssize_t __PTRDIFF_TYPE__
#define __CPROVER_thread_local __thread
#define __builtin_add_overflow_p(a, b, c) __builtin_add_overflow(a, b, &(__typeof__(c)){0})
#define __builtin_sub_overflow_p(a, b, c) __builtin_sub_overflow(a, b, &(__typeof__(c)){0})
#define __builtin_mul_overflow_p(a, b, c) __builtin_mul_overflow(a, b, &(__typeof__(c)){0})
`;

const inputTypes = new Map(
  Object.entries({
    bool: '__CPROVER_bool',
    uchar: 'unsigned char',
    ushort: 'unsigned short',
    uint: 'unsigned',
    ulong: 'unsigned long',
    longlong: 'long long',
    ulonglong: 'unsigned long long',
    int128: '__int128',
    uint128: 'unsigned __int128',
    size_t: '__SIZE_TYPE__',
    pointer: 'void *',
    pchar: 'char *',
  }),
);

/** The type that the rest of a name such as `nondet_unsigned_long` or `nondet_u16` spells. */
function inputType(suffix: string): string {
  const sized = /^(?:(u)(?:int)?|int|[is])(8|16|32|64)(?:_t)?$/.exec(suffix);
  if (sized) return `__${sized[1] ? 'U' : ''}INT${sized[2]}_TYPE__`;
  const words = suffix.replaceAll('_', ' ');
  return (
    inputTypes.get(suffix) ?? (/^((un)?signed ?|char|short ?|int|long ?|float|double)+$/.test(words) ? words : 'int')
  );
}

const ANY = 'const volatile void *';

/** Those whose result is no `int` are needed in C too. */
const prototypes = new Map(
  Object.entries({
    assert: 'void %(bool)',
    __VERIFIER_assert: 'void %(bool)',
    __VERIFIER_assume: 'void %(bool)',
    __CPROVER_assume: 'void %(bool)',
    __CPROVER_cover: 'void %(bool)',
    __CPROVER_assert: 'void %(bool, const char *)',
    __CPROVER_same_object: `bool %(${ANY}, ${ANY})`,
    __CPROVER_r_ok: `bool %(${ANY}, __SIZE_TYPE__)`,
    __CPROVER_w_ok: `bool %(${ANY}, __SIZE_TYPE__)`,
    __CPROVER_rw_ok: `bool %(${ANY}, __SIZE_TYPE__)`,
    __CPROVER_havoc_object: 'void %(void *)',
    __CPROVER_havoc_slice: 'void %(void *, __SIZE_TYPE__)',
    __CPROVER_OBJECT_SIZE: `__SIZE_TYPE__ %(${ANY})`,
    __CPROVER_POINTER_OBJECT: `__SIZE_TYPE__ %(${ANY})`,
    __CPROVER_POINTER_OFFSET: `__SIZE_TYPE__ %(${ANY})`,
    reach_error: 'void %()',
    __VERIFIER_error: 'void %()',
    set_inputs: 'extern "C" void %()',
    next_timeframe: 'extern "C" void %()',
  }),
);

/** A declaration for a name that the file left undeclared, unless the `int` function that C assumes will do. */
export function declarationOf(name: string, language: Unit['language']): string | undefined {
  const suffix = /^(?:__VERIFIER_)?nondet_(\w+)$/.exec(name)?.[1];
  const prototype = suffix ? `${inputType(suffix)} %()` : prototypes.get(name);
  const assumed = suffix ? inputType(suffix) === 'int' : !prototype?.startsWith('__SIZE_TYPE__');
  return prototype === undefined || (language === 'c' && assumed) ? undefined : `${prototype.replace('%', name)};`;
}

/** For the conventions that a text calls and seems not to declare. */
export function guessDeclarations(text: string, language: Unit['language']): string[] {
  const called = new Set(text.match(/\b(nondet_\w+|__VERIFIER_(nondet_\w+|assume)|__CPROVER_\w+)(?=\s*\()/g));
  const isDeclared = (name: string): boolean => new RegExp(`\\b(?!return\\b|else\\b)\\w+[ \\t*]+${name}\\b`).test(text);
  return [...called].flatMap((name) => (isDeclared(name) ? [] : (declarationOf(name, language) ?? [])));
}

const gccFloats = {
  _Float32: 'float',
  _Float64: 'double',
  _Float32x: 'double',
  _Float64x: 'long double',
  _Float128: 'long double',
};

/** A preprocessed file has had its macros expanded, and may hold glibc's declarations in forms that only GCC knows. */
export function preprocessedFlags(text: string): string[] {
  const builtIn = Object.entries(gccFloats).filter(([name]) => !new RegExp(`typedef[^;]*\\b${name};`).test(text));
  return [
    '-Ulinux',
    '-Uunix',
    '-Ui386',
    '-D__malloc__(...)=__malloc__',
    ...builtIn.map(([name, type]) => `-D${name}=${type}`),
  ];
}
