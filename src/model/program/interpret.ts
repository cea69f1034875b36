// The concrete interpreter of a program. No rewrite rule, solver or part of the symbolic executor takes part in it.
import type { Location } from '../../base/location.ts';
import { evaluator } from '../../term/evaluate.ts';
import { sameSort, type Term } from '../../term/term.ts';
import { type ArrayValue, type Value, zeroValue } from '../../term/value.ts';
import type { CheckOperand, Event, Exit, Instruction, Procedure, Program, SourceVariable } from '../program.ts';
import { executeAccess } from './access.ts';
import { ConcreteHardware } from './hardware.ts';
import { ConcreteMemory, freeBytes, type MemoryObject, zeroBytes } from './memory.ts';
import type { ProgramWitness } from './witness.ts';

export interface Activation {
  procedure: Procedure;
  registers: Map<Term, Value>;
  block: number;
  /** Of the next instruction. */
  index: number;
  /** Of the instruction that runs, or of the last one that had any. */
  location?: Location;
  locals: MemoryObject[];
  /** The caller's registers that take the results. */
  targets: Term[];
}

export interface Observer {
  /** A property fails, or a cover is reached. */
  fails?(property: number, detail?: string, operands?: CheckOperand[]): void;
  assigned?(source: SourceVariable, register: Term, free: boolean): void;
  happened?(event: Event, register: Term): void;
  sampled?(term: Term): void;
  loads?(object: MemoryObject, offset: bigint): void;
  /** Some of the bytes may never have been set. */
  reads?(object: MemoryObject, offset: bigint, length: bigint): void;
  wrote?(object: MemoryObject, offset: bigint, length: bigint): void;
  /** Before the goals of the hardware are checked. */
  cycleEnds?(): void;
}

/** `excluded` is by an assumption, and `stopped` by a check that the run cannot get past. */
export type Outcome = 'returned' | 'halted' | 'excluded' | 'stopped';

export class Interpreter {
  readonly program: Program;
  readonly memory: ConcreteMemory;
  readonly hardware?: ConcreteHardware;
  readonly shared = new Map<Term, Value>();
  readonly stack: Activation[] = [];
  observer: Observer = {};
  /** Set once the run is over. */
  outcome?: Outcome;
  heapObjects = 0;
  private readonly choices: readonly Value[];
  private chosen = 0;

  constructor(program: Program, witness?: ProgramWitness) {
    this.program = program;
    this.choices = witness?.choices ?? [];
    this.memory = new ConcreteMemory(program.layout, witness);
    this.hardware = program.hardware && new ConcreteHardware(program.hardware.system, witness?.hardware);
    for (const { variable, init } of program.registers) {
      this.shared.set(variable, init ? evaluator(zeroValue)(init) : (this.choose() ?? zeroValue(variable)));
    }
    this.createStatics();
    this.enter(program.procedures.get(program.entry) as Procedure, [], []);
  }

  get frame(): Activation {
    return this.stack[this.stack.length - 1];
  }

  value(term: Term): Value {
    if (term.op === 'const') return term.value;
    if (term.op === 'var') return this.frame.registers.get(term) ?? this.shared.get(term) ?? zeroValue(term);
    return evaluator((register) => this.value(register))(term);
  }

  number(term: Term): bigint {
    return this.value(term) as bigint;
  }

  set(register: Term, value: Value): void {
    (this.shared.has(register) ? this.shared : this.frame.registers).set(register, value);
  }

  choose(): Value | undefined {
    return this.choices[this.chosen++];
  }

  fail(property: number | undefined, detail?: string, operands?: CheckOperand[]): void {
    if (property !== undefined) this.observer.fails?.(property, detail, operands);
  }

  /** Runs one instruction, or the exit of a block. */
  step(): void {
    const { frame } = this;
    const { instructions, exit } = frame.procedure.blocks[frame.block];
    const instruction = instructions[frame.index++];
    frame.location = (instruction ?? exit).location ?? frame.location;
    if (instruction) this.execute(instruction);
    else this.leave(exit);
  }

  private createStatics(): void {
    const { memory, program } = this;
    program.objects.forEach(({ symbol, size, align, readOnly, rest, content, source }, position) => {
      const object: MemoryObject = {
        number: position + 1,
        region: 'static',
        size: BigInt(size),
        align,
        readOnly,
        written: new Map(),
        rest: rest === 'free' ? freeBytes(this.choose() as ArrayValue | undefined) : zeroBytes,
        source,
        label: source?.name ?? program.procedures.get(symbol)?.name ?? symbol,
      };
      memory.objects.set(object.number, object);
      for (const { offset, value, pointer } of content) {
        memory.write(
          object,
          BigInt(offset),
          (pointer ? program.layout.pointerBits : value.width) / 8,
          value.value,
          pointer,
        );
      }
    });
  }

  private execute(step: Instruction): void {
    const hardware = this.hardware as ConcreteHardware;
    switch (step.op) {
      case 'assign':
      case 'havoc':
        this.set(
          step.target,
          step.op === 'assign' ? this.value(step.value) : (this.choose() ?? zeroValue(step.target)),
        );
        if (step.source) this.observer.assigned?.(step.source, step.target, step.op === 'havoc');
        if (step.op === 'assign' && step.event) this.observer.happened?.(step.event, step.target);
        break;
      case 'assume':
        if (!this.value(step.condition)) this.outcome = 'excluded';
        break;
      case 'check':
        if (this.value(step.condition)) break;
        this.fail(step.property, undefined, step.operands);
        if (['unsupported', 'limit'].includes(this.program.properties[step.property].kind)) this.outcome = 'stopped';
        break;
      case 'call':
        this.call(step);
        break;
      case 'drive':
        if (this.value(step.when)) hardware.drive(step.input, this.value(step.value), step.hold);
        break;
      case 'sample':
        this.set(step.target, hardware.now().value(step.value));
        this.observer.sampled?.(step.value);
        break;
      case 'settle':
        hardware.settle();
        break;
      case 'tick':
        if (this.closeCycle()) hardware.tick();
        break;
      default:
        executeAccess(this, step);
    }
  }

  private call({ callee, args, targets, invalid }: Instruction & { op: 'call' }): void {
    const { procedures, objects } = this.program;
    let procedure: Procedure | undefined;
    if (typeof callee === 'string') procedure = procedures.get(callee);
    else {
      const { object, offset } = this.memory.find(this.number(callee));
      procedure = object && offset === 0n ? procedures.get(objects[object.number - 1]?.symbol) : undefined;
      if (procedure && !hasShape(procedure, args, targets)) procedure = undefined;
    }
    if (procedure) {
      const values = args.map((arg) => this.value(arg));
      this.enter(procedure, values, targets);
      return;
    }
    this.fail(invalid, 'call through a pointer to no function of this type');
    this.outcome = 'stopped';
  }

  private enter(procedure: Procedure, args: Value[], targets: Term[]): void {
    const registers = new Map(procedure.parameters.map((parameter, k) => [parameter, args[k]]));
    this.stack.push({ procedure, registers, block: 0, index: 0, location: procedure.location, locals: [], targets });
  }

  private leave(exit: Exit): void {
    const { frame } = this;
    if (exit.op === 'jump' || exit.op === 'branch') {
      frame.index = 0;
      frame.block =
        exit.op === 'jump'
          ? exit.target
          : (exit.cases.find(({ condition }) => this.value(condition))?.target ?? exit.otherwise);
    } else if (exit.op === 'halt' || this.stack.length === 1) {
      if (this.closeCycle()) this.outcome = exit.op === 'halt' ? 'halted' : 'returned';
    } else {
      const values = exit.values.map((value) => this.value(value));
      for (const local of frame.locals) {
        local.dead = 'returned';
        local.written.clear();
      }
      this.stack.pop();
      for (const [k, target] of frame.targets.entries()) this.set(target, values[k]);
    }
  }

  /** Returns whether the constraints of the hardware allow the cycle. */
  private closeCycle(): boolean {
    if (!this.hardware) return true;
    const { constraints, goals } = this.hardware.system;
    const { value } = this.hardware.now();
    if (!constraints.every(({ holds }) => value(holds))) {
      this.outcome = 'excluded';
      return false;
    }
    this.observer.cycleEnds?.();
    goals.forEach((goal, position) => {
      if (goal.kind === 'safety' && value(goal.bad))
        this.fail(this.program.properties.length + position, undefined, goal.operands);
    });
    return true;
  }
}

function hasShape({ parameters, blocks }: Procedure, args: Term[], targets: Term[]): boolean {
  const isPrefix = (some: Term[], all: Term[]): boolean =>
    some.every((term, k) => k < all.length && sameSort(term, all[k]));
  return (
    isPrefix(parameters, args) && blocks.every(({ exit }) => exit.op !== 'return' || isPrefix(targets, exit.values))
  );
}

export interface ConcreteRun {
  /** Undefined if the steps ran out. */
  outcome?: Outcome;
  /** The properties that failed, in order. */
  failed: number[];
  /** The last values of the shared registers. */
  registers: Map<Term, Value>;
}

/** Without a witness every free value is zero. */
export function runProgram(program: Program, witness?: ProgramWitness, steps: number = Infinity): ConcreteRun {
  const run = new Interpreter(program, witness);
  const failed = new Set<number>();
  run.observer = { fails: (property) => failed.add(property) };
  for (let step = 0; !run.outcome && step < steps; step++) run.step();
  return { outcome: run.outcome, failed: [...failed], registers: run.shared };
}
