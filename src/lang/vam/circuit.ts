// A dataflow graph as a transition system. Each signal gets its term once those that it reads have theirs; a signal
// that nothing drives is an input.
import { inputError } from '../../base/diagnostic.ts';
import type { Location } from '../../base/location.ts';
import { suggest } from '../../base/suggest.ts';
import type { State, System } from '../../model/system.ts';
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';
import { constantOf, lowerExpression, namesIn } from './expression.ts';
import type { FunctionNode, Graph, Memory, Port, Register, Wire } from './graph.ts';
import { argumentsOf, headOf } from './scan.ts';

interface Driver {
  location: Location;
  /** What it reads within a cycle. */
  reads: (Wire | undefined)[];
  value(): Term;
}

export class Circuit {
  readonly system: System;
  /** The abstract operators that the model uses. */
  readonly abstractions = new Set<string>();
  /** The signal that each port writes to its memory, if it writes. */
  readonly written = new Map<Port, Wire>();
  private readonly drivers = new Map<Wire, Driver>();
  private readonly values = new Map<Wire, Term>();
  /** For each port that reads with a latency, the register that takes the word first. */
  private readonly lateReads = new Map<Term, () => Term>();
  private readonly tables = new Set<Term>();

  constructor({ name, wires, registers, memories, functions }: Graph) {
    this.system = { name, inputs: [], states: [], constraints: [], fairness: [], goals: [], signals: [] };
    for (const node of functions) this.connectFunction(node);
    for (const register of registers) {
      const driver = { location: register.location, reads: [register.rst], value: () => this.content(register) };
      for (const wire of register.q) this.drive(wire, driver);
    }
    const ports = memories.flatMap((memory) => memory.ports.map((port) => ({ memory, port })));
    for (const dir of ['wo', 'ro', 'rw']) {
      for (const { memory, port } of ports) if (port.dir === dir) this.connectPort(memory, port);
    }
    for (const wire of wires) this.settle(wire);
    for (const [variable, read] of this.lateReads) this.system.states.push({ variable, next: read(), role: 'helper' });
    for (const register of registers) this.system.states.push(stateOf(register, this.nextOfRegister(register)));
    for (const memory of memories) this.system.states.push(stateOf(memory, this.nextOfMemory(memory)));
  }

  valueOf(wire: Wire): Term {
    return this.values.get(wire) as Term;
  }

  /** A reset is asynchronous, so it shows in the cycle in which it is raised. */
  content(storage: Register | Memory): Term {
    return this.unlessReset(storage, variableOf(storage));
  }

  /** The value of so many cycles ago. Before there is one it is `init`, or free. */
  delayed(value: Term, cycles: number, init?: Term): Term {
    const { states } = this.system;
    let next = value;
    for (let cycle = 0; cycle < cycles; cycle++) {
      const variable = t.variable(`$delay${states.length}`, value.width, value.indexWidth);
      states.push({ variable, init, next, role: 'helper' });
      next = variable;
    }
    return next;
  }

  private input(name: string, width: number): Term {
    this.system.inputs.push(t.variable(name, width));
    return t.variable(name, width);
  }

  private isHigh(wire: Wire | undefined, otherwise: Term): Term {
    return wire ? t.nonZero(this.valueOf(wire)) : otherwise;
  }

  private unlessReset(storage: Register | Memory, value: Term): Term {
    return t.ite(this.isHigh(storage.rst, t.FALSE), filled(storage, t.zero(storage.width)), value);
  }

  private drive(wire: Wire, driver: Driver): void {
    const other = this.drivers.get(wire);
    if (other) throw inputError(`'${wire.name}' is also driven at line ${other.location.line}`, driver.location);
    this.drivers.set(wire, driver);
  }

  private connectFunction(node: FunctionNode): void {
    const inputs = new Map(node.inputs.map((wire) => [wire.name, wire]));
    for (const [wire, expression] of node.outputs) {
      const reads = namesIn(expression).map(({ text, location }) => {
        if (inputs.has(text)) return inputs.get(text);
        throw inputError(`'${text}' is no input of ${node.name}`, location, suggest(text, inputs.keys()));
      });
      const value = (): Term =>
        lowerExpression(expression, wire.width, {
          signal: ({ text }) => this.valueOf(inputs.get(text) as Wire),
          abstract: (operator, args, width) => this.uninterpreted(operator, args, width),
        });
      this.drive(wire, { location: expression.location, reads, value });
    }
  }

  /** A function is a table that never changes. */
  private uninterpreted(operator: string, args: Term[], width: number): Term {
    const index = t.concatAll(args);
    const table = t.variable(`$${operator}${args.map((arg) => arg.width).join('_')}to${width}`, width, index.width);
    if (!this.tables.has(table)) this.system.states.push({ variable: table, next: table, role: 'helper' });
    this.tables.add(table);
    this.abstractions.add(operator);
    return t.select(table, index);
  }

  /** An `rw` port writes the data signal that something else drives, and reads into the others. */
  private connectPort(memory: Memory, port: Port): void {
    const { dir, data, timing, location } = port;
    const [written, second] = data.filter((wire) => dir === 'wo' || (dir === 'rw' && this.drivers.has(wire)));
    if (second) throw inputError(`${port.name} would write both '${written.name}' and '${second.name}'`, location);
    if (written) this.written.set(port, written);
    const targets = data.filter((wire) => wire !== written);
    if (targets.length === 0) return;
    const name = `$read_${memory.name}_${this.drivers.size}`;
    let word: Term | undefined;
    const read = (): Term => {
      const cell = t.select(this.content(memory), this.valueOf(port.addr));
      return t.ite(this.isActive(memory, port), cell, this.input(name, memory.width));
    };
    // With a latency the word comes from a register, whose own input can only be built once all signals are.
    const value = (): Term => {
      word ??= timing === 0 ? read() : this.delayed(t.variable(`${name}_late`, memory.width), timing - 1);
      return word;
    };
    if (timing > 0) this.lateReads.set(t.variable(`${name}_late`, memory.width), read);
    const reads = timing === 0 ? [port.addr, port.en, memory.rst] : [];
    for (const wire of targets) this.drive(wire, { location, reads, value });
  }

  private isActive({ cells, addressWidth }: Memory, { en, addr }: Port): Term {
    return t.and(this.isHigh(en, t.TRUE), t.ule(this.valueOf(addr), t.constant(addressWidth, cells - 1n)));
  }

  private settle(root: Wire): void {
    const path = this.values.has(root) ? [] : [root];
    const onPath = new Set(path);
    for (let wire = path.at(-1); wire; wire = path.at(-1)) {
      const driver = this.drivers.get(wire);
      const missing = driver?.reads.find((read) => read && !this.values.has(read));
      if (!missing) {
        this.values.set(wire, driver?.value() ?? this.input(`sig_${wire.name}`, wire.width));
        onPath.delete(path.pop() as Wire);
      } else if (onPath.has(missing)) {
        const loop = [...path.slice(path.indexOf(missing)), missing].map(({ name }) => name).join(' <- ');
        throw inputError(`a combinational loop: ${loop}`, driver?.location, 'Put a register in it.');
      } else {
        path.push(missing);
        onPath.add(missing);
      }
    }
  }

  private nextOfRegister(register: Register): Term {
    const { d, we, stall, clr, width } = register;
    const loads = t.and(this.isHigh(we, t.TRUE), t.not(this.isHigh(stall, t.FALSE)));
    const loaded = t.ite(loads, this.valueOf(d), variableOf(register));
    return this.unlessReset(register, t.ite(this.isHigh(clr, t.FALSE), t.zero(width), loaded));
  }

  /** A write shows after its latency, and no sooner than in the next cycle. Of two to one cell, the later port wins. */
  private nextOfMemory(memory: Memory): Term {
    let next = variableOf(memory);
    for (const port of memory.ports) {
      const data = this.written.get(port);
      if (!data) continue;
      const [address, word] = [port.addr, data].map((wire) => this.delayed(this.valueOf(wire), port.timing - 1));
      next = t.ite(
        this.delayed(this.isActive(memory, port), port.timing - 1, t.FALSE),
        t.store(next, address, word),
        next,
      );
    }
    return this.unlessReset(memory, next);
  }
}

function variableOf(storage: Register | Memory): Term {
  const { name, width } = storage;
  return 'cells' in storage ? t.variable(`mem_${name}`, width, storage.addressWidth) : t.variable(`reg_${name}`, width);
}

const filled = (storage: Register | Memory, word: Term): Term =>
  'cells' in storage ? t.fill(storage.addressWidth, word) : word;

function stateOf(storage: Register | Memory, next: Term): State {
  const entry = storage.meta.find((form) => headOf(form) === 'init');
  const init = entry && filled(storage, constantOf(argumentsOf(entry, '(init "VALUE")', 1)[0], storage.width));
  return { variable: variableOf(storage), init, next };
}
