// Changes one operator, constant or wire of an example at a time. If Icarus Verilog can tell the mutant from the
// original, then `equiv` must not prove it.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { packagePath } from '../../../src/base/package.ts';

import { project } from '../../support/cli.js';
import { SCALE, seededRandom } from '../../support/terms.js';
import { comparer } from './compare.js';

const compare = comparer();
const MUTANTS = 2 * SCALE;
const SWAPS = {
  '+': '-',
  '-': '+',
  '&': '|',
  '|': '&',
  '^': '|',
  '&&': '||',
  '||': '&&',
  '==': '!=',
  '!=': '==',
  '>=': '>',
  '>': '>=',
  '<<': '>>',
};

/** `drive` sets the controls in cycle `n`, and `shown` is what the comparison looks at. Other inputs are random. */
const examples = [
  { design: 'mac/mac.sv', against: 'mac/mac.c', drive: 'rst_n = n > 0;', shown: 'if (n > 3) $display(sum);' },
  {
    design: 'divider/divider.sv',
    against: 'divider/divide.c',
    options: { start: ['start'], done: ['done'], assume: ['divisor != 0'] },
    held: 40,
    drive: 'rst = n % 40 == 0; start = n % 40 == 1; divisor |= divisor == 0; if (rst) seen = 0;',
    shown: 'if (n % 40 > 1 && done && !seen) begin seen = 1; $display(quotient, remainder); end',
  },
  { design: 'sha256/round.sv', against: 'sha256/round.c', shown: '$display(state_out);' },
  { design: 'booth/booth.sv', against: 'booth/multiply.c', shown: '$display(product);' },
  {
    design: 'fmul/fmul.sv',
    against: 'ieee:mul',
    drive: 'rm %= 5;',
    shown: "if (n > 1) $display(y[30:0] > 31'h7f800000 ? 32'hffffffff : y, flags);",
  },
];

/** Every way to change one token on the right of an assignment. */
function mutantsOf(source) {
  const bodies = [...source.matchAll(/(?<!(?:int|for) [^;\n]*)(?: <?= )([^;]*);/dg)];
  return bodies.flatMap(({ indices: [, [start]], 1: body }) => {
    const wires = [...new Set(body.match(/(?<!['\w$])[a-z]\w*\b(?!\()/g))];
    return [...body.matchAll(/\d+'\w+|\w+|&&|\|\||[=!>]=|<<|>>|[-+&|^>]/g)].flatMap(({ 0: token, index }) => {
      const next = /^\d+$/.test(token) ? [String(Number(token) ^ 1)] : [];
      const others = wires.includes(token) ? wires.filter((wire) => wire !== token).slice(0, 1) : [];
      return [SWAPS[token] ?? [], next, others].flat().map((replacement) => ({
        change: `${token} to ${replacement} in ${body}`,
        text: source.slice(0, start + index) + replacement + source.slice(start + index + token.length),
      }));
    });
  });
}

function testBench(source, { drive = '', shown, held = 1 }) {
  const [, name, parameter = '', header] = /module (\w+) (?:#\((.*)\) )?\(([^;]*)\);/.exec(source);
  const ports = [...header.matchAll(/(input|output) +logic(.*?) (\w+),?$/gm)];
  const inputs = ports
    .filter(([, direction, , port]) => direction === 'input' && port !== 'clk')
    .map((port) => port[3]);
  return `module bench; ${parameter && `${parameter};`} reg seen;
    ${ports.map(([, direction, type, port]) => `${direction === 'input' ? 'reg' : 'wire'}${type} ${port};`).join(' ')}
    ${name} design_under_test(.*);
    initial for (int n = 0; n < ${200 * held}; n++) begin
      if (n % ${held} == 0) begin
        ${inputs.map((port) => `repeat (8) ${port} = {${port}, $random}; ${port} >>= n % 3 == 0 ? {$random} % 12 : 0;`).join(' ')}
      end
      ${drive} #1 ${shown} ${header.includes('clk') ? 'clk = 1; #1 clk = 0;' : ''}
    end
  endmodule`;
}

/** Undefined if the design does not compile, hangs, or gives an unknown bit. */
function simulate(cwd) {
  const options = { cwd, encoding: 'utf8', timeout: 20_000 };
  if (spawnSync('iverilog', ['-g2012', '-o', 'run', 'bench.sv', 'design.sv'], options).status !== 0) return undefined;
  const { status, stdout } = spawnSync('vvp', ['run'], options);
  return status === 0 && !/[xz]/i.test(stdout) ? stdout : undefined;
}

test.each(examples)(
  'no mutant of $design that simulation can tell apart is proved',
  { timeout: 240_000 * SCALE },
  async (example) => {
    const source = readFileSync(packagePath('examples', example.design), 'utf8');
    const folderOf = (text) => project({ 'design.sv': text, 'bench.sv': testBench(source, example) });
    const against = example.against.startsWith('ieee:') ? example.against : packagePath('examples', example.against);
    const expected = simulate(folderOf(source));
    expect(expected).toMatch(/\d/);
    const random = seededRandom(5);
    const mutants = mutantsOf(source);
    const verdicts = [];
    while (verdicts.length < MUTANTS && mutants.length > 0) {
      const [{ change, text }] = mutants.splice(random.below(mutants.length), 1);
      const folder = folderOf(text);
      if ((simulate(folder) ?? expected) === expected) continue;

      verdicts.push([change, (await compare(against, join(folder, 'design.sv'), example.options)).verdict]);
    }
    expect(verdicts.length).toBeGreaterThanOrEqual(2);
    expect(verdicts.filter(([, verdict]) => verdict !== 'failed')).toEqual([]);
  },
);
