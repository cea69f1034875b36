// Turns a driver's volatile and port accesses into calls of the C functions that serve their addresses, so that the
// driver runs unchanged. The engines then see one sequential program, as in Mukherjee, Purandare, Polig and Kroening,
// "Formal Techniques for Effective Co-verification of Hardware/Software Co-designs".
import { inputError, usageError } from '../../../base/diagnostic.ts';
import { fixedObject, replaceInstructions } from '../../../model/program/instructions.ts';
import { objectOf, offsetOf } from '../../../model/program/pointer.ts';
import type { Instruction, Procedure, Program } from '../../../model/program.ts';
import type { Property } from '../../../model/property.ts';
import * as t from '../../../term/build.ts';
import type { Term } from '../../../term/term.ts';
import { Builder } from '../../llvm/builder.ts';
import { toInteger, toPointer } from '../../llvm/pointer.ts';
import { PORT_BITS, PORT_SIZES, portHook } from '../../llvm/processor.ts';
import { CYCLE } from '../bind.ts';
import { type Access, isVolatile } from './fixed.ts';
import { PAUSE, start } from './timing.ts';
import { hex, type Range, type Wiring } from './wiring.ts';

/** Set while a bus function runs, whose own volatile accesses take no time. */
const SERVING = t.variable('bitproof.serving', 1);

export interface Connected {
  program: Program;
  /** For each procedure that stands for a read: what it reads, in the user's words. */
  reads: Map<string, (args: Term[]) => string>;
}

/** `mirror` is the object of the design's struct, which may be declared volatile and is no device. */
export function connectBus(
  program: Program,
  wiring: Wiring,
  keyOf: (name: string) => string,
  mirror?: number,
): Connected {
  return new Bus(program, wiring, keyOf).connect(mirror);
}

interface Transfer {
  address: Term;
  bits: number;
  /** Of a write. */
  value?: Term;
  name: string;
}

class Bus {
  private readonly program: Program;
  private readonly wiring: Wiring;
  private readonly keyOf: (name: string) => string;
  private readonly properties: Property[];
  private readonly added = new Map<string, Procedure>();
  private readonly reads: Connected['reads'] = new Map();

  constructor(program: Program, wiring: Wiring, keyOf: (name: string) => string) {
    this.program = program;
    this.wiring = wiring;
    this.keyOf = keyOf;
    this.properties = [...program.properties];
    for (const range of wiring.memory) this.checkRange(range, program.layout.pointerBits);
    for (const range of wiring.ports) this.checkRange(range, PORT_BITS);
  }

  connect(mirror: number | undefined): Connected {
    const { procedures, registers, ...rest } = replaceInstructions(this.program, (step) =>
      isVolatile(step) && !(mirror && fixedObject(step.address) === mirror) ? this.access(step) : step,
    );
    for (const bits of PORT_SIZES) for (const direction of ['in', 'out'] as const) this.port(direction, bits);
    const program = {
      ...rest,
      procedures: new Map([...procedures, ...this.added]),
      registers: [...registers, { variable: SERVING, init: t.FALSE }],
      properties: this.properties,
    };
    return { program, reads: this.reads };
  }

  /** Each access gets a procedure of its own, because it keeps its own checks for the case that it is to memory. */
  private access(step: Access): Instruction {
    const key = `bitproof.access${this.added.size}`;
    const builder = new Builder(key);
    const data = step.op === 'load' ? step.target : step.value;
    const [parameter, value] = [builder.temporary(step.address.width), builder.temporary(data.width)];
    const address = step.address.op === 'const' ? step.address : parameter;
    const results = step.op === 'load' ? [value] : [];
    const bits = step.pointer ? this.program.layout.pointerBits : data.width;
    const fixed = fixedObject(step.address) ? t.FALSE : t.isZero(objectOf(address));
    for (const range of this.wiring.memory) {
      builder.when(t.and(fixed, covers(range, offsetOf(address), bits)), () => {
        const transfer = { address: offsetOf(address), bits, name: step.op === 'load' ? 'read' : 'write' };
        if (step.op === 'load') {
          const read = this.transfer(builder, range, transfer);
          builder.assign(value, step.pointer ? toPointer(builder, read) : read);
        } else this.transfer(builder, range, { ...transfer, value: step.pointer ? toInteger(builder, value) : value });
        leave(builder, results);
      });
    }
    builder.emit(step.op === 'load' ? { ...step, address, target: value } : { ...step, address, value });
    if (this.program.hardware) {
      builder.when(t.not(SERVING), () => {
        start(builder);
        builder.call(CYCLE);
        builder.call(PAUSE);
      });
    }
    this.added.set(key, builder.hiddenProcedure(step.op === 'load' ? [parameter] : [parameter, value], results));
    const call = { op: 'call', callee: key, location: step.location } as const;
    if (step.op === 'store') return { ...call, args: [step.address, data], targets: [] };
    this.reads.set(key, () => subjectOf(step));
    return { ...call, args: [step.address], targets: [data] };
  }

  /** A port that no range covers goes to the hook as it was, which refuses it. */
  private port(direction: 'in' | 'out', bits: number): void {
    const key = portHook(direction, bits);
    const refusal = this.program.procedures.get(key)?.blocks[0].instructions;
    if (!refusal) return;
    const builder = new Builder(key);
    const [address, data] = [builder.temporary(PORT_BITS), builder.temporary(bits)];
    const [value, results] = direction === 'out' ? [data, []] : [undefined, [data]];
    for (const range of this.wiring.ports) {
      builder.when(covers(range, address, bits), () => {
        builder.assign(data, this.transfer(builder, range, { address, bits, value, name: direction }));
        leave(builder, results);
      });
    }
    for (const step of refusal) builder.emit(step);
    this.added.set(key, builder.hiddenProcedure(value ? [address, value] : [address], results));
    this.reads.set(key, ([port]) => (port.op === 'const' ? `port ${hex(port.value)}` : 'an I/O port'));
  }

  /** Gives the value that went over the bus. */
  private transfer(builder: Builder, range: Range, { address, bits, value, name }: Transfer): Term {
    const server = value ? range.write : range.read;
    const { parameters, result = 0 } = this.shapeOf(server);
    const dataBits = value ? parameters[1] : result;
    if (bits > dataBits) {
      const description = `this access has ${bits} bits, but ${server} carries only ${dataBits}`;
      const hint = 'Give that function a wider type, and let it split the access as the processor would.';
      const property = this.properties.push({ name: `${server}.width`, kind: 'unsupported', description, hint }) - 1;
      builder.emit({ op: 'check', property, condition: t.FALSE });
    }
    const given = [address, ...(value ? [value] : []), t.constant(32, bits / 8)];
    const answer = value ? undefined : builder.temporary(result);
    if (this.program.hardware) start(builder);
    const outer = builder.hold(SERVING);
    builder.assign(SERVING, t.TRUE);
    const args = parameters.map((width, k) => t.resize(given[k], width));
    builder.call(this.keyOf(server), args, answer && [answer]);
    builder.assign(SERVING, outer);
    const carried = builder.yields(bits, (target) => ({
      op: 'assign',
      target,
      value: t.resize(value ?? (answer as Term), bits),
      event: { kind: 'transaction', name, address, writes: value !== undefined },
    }));
    if (this.program.hardware) builder.when(t.not(SERVING), () => builder.call(PAUSE));
    return carried;
  }

  /** The widths of a function's parameters and result. */
  private shapeOf(name: string): { parameters: number[]; result?: number; procedure: Procedure } {
    const procedure = this.program.procedures.get(this.keyOf(name)) as Procedure;
    const [result] = procedure.blocks.flatMap(({ exit }) => (exit.op === 'return' ? exit.values : []));
    return { parameters: procedure.parameters.map(({ width }) => width), result: result?.width, procedure };
  }

  private checkRange({ last, read, write }: Range, addressBits: number): void {
    if (last >> BigInt(addressBits) > 0n)
      throw usageError(`${hex(last)} does not fit in ${addressBits} bits`, 'Check the range, and --target.');
    const [reader, writer] = [this.shapeOf(read), this.shapeOf(write)];
    if (reader.result === undefined || ![1, 2].includes(reader.parameters.length)) {
      const hint = `Define it as 'uint32_t ${read}(uintptr_t address, unsigned size)'. The size may be left out.`;
      throw inputError(`'${read}' cannot serve a read`, reader.procedure.location, hint);
    }
    if (![2, 3].includes(writer.parameters.length)) {
      const hint = `Define it as 'void ${write}(uintptr_t address, uint32_t value, unsigned size)'. The size may be left out.`;
      throw inputError(`'${write}' cannot serve a write`, writer.procedure.location, hint);
    }
  }
}

/** Whether all the bytes of an access lie in the range. */
function covers({ first, last }: Range, address: Term, bits: number): Term {
  const room = last - first + 1n - BigInt(bits / 8);
  if (room < 0n) return t.FALSE;
  return t.ule(t.sub(address, t.constant(address.width, first)), t.constant(address.width, room));
}

/** Returns from the procedure. What is emitted next is unreachable. */
function leave(builder: Builder, values: Term[]): void {
  builder.end({ op: 'return', values });
  builder.current = builder.newBlock();
}

function subjectOf({ address, volatile }: Access): string {
  if (address.op !== 'const' || fixedObject(address)) return volatile || 'a volatile object';
  return `${volatile || 'the register'} at ${hex(address.value)}`;
}
