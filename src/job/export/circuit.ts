// A C function as a circuit, after Long and Brayton, "A Simple C to Verilog Compilation Procedure for
// Hardware/Software Verification". They run a basic block in a cycle. Here a cycle leads from one loop head to the next.
import type { LoweredFunction } from '../../lang/c/read.ts';
import type { Circuit, Claim } from '../../lang/verilog/write/module.ts';
import type { Program } from '../../model/program.ts';
import * as t from '../../term/build.ts';
import { isArray, type Term } from '../../term/term.ts';
import { bitLength } from '../../term/value.ts';
import { postOrder, substitution } from '../../term/walk.ts';
import { type Place, placesOf } from '../equiv/call.ts';
import { type Cell, cellsOf } from '../equiv/cell.ts';
import type { Session } from '../session.ts';
import { interfaceOf, writtenFields } from './ports.ts';
import { type Steps, stepsOf } from './steps.ts';
import { outsideSubset } from './subset.ts';

type Register = Circuit['registers'][number];

export interface Source {
  lowered: LoweredFunction;
  hasLoops: boolean;
  /** Whether each bad memory access fails an assertion, so that what it reads does not matter. */
  checksAccesses: boolean;
  isExported(object: number): boolean;
}

const [CLOCK, RESET, START] = ['clk', 'reset', 'start'].map((name) => t.variable(`port ${name}`, 1));
const READY = t.variable('register ready', 1);

export function circuitOf({ lowered, hasLoops, checksAccesses, isExported }: Source, session: Session): Circuit {
  const places = placesOf(lowered, () => undefined);
  const steps = stepsOf(lowered, places, session);
  const iterative = hasLoops || steps.places.length > 1;
  const [counter, ...slots] = steps.system.states;
  const idle = t.isZero(counter.variable);
  const running = iterative ? t.or(START, t.not(idle)) : t.TRUE;
  const finishing = t.and(running, steps.returns);

  const isGiven = (place: Place): boolean =>
    place.kind === 'global' ? lowered.externs.has(place.shape.name) : place.kind !== 'result';
  const kept = [...steps.open].filter((place) => !isGiven(place));
  const written = places
    .filter(({ object }) => object === undefined || isExported(object))
    .concat([...steps.open].filter((place) => isGiven(place) && !isExported(place.object as number)))
    .flatMap((place) => (isConstant(place, lowered) ? [] : writtenFields(place, steps)));
  const statics = kept.flatMap(({ shape }) => cellsOf(shape).flatMap((cell) => staticOf(cell, steps, finishing)));
  const clocked = iterative || statics.length > 0;
  const claims = claimsOf(lowered, steps, running, iterative).map((each) =>
    clocked ? { ...each, reset: RESET } : each,
  );
  const next = t.ite(t.any([RESET, t.not(running), steps.returns]), t.zero(counter.variable.width), counter.next);
  const registers: Register[] = [
    ...(iterative ? [{ ...counter, name: 'place', next }] : []),
    ...slots.map((slot) => ({ ...slot, name: slotName(slot.variable) })),
    ...statics,
  ];

  const finals = written.flatMap(cellsOf).map((cell) => steps.valueIn(cell, 'final'));
  const read = coneOf(
    [...finals, ...statics.map(({ variable }) => variable), ...claims.map(({ holds }) => holds), finishing],
    registers,
  );
  const { inputs, outputs, wiring } = interfaceOf(steps, places.filter(isGiven), written, read);
  if (!iterative) wiring.set(counter.variable, t.zero(counter.variable.width));
  for (const variable of checksAccesses ? read : [])
    if (variable.name.startsWith('invalid!')) wiring.set(variable, t.zero(variable.width));
  const circuit: Circuit = {
    name: lowered.signature.name,
    ports: [...(clocked ? [input('clk', CLOCK), input('reset', RESET)] : []), ...inputs, ...outputs],
    clock: clocked ? CLOCK : undefined,
    registers,
    addressBits: addressBitsOf(steps.program),
    claims,
  };
  return completed(iterative ? withHandshake(circuit, finishing) : circuit, wiring);
}

const input = (name: string, value: Term): Circuit['ports'][number] => ({ name, direction: 'input', value });

const isConstant = ({ kind, shape }: Place, { signature }: LoweredFunction): boolean =>
  kind === 'pointer' &&
  signature.parameters.some(({ name, type }) => name === shape.name && type.kind === 'pointer' && type.constant);

/** A slot's variable starts with the path of calls that leads to it. */
const slotName = ({ name }: Term): string => name.replace(/^.*\//, '');

function staticOf(cell: Cell, { valueIn }: Steps, finishing: Term): Register[] {
  if (cell.pointer) return [];
  const [variable, init] = [valueIn(cell, 'given'), valueIn(cell, 'initial')];
  if (init.op !== 'const') throw outsideSubset(`${cell.name} does not start as a constant`, undefined);
  const next = t.ite(RESET, init, t.ite(finishing, valueIn(cell, 'final'), variable));
  return [{ name: `${cell.name.replace(/^.*::/, '')}_q`, variable, init, next }];
}

function claimsOf({ signature }: LoweredFunction, steps: Steps, running: Term, iterative: boolean): Claim[] {
  const { name, location } = signature;
  const { states, goals, constraints } = steps.system;
  const [counter] = states;
  const checks = goals.flatMap((goal) => (goal.kind === 'safety' && goal.bad !== t.FALSE ? [goal] : []));
  const claims = checks.map(
    ({ property, bad }): Claim => ({ verb: 'assert', property, holds: t.not(t.and(running, bad)) }),
  );
  // A check that comes before a failing assumption in the same step still counts.
  const afterwards = substitution((variable) => (variable === counter.variable ? counter.next : undefined));
  const allowed = t.all(constraints.map(({ holds }) => afterwards(holds)));
  if (allowed !== t.TRUE) {
    const holds = t.any([t.not(running), allowed, ...checks.map(({ bad }) => bad)]);
    claims.push({
      verb: 'assume',
      property: { name: `${name}.assumptions`, description: `what ${name} assumes` },
      holds,
    });
  }
  const property = { name: `${name}.returns`, description: `${name} returns`, location };
  const returns = iterative
    ? { holds: READY, after: t.and(START, t.isZero(counter.variable)) }
    : { holds: t.or(steps.returns, t.not(allowed)) };
  return [...claims, { verb: 'assert', property, ...returns }];
}

/** The outputs become registers, which hold the results from `ready` until the next start. */
function withHandshake(circuit: Circuit, finishing: Term): Circuit {
  const [clock, reset, ...ports] = circuit.ports;
  const next = t.and(t.not(RESET), t.or(finishing, t.and(READY, t.not(START))));
  const registers = [...circuit.registers, { name: 'ready_q', variable: READY, init: t.FALSE, next }];
  const held = ports.map((port, position) => {
    if (port.direction === 'input') return port;
    const variable = t.variable(`register ${position}`, port.value.width);
    const init = t.zero(variable.width);
    registers.push({ name: `${port.name}_q`, variable, init, next: t.ite(finishing, port.value, variable) });
    return { ...port, value: variable };
  });
  const ready = { name: 'ready', direction: 'output', value: READY } as const;
  return { ...circuit, ports: [clock, reset, input('start', START), ready, ...held], registers };
}

/** The variables that some terms read, directly or through registers. */
function coneOf(roots: Term[], registers: Register[]): Set<Term> {
  const nexts = new Map(registers.map(({ variable, next }) => [variable, next]));
  const [seen, variables] = [new Set<Term>(), new Set<Term>()];
  for (let terms = roots; terms.length > 0; ) {
    const found = postOrder(terms, seen).filter(({ op }) => op === 'var');
    for (const variable of found) variables.add(variable);
    terms = found.flatMap((variable) => nexts.get(variable) ?? []);
  }
  return variables;
}

/** Connects the arguments, drops the registers that nothing reads, and gives each free value an input. */
function completed(circuit: Circuit, wiring: ReadonlyMap<Term, Term>): Circuit {
  const wired = substitution((variable) => wiring.get(variable));
  const ports = circuit.ports.map((port) => ({ ...port, value: wired(port.value) }));
  const all = circuit.registers.map((register) => ({ ...register, next: wired(register.next) }));
  const claims = circuit.claims
    .map((claim) => ({ ...claim, holds: wired(claim.holds) }))
    .filter(({ holds }) => holds !== t.TRUE);
  const read = coneOf(
    [...ports.map(({ value }) => value), ...claims.flatMap(({ holds, after }) => [holds, after ?? holds])],
    all,
  );
  const registers = all.filter(({ variable }) => read.has(variable));
  for (const known of [...ports.map(({ value }) => value), ...registers.map(({ variable }) => variable)])
    read.delete(known);
  for (const [position, variable] of [...read].entries()) {
    // A memory that is never written holds any content.
    if (isArray(variable)) registers.push({ name: 'uninitialised', variable, next: variable });
    else ports.push(input(`free_${position}`, variable));
  }
  return { ...circuit, ports, registers, claims };
}

/** Enough for the bytes of the largest object. */
function addressBitsOf({ objects, procedures }: Program): number {
  const instructions = [...procedures.values()].flatMap(({ blocks }) => blocks.flatMap((block) => block.instructions));
  const sizes = [
    ...objects.map(({ size }) => BigInt(size)),
    ...instructions.flatMap((instruction) => (instruction.op === 'allocate' ? instruction.size.value : [])),
  ];
  return bitLength(sizes.reduce((most, size) => (size > most ? size : most), 2n) - 1n);
}
