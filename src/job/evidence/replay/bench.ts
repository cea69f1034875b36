// A Verilog test bench that takes a design through a run. It sets the registers and memories, drives the inputs, and
// compares the signals that bear on the failure with what bitproof found. So it needs no support for assertions.
import type { Signal, System } from '../../../model/system.ts';
import * as t from '../../../term/build.ts';
import type { Evaluator } from '../../../term/evaluate.ts';
import { isArray, type Term } from '../../../term/term.ts';
import type { ArrayValue } from '../../../term/value.ts';
import { variablesOf } from '../../../term/walk.ts';
import { HEADING } from './kit.ts';
import { oneLine, stringLiteral, verilogName, verilogPath } from './quote.ts';

/** A point at which the design has settled. A harness can have several in one cycle. */
export interface Moment {
  cycle: number;
  value: Evaluator;
}

export interface Stimulus {
  system: System;
  moments: Moment[];
  /** The signals to compare. */
  watched: Signal[];
  /** What the bench says if all of them agree. */
  conclusion: string;
  /** What the source calls a variable of the system. */
  nameOf(variable: Term): string;
}

/** Of the last so many moments, so many signals are printed. */
const SHOWN = { moments: 24, signals: 8 };

const literal = ({ width }: Term, value: unknown): string => `${width}'h${(value as bigint).toString(16)}`;
const inside = (name: string): string => `dut.${verilogPath(name)}`;
const driver = (port: string): string => verilogPath(`in_${port}`);

/** `parameters` are `NAME=VALUE`. */
export function benchText(stimulus: Stimulus, parameters: string[]): string {
  const { system, conclusion } = stimulus;
  const ports = system.signals.filter(({ role }) => role === 'input' || (role === 'clock' && !system.clock));
  const overrides = parameters.map((each) => oneLine(each).replace(/^([^=]*)=(.*)$/, '.$1($2)'));
  const wires = portWires(system, ports);
  return `// ${HEADING}
\`timescale 1ns / 1ps
module bitproof_replay;
${wires.map(({ declaration }) => `  ${declaration}\n`).join('')}  reg settled = 0, spare;
  integer cycle = 0, differences = 0, word;

  ${verilogName(system.name)} ${overrides.length > 0 ? `#(${overrides.join(', ')}) ` : ''}dut (
${wires.map(({ port }) => `    .${verilogName(port)}(${driver(port)})`).join(',\n')}
  );

${comparison(stimulus).join('\n')}

  initial begin
    if ($test$plusargs("vcd")) begin
      $dumpfile("replay.vcd");
      $dumpvars(0, dut);
    end
${steps(stimulus, ports)
  .map((line) => `    ${line}`.trimEnd())
  .join('\n')}
    if (differences == 0) $display("REPRODUCED: %0s", ${stringLiteral(conclusion)});
    else $display("DIVERGED: %0d values are not those of the counterexample", differences);
    $finish(0);
  end
endmodule
`;
}

/** Each element of an unpacked port is a signal of its own. */
function portWires({ clock }: System, ports: Signal[]): { port: string; declaration: string }[] {
  const wires = new Map<string, { width: number; indices: number[][] }>(
    clock ? [[clock.name, { width: 1, indices: [] }]] : [],
  );
  for (const { name, value } of ports) {
    const port = name.replace(/(\[-?\d+\])+$/, '');
    const indices = wires.get(port)?.indices ?? [];
    indices.push((name.slice(port.length).match(/-?\d+/g) ?? []).map(Number));
    wires.set(port, { width: value.width, indices });
  }
  return Array.from(wires, ([port, { width, indices }]) => {
    const ranges = (indices[0] ?? []).map((first, k) => `[${first}:${indices[indices.length - 1][k]}]`);
    return { port, declaration: `reg ${width > 1 ? `[${width - 1}:0] ` : ''}${driver(port)}${ranges.join('')};` };
  });
}

function comparison({ watched }: Stimulus): string[] {
  const inputs = watched.map(({ value }, k) => `, input [${value.width - 1}:0] expected${k}`);
  const shown = watched
    .slice(0, SHOWN.signals)
    .map(({ name }) => `, "  %0s=%h", ${stringLiteral(name)}, ${inside(name)}`);
  return [
    `  task compare(input show${inputs.join('')});`,
    '    begin',
    `      if (show) $display("cycle %0d", cycle${shown.join('')});`,
    ...watched.flatMap(({ name }, k) => [
      `      if (${inside(name)} !== expected${k}) begin`,
      `        $display("cycle %0d: %0s is %h, not %h", cycle, ${stringLiteral(name)}, ${inside(name)}, expected${k});`,
      '        differences = differences + 1;',
      '      end',
    ]),
    '    end',
    '  endtask',
  ];
}

/** Clocks change before data do, so that a register loads what its logic gave in the step before. */
function steps(stimulus: Stimulus, ports: Signal[]): string[] {
  const { system, moments, watched } = stimulus;
  const clocks = clockPorts(system, ports);
  const data = ports.filter((port) => !clocks.includes(port));
  const free = freeSignals(stimulus, ports);
  const clock = (active: boolean): string[] =>
    system.clock ? [`${driver(system.clock.name)} = ${Number(active === (system.clock.edge === 'posedge'))};`] : [];
  const lines = moments.flatMap(({ cycle, value }, position) => {
    const before = moments[position - 1];
    const changed = (signals: Signal[], target: (name: string) => string): string[] =>
      signals
        .filter((signal) => !before || before.value(signal.value) !== value(signal.value))
        .map((signal) => `${target(signal.name)} = ${literal(signal.value, value(signal.value))};`);
    const edge = before && before.cycle !== cycle ? clock(true) : [];
    const inputs = [...changed(data, driver), ...changed(free, (name) => `force ${inside(name)}`)];
    const expected = watched.map((signal) => `, ${literal(signal.value, value(signal.value))}`);
    return [
      '',
      ['settled <= 0;', `cycle = ${cycle};`, ...edge, ...changed(clocks, driver)].join(' '),
      ['#20;', ...inputs].join(' '),
      ['#20;', ...clock(false)].join(' '),
      ...(before ? [] : startValues(stimulus)),
      `#50 settled = 1; compare(${Number(position >= moments.length - SHOWN.moments)}${expected.join('')}); #10;`,
    ];
  });
  // One more edge lets a clocked immediate assertion see the last cycle.
  return [...lines, '', ['settled <= 0;', ...clock(true), '#10;'].join(' ')];
}

/** Where a step is a tick, the design remembers that each clock was low, to find its edges. */
function clockPorts({ clock, states }: System, ports: Signal[]): Signal[] {
  if (clock) return [];
  const detectors = states.filter(({ variable, init }) => variable.name.includes('$previous') && init === t.FALSE);
  const read = new Set(variablesOf(detectors.map(({ next }) => next)));
  return ports.filter(({ role, value }) => role === 'clock' || variablesOf([value]).some((each) => read.has(each)));
}

/** Signals within the design that may take any value, such as the output of a black box or an `anyconst`. */
function freeSignals({ system, nameOf }: Stimulus, ports: Signal[]): Signal[] {
  const helpers = system.states.filter(({ role }) => role === 'helper').map(({ variable }) => variable);
  const free = new Set([...system.inputs, ...helpers]);
  const isPort = new Set(ports.map(({ value }) => value));
  return system.signals.filter(
    ({ name, value }) =>
      free.has(value) && !isPort.has(value) && !isArray(value) && nameOf(value) === name && name !== system.clock?.name,
  );
}

/** Setting a register may clock another, so all are set twice. As part of a concatenation, an enum takes a number. */
function startValues({ system, moments: [{ value }], nameOf }: Stimulus): string[] {
  // A variable that several blocks drive has a state for each part, named as that part is selected.
  const names = system.states.filter(({ role }) => !role).map(({ variable }) => nameOf(variable).replace(/\$\d+$/, ''));
  const states = new Set(names.flatMap((name) => [name, name.replace(/(\[[^\]]*\])+$/, '')]));
  const stored = system.signals.filter(({ name, role }) => role === 'register' || states.has(name));
  const lines = stored.flatMap((signal) =>
    isArray(signal.value)
      ? memoryContent(signal, value(signal.value) as ArrayValue)
      : [`{spare, ${inside(signal.name)}} = ${literal(signal.value, value(signal.value))};`],
  );
  return lines.length === 0 ? [] : ['repeat (2) #1 begin', ...lines.map((line) => `  ${line}`), 'end'];
}

function memoryContent({ name, value, words }: Signal, content: ArrayValue): string[] {
  const whole = words ?? { first: 0, count: 2 ** value.indexWidth };
  const dimensions = words?.dimensions ?? [whole];
  const { fill, cells } = content.table();
  const address = (index: string): string => {
    let stride = whole.count;
    const parts = dimensions.map(({ first, count }, k) => {
      stride /= count;
      return `[${index}${stride > 1 ? ` / ${stride}` : ''}${k > 0 ? ` % ${count}` : ''}${first === 0 ? '' : ` + ${first}`}]`;
    });
    return parts.join('');
  };
  const set = (index: string, word: bigint): string => `${inside(name)}${address(index)} = ${literal(value, word)};`;
  const own = [...cells].filter(([index]) => index < whole.count).map(([index, word]) => set(`${index}`, word));
  return [`for (word = 0; word < ${whole.count}; word = word + 1) ${set('word', fill)}`].concat(own);
}
