// Replays a run of the miter, and then runs both original sides on its inputs, so that a difference that is shown
// rests neither on an engine nor on the translation into the miter.
import { replaySystem } from '../../model/system/replay.ts';
import { type Cycle, cyclesOf } from '../../model/system/simulate.ts';
import type { SystemWitness } from '../../model/system.ts';
import type { Failure, Trace, TraceEvent } from '../../model/trace.ts';
import { formatFloat } from '../../term/float/decimal.ts';
import type { Format } from '../../term/float/format.ts';
import type { Term } from '../../term/term.ts';
import type { Assignment } from '../../term/value.ts';
import type { Miter } from './miter.ts';
import type { Link } from './pair.ts';
import { leavesOf, type Port } from './port.ts';
import { formatsOf } from './scope.ts';
import { both, type Execution, type Pair } from './side.ts';

const MOST_PIECES = 8;

export function counterexample(miter: Miter, goal: number, witness: SystemWitness): Trace {
  const { system, bench } = miter;
  const { waveform, failure } = replaySystem(system, goal, witness);
  const cycles = [...cyclesOf(system, witness)];
  const link = miter.links.get(goal);
  const timed = bench.sides.some((side) => side.system.states.length > 0);
  const sampled =
    bench.protocol.kind === 'transaction'
      ? bench.firstCycle
      : cycles.length - 1 - (link ? miter.timing.latency + miter.timing.filling : 0);
  const inputs = inputEvents(miter, cycles[Math.min(sampled, cycles.length - 1)], timed ? sampled : undefined);
  const trace = {
    waveform: timed || bench.sides.some(({ kind }) => kind === 'design') ? waveform : undefined,
    events: inputs,
    failure: { ...failure, cycle: timed ? failure.cycle : undefined },
  };
  if (link) return { ...trace, failure: { ...trace.failure, operands: results(miter, link, cycles) } };
  const own = ownFailure(miter, goal, cycles);
  const steps = own?.events.filter(({ kind }) => kind === 'assignment') ?? [];
  return own
    ? { ...trace, events: [...inputs, ...steps], failure: { ...own.failure, cycle: trace.failure.cycle } }
    : trace;
}

/** Runs one side alone, on what it is given up to the last of these cycles. */
function execute({ bench }: Miter, index: number, cycles: readonly Cycle[]): Execution {
  const { system, original, execute: run } = bench.sides[index];
  const values = ({ value }: Cycle, variables: readonly Term[]): Assignment =>
    new Map(variables.map((variable) => [original(variable), value(bench.wired(variable))]));
  const start = values(
    cycles[0],
    system.states.map(({ variable }) => variable),
  );
  const own = cycles.filter(({ value }) => value(bench.running[index]));
  return run({ start, inputs: own.map((cycle) => values(cycle, system.inputs)) });
}

/** The last goals of the miter are those of the sides. */
function ownFailure(miter: Miter, goal: number, cycles: readonly Cycle[]): Trace | undefined {
  const [a, b] = both(miter.bench.sides, ({ system }) => system.goals.length);
  const position = goal - (miter.system.goals.length - a - b);
  if (position < 0) return undefined;
  return execute(miter, position < a ? 0 : 1, cycles).failure?.(position < a ? position : position - a);
}

function results(miter: Miter, link: Link, cycles: readonly Cycle[]): Failure['operands'] {
  const { bench, timing, taking } = miter;
  const moments = both(bench.sides, (_, index) =>
    taking
      ? cycles.findIndex(({ value }) => value(taking[index]))
      : cycles.length - 1 - (index === timing.late ? 0 : timing.latency),
  );
  const outputOf = (port: Port, index: number): bigint =>
    cycles[moments[index]].value(bench.wired(port.value)) as bigint;
  for (const [index, side] of bench.sides.entries()) {
    const outputs = execute(miter, index, cycles.slice(0, moments[index] + 1)).outputs();
    const wrong = side.outputs.flatMap(leavesOf).find((port, leaf) => outputs[leaf] !== outputOf(port, index));
    if (wrong) throw new Error(`the difference does not replay: ${side.label} gives another ${wrong.name}`);
  }
  const formats = formatsOf(bench);
  const differs = ([a, b]: Pair<Port>): boolean => outputOf(a, 0) !== outputOf(b, 1);
  const shown = link.pieces.length === 1 ? link.pieces : link.pieces.filter(differs).slice(0, MOST_PIECES);
  return shown.flatMap((ends) =>
    both(ends, (port, index) => ({
      text: `${bench.sides[index].name}.${port.name}${moments[0] === moments[1] ? '' : ` in cycle ${moments[index]}`}`,
      value: show(
        outputOf(port, index),
        port.value.width,
        formats.get(port),
        ends.some(({ signed }) => signed),
      ),
      width: port.value.width,
    })),
  );
}

function inputEvents({ bench }: Miter, { value }: Cycle, cycle: number | undefined): TraceEvent[] {
  const formats = formatsOf(bench);
  const { inputs, free } = bench.pairing;
  const event = (name: string, port: Port, signed: boolean): TraceEvent => {
    const bits = value(bench.wired(port.value)) as bigint;
    return { kind: 'input', name, value: show(bits, port.value.width, formats.get(port), signed), cycle };
  };
  const pieces = inputs
    .flatMap((link) => link.pieces)
    .filter((ends) => ends.every((port) => port.value.op !== 'const'));
  return [
    ...pieces.map(([a, b]) => event(a.name === b.name ? a.name : `${a.name}, ${b.name}`, a, a.signed || b.signed)),
    ...free.flatMap((ports, index) =>
      ports.flatMap(leavesOf).map((port) => event(`${bench.sides[index].name}.${port.name}`, port, port.signed)),
    ),
  ];
}

/** In hexadecimal and in decimal. */
function show(bits: bigint, width: number, format: Format | undefined, signed: boolean): string {
  if (width === 1) return String(bits);
  const decimal = format ? formatFloat(bits, format) : signed ? BigInt.asIntN(width, bits) : bits;
  return `0x${bits.toString(16).padStart(Math.ceil(width / 4), '0')} (${decimal})`;
}
