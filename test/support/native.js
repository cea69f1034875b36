// Runs exported code: C under gcc with its warnings and sanitizer on, and Verilog in Icarus.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import * as t from '../../src/term/build.ts';
import { project } from './cli.js';

function run(files, commands) {
  const options = { cwd: project(files), encoding: 'utf8', stdio: 'pipe', maxBuffer: 2 ** 28, timeout: 120_000 };
  const outputs = commands(options.cwd).map(([command, ...args]) => execFileSync(command, args, options));
  return outputs.at(-1).trim().split('\n');
}

/** The lines that `main.c` prints. */
export const runC = (files) =>
  run(files, (folder) => [
    'gcc -std=c11 -pedantic -Wall -Wextra -Werror -fsanitize=undefined -fno-sanitize-recover main.c'.split(' '),
    [join(folder, 'a.out')],
  ]);

export const runIcarus = (files) =>
  run(files, () => [
    ['iverilog', '-g2005', ...Object.keys(files)],
    ['vvp', '-n', 'a.out'],
  ]);

const BINARY = ['and', 'or', 'xor', 'add', 'sub', 'mul', 'udiv', 'urem', 'sdiv', 'srem', 'shl', 'lshr', 'ashr'];

/** Every operator at each width, and `more` terms that nest them. A division of over 70 bits is left to its operands. */
export function operatorTerms(random, widths, more) {
  const inputs = widths.flatMap((width) => ['a', 'b'].map((name) => t.variable(`${name}${width}`, width)));
  const over = (a, b, c) => [
    ...BINARY.filter((op) => a.width <= 70 || !/div|rem/.test(op)).map((op) => () => t.binary(op, a, b)),
    ...[t.eq, t.ult, t.slt].map((compare) => () => compare(a, b)),
    () => t.not(a),
    () => t.concat(a, c),
    () => t.extract(a, a.width - 1 - random.below(a.width >> 1 || 1), random.below(a.width >> 1 || 1)),
    () => t.sext(a, a.width + 1 + random.below(70)),
    () => t.ite(t.bit(c, 0), a, b),
    () => t.binary(random.pick(['shl', 'lshr', 'ashr']), a, t.and(b, t.constant(a.width, 255))),
  ];
  const terms = widths.flatMap((_, i) =>
    over(inputs[2 * i], inputs[2 * i + 1], random.pick(inputs)).map((make) => make()),
  );
  const operand = (width) =>
    random.below(4) ? t.resize(random.pick(terms), width, random.below(2) > 0) : t.constant(width, random.value(width));
  for (let i = 0; i < more; i++) {
    const width = random.pick(widths.filter((each) => each <= 64));
    const [a, b, c] = [0, 1, 2].map(() => random.pick(over(operand(width), operand(width), operand(1)))());
    terms.push(random.pick(over(t.resize(a, width), t.resize(b, width), c))());
  }
  return { inputs, terms };
}
