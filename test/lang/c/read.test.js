import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { definedFunctions, lowerC, lowerFunction } from '../../../src/lang/c/read.ts';
import * as t from '../../../src/term/build.ts';
import { compileFiles, compileTexts, failuresOf } from '../../support/c.js';
import { project } from '../../support/cli.js';
import { decideProgram } from '../../support/program.js';

const failingNames = async (compiled, options) => (await failuresOf(compiled, options)).map(({ name }) => name).sort();

describe('files', () => {
  test('undefined behaviour that leaves no mark in the IR is a warning', async () => {
    const { warnings } = await compileTexts({
      'a.c': `int table[] = {2147483647 + 1};
        int main(int i) {
          int checked = 1 << 40;
          struct { int a, b; } folded = {1 << 40, 0};
          return i++ + i++;
        }`,
    });
    expect(warnings.map(({ location }) => location.line)).toEqual([1, 4, 5]);
  });

  test('several are linked as a linker would', async () => {
    const compiled = await compileTexts({
      'a.c': `static int own(void) { return 1; } int tentative, order; int other(void), renamed(void);
        __attribute__((weak)) int chosen(void) { return 1; }
        extern void absent(void) __attribute__((weak));
        inline int twice(int x) { return 2 * x; }
        unsigned long strlen(const char *);
        __attribute__((constructor(200))) static void late(void) { order = order * 10 + 2; }
        int main(void) {
          assert(own() == 1 && other() == 2 && renamed() == 2 && chosen() == 2 && tentative == 5);
          assert(order == 12 && !absent && twice(2) == 4 && strlen("a") == 7);
          assert(order == 0);
        }`,
      'b.c': `static int own(void) { return 2; } int tentative = 5; extern int order;
        int other(void) { return own(); } int renamed(void) __attribute__((alias("other")));
        int chosen(void) { return 2; } unsigned long strlen(const char *text) { return 7; }
        __attribute__((constructor(101))) static void early(void) { order = 1; }`,
    });
    expect(await failingNames(compiled)).toEqual(['main.assertion.3']);
  });

  test('a compilation database gives each file its flags', async () => {
    const folder = project({
      'my include/limit.h': '#define LIMIT 3',
      'src/main.c': '#include "limit.h"\nint main() { assert(LIMIT == 3 && TEXT[1] == 32); assert((char)-1 < 0); }',
      'build/compile_commands.json': JSON.stringify([
        {
          directory: '..',
          file: 'src/main.c',
          command: `cc -O2 -I "my include" -DTEXT='"a b"' -funsigned-char -c src/main.c`,
        },
      ]),
    });
    const compiled = await compileFiles([join(folder, 'build/compile_commands.json')]);
    expect(await failingNames(compiled)).toEqual(['main.assertion.2']);
  });

  test('encodings, line ends and spaces in paths change nothing', async () => {
    const text = 'int main() {\r\n  int x; /* é */ assert(x != 1);\r\n}\r\n';
    for (const bytes of [Buffer.from(text, 'latin1'), Buffer.from(`\ufeff${text}`, 'utf16le')]) {
      const [failure] = await failuresOf(await compileTexts({ 'my work/a b.c': bytes }));
      expect(failure).toMatchObject({ description: 'assertion x != 1', location: { line: 2 } });
    }
  });

  test("old code and SV-COMP's preprocessed files are read", async () => {
    const compiled = await compileTexts(
      {
        'task.i': `# 1 "gone.c"
          typedef float _Float32; extern void abort(void); extern _Float128 strtof128(const char *, char **);
          extern void *fopen(const char *, const char *) __attribute__((__malloc__(abort, 1)));
          void reach_error() {}
          main() { int linux = add(__VERIFIER_nondet_u8(), 1); if (linux == 9) abort();
            if (linux == 9 || linux > 256) reach_error();
            if (linux == 256) reach_error(); return; }
          add(a, b) short a, b; { return a + b; }`,
      },
      { target: 'i386' },
    );
    expect(await failingNames(compiled)).toEqual(['main.assertion.2']);
  });

  test.each([
    [{ 'a.c': 'int main() {\n  return 1 +;\n}' }, /expected expression/, 2, /Fix the source/],
    [{ 'a.c': '\n#include "gone.h"' }, /'gone.h' file not found/, 2, /-I/],
    [{ 'a.c': 'int x = 1;', 'b.c': '\n\nint x = 2;' }, /'x' is defined twice/, 3, /static/],
    [{ 'compile_commands.json': '[{"file": 1}]' }, /incomplete/, undefined, /"command"/],
  ])('bad input is one error with its place and a next step: %j', async (texts, message, line, hint) => {
    const error = await compileTexts(texts).catch((thrown) => thrown);
    expect([error.kind, error.location.line]).toEqual(['input', line]);
    expect(error.message).toMatch(message);
    expect(error.hint).toMatch(hint);
  });
});

describe('properties and options', () => {
  const source = `#include <stdlib.h>
    struct item { int key; unsigned flag : 2; }; struct item items[2]; int total, sensor(void);
    void named(int i) { for (; i < 2; assert(i != 7)) { assert((i & 1) < 2); i = 2; }
      __CPROVER_assume(i == 2); items[1].flag = 3; items[1].key = -4;
      assert(items[i - 1].key + 1 == items[1].flag || (i == 9 && total)); }
    void wraps(int x) { int cells[2] = {0}; assert(x + 1 > x); assert(cells[x | 2] == 0); }
    void senses(void) { assert(sensor() == sensor()); }
    void allocates(void) { char *p = malloc(1); assert(p); }
    void loops(int n) { while (n--) for (int i = 0; i < n; i++) if (i) continue; do n++; while (n < 3); }
    struct node { struct node *next; int value; };
    int pointers(struct node *list, const int four[sizeof(int)]) { if (list->next) list->next->value = four[3]; return four[4]; }
    int main(int argc, char **argv) { assert(argc > 0 && !argv[argc]); if (argc > 1) assert(*argv[1] != 'x'); }
    int accumulate(int x) { total += x; return total * 2; }`;
  let compiling;
  const compiled = () => (compiling ??= compileTexts({ 'a.c': source }));

  test('assertions are numbered in source order, and show their operands', async () => {
    const { program } = lowerC(await compileTexts({ 'a.c': source }), { entry: 'named', checks: [] });
    expect(program.properties.map(({ name, description }) => `${name} ${description}`).sort()).toEqual([
      'named.assertion.1 assertion i != 7',
      'named.assertion.2 assertion (i & 1) < 2',
      'named.assertion.3 assertion items[i - 1].key + 1 == items[1].flag || (i == 9 && total)',
    ]);
    const { operands } = (await decideProgram(program)).failures[0].trace.failure;
    expect(operands.map(({ text, value }) => `${text} = ${value}`)).toEqual([
      'items[i - 1].key + 1 = -3',
      'items[i - 1].key = -4',
      'i = 2',
      'items[1].flag = 3',
    ]);
  });

  test('unary operators read as they were written', async () => {
    const compiled = await compileTexts({ 'a.c': 'void f(unsigned a, unsigned b) { assert((!a + ~b) * -a == 1); }' });
    const [{ trace }] = await failuresOf(compiled);
    expect(trace.failure.operands.map(({ text }) => text)).toEqual(['(!a + ~b) * -a', 'a', 'b']);
  });

  test('with the checks off, overflow wraps and a bad read is free', async () => {
    expect(await failingNames(await compiled(), { entry: 'wraps', checks: [] })).toEqual([
      'wraps.assertion.1',
      'wraps.assertion.2',
    ]);
  });

  test('a function without a body is refused, unless it is a black box', async () => {
    const [refusal] = await failuresOf(await compiled(), { entry: 'senses' });
    expect(refusal).toMatchObject({ kind: 'unsupported', description: "'sensor' has no body", location: { line: 7 } });
    expect(await failingNames(await compiled(), { entry: 'senses', blackBoxes: ['sensor'] })).toEqual([
      'senses.assertion.1',
    ]);
  });

  test('malloc fails, and leaks count, only on request', async () => {
    const failing = async (options) => failingNames(await compiled(), { entry: 'allocates', ...options });
    expect(await failing({})).toEqual([]);
    expect(await failing({ mallocMayFail: true })).toEqual(['allocates.assertion.1']);
    expect(await failing({ checks: ['leak'] })).toEqual(['allocates.memory-leak.1']);
  });

  test('loops are numbered by where they end', async () => {
    const { blocks } = lowerC(await compiled(), { entry: 'loops' }).program.procedures.get('loops');
    expect(blocks.flatMap(({ loop }) => loop ?? [])).toEqual(['loops.1', 'loops.0', 'loops.2']);
  });

  test('pointer arguments and the command line are valid, and otherwise free', async () => {
    const fresh = await compileTexts({ 'a.c': source }, { functions: ['pointers'] });
    expect((await failuresOf(fresh, { entry: 'pointers' })).map(({ description }) => description)).toEqual([
      'access outside the object in four[4]',
    ]);
    expect(await failingNames(fresh)).toEqual(['main.assertion.2']);
    expect(fresh.warnings.map(({ message }) => message)).toEqual([
      "'list' is taken to point to one struct node of its own",
      'main is checked for up to 8 arguments of up to 31 characters',
    ]);
  });

  test('flags constrain the call and check its outcome', async () => {
    const assert = ['result == 2 * x && total == old(total) + x', 'result < 18', 'items[x & 1].flag == 0'];
    const options = {
      entry: 'accumulate',
      assume: ['x >= 0 && x < 10'],
      assert,
      cover: ['result == 4', 'result == 5'],
    };
    expect(await failingNames(await compiled(), options)).toEqual(['flag.assert.2', 'flag.cover.1']);
  });

  test('an unknown entry gets a suggestion', async () => {
    const found = await compiled();
    expect(() => lowerC(found, { entry: 'warps' })).toThrow(expect.objectContaining({ hint: "Did you mean 'wraps'?" }));
  });
});

describe('for harnesses and equivalence', () => {
  test('an extern has its source type', async () => {
    const compiled = await compileTexts({
      'a.c': `typedef unsigned __CPROVER_bitvector[4] nibble;
        extern struct { nibble state; signed char level; } top;
        extern const short history[], div;
        int main() { extern int local; return top.level + history[1] + local + div + atoi("1"); }`,
    });
    const { externs } = lowerC(compiled);
    expect([...externs.keys()].sort()).toEqual(['div', 'history', 'local', 'top']);
    expect(externs.get('top')).toMatchObject({
      location: { line: 2 },
      type: {
        fields: [
          { name: 'state', type: { signed: false } },
          { name: 'level', offset: 8, type: { signed: true } },
        ],
      },
    });
    expect(externs.get('history').type).toMatchObject({ kind: 'array', element: { bits: 16 } });
  });

  test('array parameters keep their lengths', async () => {
    const compiled = await compileTexts({
      'a.h': 'enum { ROUNDS = 5 }; typedef char block[16]; typedef char *text;',
      'a.c': `#include "a.h"
        void mix(block in, int keys[2 * ROUNDS][3],
                 text label, int n, int sized[n], int open[]) {}`,
    });
    const { parameters } = lowerFunction(compiled, 'mix').signature;
    expect(parameters.map(({ length }) => length)).toEqual([16, 10, undefined, undefined, undefined, undefined]);
  });

  test('C++ needs no declaration of the conventions, and has source names', async () => {
    const compiled = await compileTexts({
      'a.cpp': `namespace dsp { int clip(int x, int &limit) { assert(x != nondet_uchar() + 256); return x; } }
        int scale(int x) { return x; } int scale(long x) { return 1; }`,
    });
    expect(definedFunctions(compiled)).toEqual(['dsp::clip', 'scale', 'scale']);
    expect(await failingNames(compiled, { entry: 'clip' })).toEqual(['dsp::clip.assertion.1']);
    expect(() => lowerC(compiled, { entry: 'scale' })).toThrow(/several functions/);
  });

  test.each(['x86_64', 'i386', 'armv7m', 'powerpc', 'avr'])('a function takes source values on %s', async (target) => {
    const source = `typedef __INT32_TYPE__ word; struct trio { word a, b, c; }; struct two { short low, high; };
      static inline struct trio mix(struct trio t, _Bool swap, struct two s, ${target === 'avr' ? 'signed char' : '_BitInt(5)'} n) {
        return (struct trio){ swap ? t.c : t.a, s.high, n };
      }`;
    const compiled = await compileTexts({ 'a.c': source }, { target, functions: ['mix'] });
    const { program, procedure, signature } = lowerFunction(compiled, 'mix');
    expect(signature.parameters.map(({ name, type }) => `${name} ${type.bits}`)).toEqual([
      't 96',
      'swap 8',
      's 32',
      'n 8',
    ]);
    const struct = (width, ...fields) =>
      t.concatAll((target === 'powerpc' ? fields : fields.reverse()).map((field) => t.constant(width, field)));
    const result = t.variable('result', 96);
    const args = [struct(32, 1, 2, 3), t.constant(8, 1), struct(16, 4, 5), t.constant(8, -6)];
    const equal = t.eq(result, struct(32, 3, 5, -6));
    const checks = [equal, t.not(equal)].map((condition, index) => {
      const property = program.properties.push({ name: `check.${index}`, kind: 'assertion', description: '' }) - 1;
      return { op: 'check', property, condition };
    });
    program.procedures
      .get(program.entry)
      .blocks[0].instructions.push({ op: 'call', callee: procedure, args, targets: [result] }, ...checks);
    const { failures, open } = await decideProgram(program);
    expect([open, ...failures.map(({ of }) => of.name)]).toEqual([0, 'check.1']);
  });
});
