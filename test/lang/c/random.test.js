import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { compileTexts, failuresOf } from '../../support/c.js';
import { project } from '../../support/cli.js';
import { SCALE, seededRandom } from '../../support/terms.js';
import { randomProgram } from './random-program.js';

const BATCH = 10;

function nativeChecksums(source, calls) {
  const prints = calls.map((call) => `printf("%llu\\n", ${call});`).join('\n');
  const folder = project({ 'native.c': `#include <stdio.h>\n${source}\nint main(void) { ${prints} }` });
  execFileSync('gcc', ['-w', '-O0', 'native.c', '-o', 'native'], { cwd: folder, stdio: 'pipe' });
  return execFileSync(join(folder, 'native'), { encoding: 'utf8' }).trim().split('\n');
}

test.each(Array.from({ length: SCALE }, (_, seed) => seed))(
  "random programs give gcc's checksum, batch %i",
  async (seed) => {
    const { below } = seededRandom(seed);
    const programs = Array.from({ length: BATCH }, (_, index) => ({
      name: `p${index}`,
      a: below(2 ** 32),
      b: below(300),
    }));
    const source = programs.map(({ name }) => randomProgram(below, name)).join('\n');
    const sums = nativeChecksums(
      source,
      programs.map(({ name, a, b }) => `${name}(${a}u, ${b}u)`),
    );
    // The second assertion must fail, which also runs the program on the concrete interpreter.
    const harnesses = programs.map(({ name, a, b }, index) => {
      const compare = `assert(sum == ${sums[index]}ull); assert(sum != ${sums[index]}ull);`;
      return `void ${name}_constant(void) { unsigned long long sum = ${name}(${a}u, ${b}u); ${compare} }
      void ${name}_assumed(unsigned a, unsigned b) {
        __CPROVER_assume((a ^ a >> 1) == (${a}u ^ ${a}u >> 1) && (b ^ b << 1) == (${b}u ^ ${b}u << 1));
        unsigned long long sum = ${name}(a, b); ${compare}
      }`;
    });
    const compiled = await compileTexts({ 'random.c': [source, ...harnesses].join('\n') });
    for (const entry of programs.flatMap(({ name }) => [`${name}_constant`, `${name}_assumed`])) {
      const failures = await failuresOf(compiled, { entry });
      expect(failures.map(({ name }) => name)).toEqual([`${entry}.assertion.2`]);
    }
  },
);
