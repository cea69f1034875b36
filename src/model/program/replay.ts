// Runs a witness on the concrete interpreter and writes down what a reader needs to follow it.
import type { Term } from '../../term/term.ts';
import type { CheckOperand, Event, Program, SourceVariable } from '../program.ts';
import { goalTerms } from '../system/slice.ts';
import { waveformRecorder } from '../system/waveform.ts';
import type { Failure, Trace, TraceEvent } from '../trace.ts';
import { Awaited } from './awaited.ts';
import { Describer, type Scalar, scalarsOf } from './describe.ts';
import { sampledTerms } from './instructions.ts';
import { type Activation, Interpreter, type Observer } from './interpret.ts';
import { isFree, type MemoryObject } from './memory.ts';
import type { ProgramWitness } from './witness.ts';

/** Of one copy or fill, so many scalars are listed. */
const SCALARS_SHOWN = 32;

/** A witness that has led the run astray must not keep it running for ever. */
const MOST_STEPS = 2e9;

/** Of a longer run, the assignments in the middle are left out. */
const MOST_EVENTS = 200_000;

/** The trace of a witness. Throws if the witness does not reach the property. */
export function replayProgram(program: Program, property: number, witness: ProgramWitness): Trace {
  const run = new Interpreter(program, witness);
  const scribe = new Scribe(run, property);
  run.observer = scribe;
  for (let step = 0; !scribe.trace && !run.outcome && step < MOST_STEPS; step++) run.step();
  if (scribe.trace) return scribe.trace;
  const goal = program.hardware?.system.goals[property - program.properties.length];
  const { name } = goal?.property ?? program.properties[property];
  throw new Error(`the run found for ${name} does not replay: it has ${run.outcome ?? 'not ended'} without failing`);
}

const isVisible = ({ procedure }: Activation): boolean => !procedure.hidden && !procedure.name.startsWith('bitproof.');

class Scribe implements Observer {
  trace?: Trace;
  private readonly run: Interpreter;
  private readonly property: number;
  private readonly describer: Describer;
  private readonly recorder;
  /** Only for a polling loop. */
  private readonly awaited?: Awaited;
  private events: TraceEvent[] = [];
  /** For each life of an object, the free scalars that have been listed as inputs. */
  private readonly listed = new WeakMap<MemoryObject['written'], Set<number>>();

  constructor(run: Interpreter, property: number) {
    this.run = run;
    this.property = property;
    this.describer = new Describer(run.memory);
    this.recorder = run.hardware && waveformRecorder(run.hardware.system);
    if (run.hardware && run.program.properties[property]?.kind === 'deadlock')
      this.awaited = new Awaited(run.hardware.system);
  }

  assigned({ name, type }: SourceVariable, register: Term, free: boolean): void {
    const value = this.run.value(register);
    if (typeof value !== 'bigint' || (!free && !isVisible(this.run.frame))) return;
    this.note(free ? 'input' : 'assignment', name, this.describer.value(value, register.width, type));
  }

  happened(event: Event, register: Term): void {
    const hex = (term: Term, digits: number): string => `0x${this.run.number(term).toString(16).padStart(digits, '0')}`;
    if (event.kind !== 'transaction') {
      this.note(event.kind, event.name, event.kind === 'input' ? `${this.run.number(register)}` : event.condition);
      return;
    }
    const name = `${event.name} ${hex(event.address, 1)}`;
    this.note(event.kind, name, hex(register, register.width / 4));
    if (!event.writes)
      this.awaited?.read(name, this.run.number(event.address), this.run.number(register), register.width);
  }

  sampled(term: Term): void {
    if (this.run.hardware) this.awaited?.sampled(term, this.run.hardware.now().value);
  }

  loads(object: MemoryObject, offset: bigint): void {
    if (this.awaited && this.isOutput(object, offset)) this.awaited.load(offset);
  }

  reads(object: MemoryObject, offset: bigint, length: bigint): void {
    const listed = this.listed.get(object.written) ?? new Set();
    this.listed.set(object.written, listed);
    for (const scalar of this.scalars(object, offset, length)) {
      const [first] = this.run.memory.bytes(object, BigInt(Math.floor(scalar.offset / 8)), 1);
      const isReserved = /(^|\.)__/.test(scalar.name);
      if (!isFree(first) || isReserved || listed.has(scalar.offset) || this.isMirror(object)) continue;
      listed.add(scalar.offset);
      this.note('input', scalar.name, this.describer.scalar(object, scalar));
    }
  }

  wrote(object: MemoryObject, offset: bigint, length: bigint): void {
    if (this.awaited && this.isOutput(object, offset)) this.awaited.refreshed(offset);
    if (!isVisible(this.run.frame)) return;
    const scalars = this.scalars(object, offset, length);
    // To set a bit-field is to read the word around it first, and that is no input.
    const bitFields = scalars.filter(({ type, bits }) => type && bits < type.bits).map(({ name }) => name);
    const isSpurious = (event?: TraceEvent): boolean => event?.kind === 'input' && bitFields.includes(event.name);
    while (!this.trace && isSpurious(this.events.at(-1))) this.events.pop();
    for (const scalar of scalars) {
      this.note('assignment', scalar.name, this.describer.scalar(object, scalar));
    }
  }

  cycleEnds(): void {
    const now = this.run.hardware?.now().value;
    if (!now) return;
    this.recorder?.record(now);
    this.awaited?.cycleEnds(now);
  }

  fails(property: number, detail?: string, operands: CheckOperand[] = []): void {
    if (property !== this.property || this.trace) return;
    const { run } = this;
    const { hardware, program } = run;
    const goal = hardware?.system.goals[property - program.properties.length];
    if (!goal) this.cycleEnds();
    const evaluate = goal && hardware ? hardware.now().value : (term: Term) => run.value(term);
    const shown = operands.flatMap(({ text, value: term, type, when }): Failure['operands'] => {
      const value = when && !evaluate(when) ? undefined : evaluate(term);
      if (typeof value !== 'bigint') return [];
      const width = type?.kind === 'pointer' ? program.layout.pointerBits : term.width;
      return [{ text, value: this.describer.value(value, term.width, type), width }];
    });
    const frames = run.stack.filter(isVisible).reverse();
    const stack = frames.map(({ procedure, location }) => ({ function: procedure.name, location }));
    this.trace = {
      waveform: this.recorder?.finish(goal ? goalTerms(goal) : sampledTerms(program)),
      events: this.events,
      failure: { cycle: hardware?.cycle, detail, operands: [...shown, ...(this.awaited?.operands() ?? [])], stack },
    };
  }

  private isMirror({ number }: MemoryObject): boolean {
    return this.run.program.hardware?.watches.some(({ object }) => object === number) ?? false;
  }

  /** Whether it is a field of the design's struct that is no input. */
  private isOutput(object: MemoryObject, offset: bigint): boolean {
    const watches = this.run.program.hardware?.watches ?? [];
    return this.isMirror(object) && watches.every((watch) => watch.offset !== Number(offset));
  }

  private scalars(object: MemoryObject, offset: bigint, length: bigint): Scalar[] {
    if (!object.source && object.region !== 'heap') return [];
    return scalarsOf(
      object,
      this.describer.typeOf(object),
      8 * Number(offset),
      8 * Number(offset + length),
      SCALARS_SHOWN,
    );
  }

  private note(kind: TraceEvent['kind'], name: string, value: string): void {
    if (this.trace) return;
    const { stack, hardware } = this.run;
    const frame = stack.findLast(isVisible);
    this.events.push({
      kind,
      name,
      value,
      function: frame?.procedure.name,
      location: frame?.location,
      cycle: hardware?.cycle,
    });
    if (this.events.length % MOST_EVENTS !== 0) return;
    const [from, to] = [MOST_EVENTS / 4, this.events.length - MOST_EVENTS / 4];
    this.events = this.events.filter((event, k) => event.kind === 'input' || k < from || k >= to);
  }
}
