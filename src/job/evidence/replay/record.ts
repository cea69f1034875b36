// Follows a run of a program on the concrete interpreter, and notes what a native build must be given to take the same
// run: what each function without a body returned, what each variable held before it was set, and what the design showed.
import { formatLocation } from '../../../base/location.ts';
import { type Activation, Interpreter } from '../../../model/program/interpret.ts';
import { byteAt, isFree, type MemoryObject } from '../../../model/program/memory.ts';
import type { ProgramWitness } from '../../../model/program/witness.ts';
import {
  type Instruction,
  OBJECT_BITS,
  type Procedure,
  type Program,
  type SourceVariable,
} from '../../../model/program.ts';
import type { SourceType } from '../../../model/source-type.ts';
import { sameValue } from '../../../term/value.ts';
import type { Moment } from './bench.ts';

/** Of a larger object, the rest is zero. */
const MOST_BYTES = 1 << 16;

export interface Supply {
  type?: SourceType;
  values: bigint[];
  /** False for a function of the library that has made no free choice, and so is left to the native one. */
  isFree: boolean;
}

export interface Local {
  source: SourceVariable;
  /** Its bytes in hexadecimal, each time that it came into scope. */
  lives: string[];
  isRead: boolean;
}

/** A variable that the caller of the entry function sets up. */
export interface Argument {
  type?: SourceType;
  bytes: string;
  /** The pointers in it, each to another argument by its position. */
  links: { offset: number; target: number }[];
}

export interface Entry {
  procedure: Procedure;
  variables: Argument[];
  /** Positions in `variables`. An object is passed by its address. */
  args: number[];
}

export class Recording {
  /** By the function's symbol. */
  readonly supplies = new Map<string, Supply>();
  readonly locals = new Map<string, Local>();
  /** The first content of each global that no file defines. */
  readonly externs: { symbol: string; size: number; bytes: string }[] = [];
  /** The harness's struct before and after each call of `set_inputs` or `next_timeframe`. */
  readonly exchanges: string[] = [];
  readonly moments: Moment[] = [];
  readonly remarks = new Set<string>();
  entry?: Entry;
  private readonly run: Interpreter;
  private readonly keys: Map<Procedure, string>;
  private readonly scalars: SourceVariable[] = [];
  private readonly mirror?: MemoryObject;
  /** The call of a function of bitproof's own that the user's code is in. */
  private call?: { frame: Activation; depth: number; chose: boolean };

  constructor(program: Program, property: number, witness: ProgramWitness) {
    this.run = new Interpreter(program, witness);
    this.keys = new Map(Array.from(program.procedures, ([key, procedure]) => [procedure, key]));
    const { run } = this;
    this.mirror = run.memory.objects.get(
      1 + program.objects.findIndex(({ symbol }) => symbol === program.hardware?.system.name),
    );
    let failed = false;
    run.observer = {
      fails: (each) => {
        const other = failed || each === property ? undefined : program.properties[each];
        if (other && other.kind !== 'cover' && other.kind !== 'trigger')
          this.remarks.add(`${other.name} fails earlier in this run, and a native run stops there`);
        failed ||= each === property;
      },
      reads: (object, offset, length) => this.reads(object, offset, length),
      cycleEnds: () => this.observe(),
    };
    while (!failed && !run.outcome) this.step();
    this.observe();
  }

  private step(): void {
    const { run } = this;
    const { frame } = run;
    const instruction: Instruction | undefined = frame.procedure.blocks[frame.block].instructions[frame.index];
    const isUsers = !frame.procedure.hidden && !frame.procedure.name.startsWith('bitproof.');
    if (instruction?.op === 'call' && frame.procedure.name === 'bitproof.start') this.starts(instruction);
    run.step();
    if (this.call && run.stack.length < this.call.depth) this.returns(this.call);
    else if (instruction?.op === 'havoc') this.havoc(instruction, isUsers);
    else if (instruction?.op === 'enter' && isUsers)
      this.enters(run.memory.find(run.number(instruction.address)).object);
    else if (instruction?.op === 'settle') this.observe();
    else if (instruction?.op === 'tick' && this.isAtRest()) this.observe();
    else if (instruction?.op === 'call' && isUsers && run.frame.procedure.hidden && !this.call) {
      this.call = { frame: run.frame, depth: run.stack.length, chose: false };
      if (this.isExchange(run.frame)) this.exchanges.push(this.bytesOf(this.mirror));
    }
  }

  private isExchange({ procedure }: Activation): boolean {
    return this.run.hardware !== undefined && /^(set_inputs|next_timeframe)$/.test(procedure.name);
  }

  /** A simulator would act on an asynchronous reset at once, where the harness may yet drive that input away. */
  private isAtRest(): boolean {
    const { system } = this.run.hardware ?? {};
    const { value } = this.run.hardware?.now() ?? {};
    return (
      !!system &&
      !!value &&
      system.states.every(({ variable, settled }) => !settled || sameValue(value(variable), value(settled)))
    );
  }

  private observe(): void {
    const { hardware } = this.run;
    if (hardware && hardware.now().value !== this.moments.at(-1)?.value)
      this.moments.push({ cycle: hardware.cycle, value: hardware.now().value });
  }

  private returns({ frame, chose }: { frame: Activation; chose: boolean }): void {
    this.call = undefined;
    const { procedure, targets } = frame;
    const isNumber = ({ width }: { width: number }): boolean => width <= this.run.program.layout.pointerBits;
    if (this.isExchange(frame)) this.exchanges.push(this.bytesOf(this.mirror));
    else if (
      targets.length <= 1 &&
      targets.every(isNumber) &&
      (isStub(procedure) || procedure.parameters.every(isNumber))
    ) {
      this.supply(this.keys.get(procedure) as string, undefined, targets[0] ? this.run.number(targets[0]) : 0n, chose);
    } else if (chose) this.remarks.add(`what ${procedure.name}() gives cannot be supplied natively`);
  }

  private supply(symbol: string, type: SourceType | undefined, value: bigint, isFree: boolean): void {
    const supply = this.supplies.get(symbol) ?? { type, values: [], isFree };
    supply.values.push(value);
    this.supplies.set(symbol, { ...supply, isFree: supply.isFree || isFree });
  }

  private havoc({ target, source, location }: Instruction & { op: 'havoc' }, isUsers: boolean): void {
    const value = this.run.number(target);
    if (this.call && !isUsers) this.call.chose = true;
    else if (source?.supplier) this.supply(source.supplier, source.type, value, true);
    else if (source && isUsers)
      this.live(source, hexOf(value, Math.ceil((source.type?.bits ?? target.width) / 8)), true);
    else if (source) this.scalars.push(source);
    else if (isUsers && value !== 0n)
      this.remarks.add(
        `an undefined value${location ? ` at ${formatLocation(location)}` : ''} cannot be supplied natively`,
      );
  }

  private enters(object: MemoryObject | undefined): void {
    if (object?.source) this.live(object.source, this.bytesOf(object), false);
  }

  private live(source: SourceVariable, bytes: string, isRead: boolean): void {
    const local = this.locals.get(siteOf(source)) ?? { source, lives: [], isRead };
    local.lives.push(bytes);
    this.locals.set(siteOf(source), local);
  }

  /** The native heap is filled with zeros, so only another value there is worth a remark. */
  private reads(object: MemoryObject, offset: bigint, length: bigint): void {
    const free = this.run.memory.bytes(object, offset, Math.min(Number(length), MOST_BYTES)).filter(isFree);
    const local = object.region === 'stack' && object.source && this.locals.get(siteOf(object.source));
    const isSetUp =
      object.region === 'static' ||
      this.run.stack.some(({ procedure, locals }) => procedure.name === 'bitproof.start' && locals.includes(object));
    if (local && free.length > 0) local.isRead = true;
    else if (!isSetUp && free.some((byte) => byte.free !== 0))
      this.remarks.add(`what ${object.label} holds before it is set cannot be supplied natively`);
  }

  private starts({ callee, args }: Instruction & { op: 'call' }): void {
    if (typeof callee !== 'string' || !callee.endsWith('.source')) return;
    const { memory, program } = this.run;
    for (const [position, { symbol, size, rest }] of program.objects.entries()) {
      const object = memory.objects.get(position + 1);
      if (rest === 'free' || object === this.mirror) this.externs.push({ symbol, size, bytes: this.bytesOf(object) });
    }
    const objects = this.run.frame.locals;
    const variables = objects.map((object): Argument => {
      const links = [...object.written].flatMap(([offset, byte]) => {
        const target =
          typeof byte === 'object' && 'pointer' in byte && byte.index === 0
            ? memory.find(byte.pointer).object
            : undefined;
        return target ? [{ offset: Number(offset), target: objects.indexOf(target) }] : [];
      });
      return { type: object.source?.type ?? bytesType(Number(object.size)), bytes: this.bytesOf(object), links };
    });
    const positions = args.map((arg) => {
      const value = this.run.number(arg);
      const isPointer = arg.op === 'var' && arg.width === program.layout.pointerBits + OBJECT_BITS;
      const position = isPointer ? objects.indexOf(memory.find(value).object as MemoryObject) : -1;
      if (position >= 0) return position;
      const { type } = this.scalars.shift() ?? {};
      return variables.push({ type, bytes: hexOf(value, Math.ceil((type?.bits ?? arg.width) / 8)), links: [] }) - 1;
    });
    this.entry = {
      procedure: program.procedures.get(callee.slice(0, -'.source'.length)) as Procedure,
      variables,
      args: positions,
    };
  }

  /** A stored pointer comes out as null. */
  private bytesOf(object: MemoryObject | undefined): string {
    if (!object) return '';
    const bytes = Array.from({ length: Math.min(Number(object.size), MOST_BYTES) }, (_, offset) =>
      byteAt(object, BigInt(offset)),
    );
    return Buffer.from(bytes.map((byte) => (typeof byte === 'number' ? byte : isFree(byte) ? byte.free : 0)))
      .toString('hex')
      .replace(/(00)+$/, '');
  }
}

const siteOf = ({ name, location }: SourceVariable): string => `${name} ${location && formatLocation(location)}`;

const bytesType = (length: number): SourceType => ({
  kind: 'array',
  name: 'char[]',
  bits: 8 * length,
  length,
  element: { kind: 'integer', name: 'char', bits: 8, signed: true },
});

/** Whether it stands in for a function that has no body. */
export function isStub({ hidden, blocks }: Procedure): boolean {
  return (
    hidden === true && blocks.length === 1 && blocks[0].instructions.every(({ op }) => op === 'havoc' || op === 'check')
  );
}

/** The lowest byte first. */
export function hexOf(value: bigint, bytes: number): string {
  return Buffer.from(
    BigInt.asUintN(8 * bytes, value)
      .toString(16)
      .padStart(2 * bytes, '0'),
    'hex',
  )
    .reverse()
    .toString('hex');
}
