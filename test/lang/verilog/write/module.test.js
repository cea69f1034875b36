import { expect, it } from 'vitest';
import { writeModule } from '../../../../src/lang/verilog/write/module.ts';
import { evaluatorOver } from '../../../../src/term/evaluate.ts';
import { operatorTerms, runIcarus } from '../../../support/native.js';
import { SCALE, seededRandom } from '../../../support/terms.js';

it.each(Array.from({ length: SCALE }, (_, seed) => seed))('computes every operator in Icarus, seed %i', (seed) => {
  const random = seededRandom(seed);
  const { inputs, terms } = operatorTerms(random, [1, 5, 32, 33, 100], 300);
  const ports = [
    ...inputs.map((value, i) => ({ name: value.name, direction: 'input', value, signed: i % 3 === 0 })),
    ...terms.map((value, i) => ({ name: `y${i}`, direction: 'output', value, signed: i % 2 === 0 })),
  ];
  const steps = Array.from({ length: 40 }, () => new Map(inputs.map(({ name, width }) => [name, random.value(width)])));
  const drive = (step) => inputs.map(({ name, width }) => `${name} = ${width}'d${step.get(name)};`).join(' ');
  const bench = `module bench;
    ${inputs.map(({ name, width }) => `reg [${width - 1}:0] ${name};`).join('\n')}
    module_ dut (${inputs.map(({ name }) => `.${name}(${name})`)});
    task show; begin ${terms.map((_, i) => `$display("%0d", {dut.y${i}});`).join('\n')} end endtask
    initial begin ${steps.map((step) => `${drive(step)} #1 show;`).join('\n')} end
  endmodule`;
  const design = writeModule({ name: 'module', ports, registers: [], addressBits: 1, claims: [] });
  const lines = runIcarus({ 'design.v': design, 'bench.v': bench });
  const expected = steps.flatMap((step) => terms.map(evaluatorOver(step)).map((value, i) => [`y${i}`, `${value}`]));
  expect(expected.filter(([, value], i) => lines[i] !== value).slice(0, 5)).toEqual([]);
});
