// The reasons for the failure of a program: a dynamic slice, after Agrawal and Horgan, "Dynamic Program Slicing". Each
// value that the run computes notes the values that forced it. Whatever steers the run, such as a branch, an address or
// an assumption, is kept, and so is the failing condition. A free value that none of those leads back to cannot change
// the path or the failure. What the program read from the design is then followed back through the design.
import { type Activation, Interpreter } from '../../model/program/interpret.ts';
import type { ProgramWitness } from '../../model/program/witness.ts';
import type { Exit, Instruction, Program } from '../../model/program.ts';
import { losesPaths } from '../../model/property.ts';
import { goalTerms } from '../../model/system/slice.ts';
import type { TraceEvent } from '../../model/trace.ts';
import { evaluator } from '../../term/evaluate.ts';
import { Term } from '../../term/term.ts';
import { type Instant, justify, type Reasons, reasonsAlong } from './reasons.ts';

/** Each instant keeps all the values of the design. */
const MOST_INSTANTS = 2000;
const LONGEST_COPY = 4096n;

/** How a value came about. */
interface Origin {
  from: Origin[];
  sample?: { term: Term; instant: Instant };
  isNeeded?: boolean;
}

export interface Slice {
  reasons?: Reasons;
  /** The events of the same run, with the inputs that do not matter marked. */
  mark(events: TraceEvent[]): TraceEvent[];
}

/** Gives nothing if the run is too long to follow. */
export function sliceOf(program: Program, property: number, witness: ProgramWitness, steps: number): Slice | undefined {
  const slicer = new Slicer(new Interpreter(program, witness), property);
  for (let step = 0; !slicer.failure && step < steps && slicer.canGoOn(); step++) slicer.step();
  return slicer.failure && slicer.finish(slicer.failure);
}

class Slicer {
  /** Once the property has failed, what its last instruction read. */
  failure?: Origin[];
  private readonly run: Interpreter;
  private readonly property: number;
  private readonly registers = new WeakMap<Activation | Interpreter, Map<Term, Origin>>();
  private readonly bytes = new Map<bigint, Origin | undefined>();
  private readonly steering = new Set<Origin>();
  /** The free values that a trace lists, by name. */
  private readonly inputs = new Map<string, Origin[]>();
  private readonly instants: Instant[] = [];
  /** An input that the harness drives is not free, whether or not the design needs it. */
  private readonly driven = new Set<Term>();
  private hasSettled = false;
  private isLost = false;

  constructor(run: Interpreter, property: number) {
    this.run = run;
    this.property = property;
  }

  canGoOn(): boolean {
    return !this.run.outcome && !this.isLost && this.instants.length < MOST_INSTANTS;
  }

  step(): void {
    const { run } = this;
    const { frame } = run;
    const { instructions, exit } = frame.procedure.blocks[frame.block];
    const step = instructions.at(frame.index) ?? exit;
    const read = step.op === 'check' && step.property === this.property ? this.originsOf([step.condition]) : [];
    const passed = (step.op === 'call' ? step.args : step.op === 'return' ? step.values : []).map((term) =>
      this.originOf(term),
    );
    const depth = run.stack.length;
    this.follow(step);
    run.observer = {
      fails: (property) => {
        if (property === this.property) this.failure ??= read;
      },
      cycleEnds: () => {
        const instant = this.now();
        instant.leavesBy = 'next';
        instant.conditions.push(...(run.hardware?.system.constraints ?? []).map(({ holds }) => holds));
      },
    };
    run.step();
    const receivers =
      run.stack.length > depth ? run.frame.procedure.parameters : run.stack.length < depth ? frame.targets : [];
    for (const [position, register] of receivers.entries()) this.assign(register, passed[position]);
  }

  finish(failure: Origin[]): Slice {
    const { hardware, program } = this.run;
    const goal = hardware?.system.goals[this.property - program.properties.length];
    if (goal) this.instants.at(-1)?.causes.push(...goalTerms(goal));
    else if (hardware) this.now();
    need(failure, 'causes');
    need([...this.steering], 'conditions');
    return { reasons: hardware && reasonsAlong(hardware.system, this.instants), mark: (events) => this.mark(events) };
  }

  /** A name may also be that of memory which was read before it was set. Then the two lists differ, and none is marked. */
  private mark(events: TraceEvent[]): TraceEvent[] {
    const listed = new Map<string, TraceEvent[]>();
    for (const event of events.filter(({ kind }) => kind === 'input')) {
      if (!listed.get(event.name)?.push(event)) listed.set(event.name, [event]);
    }
    const needless = new Set(
      [...listed].flatMap(([name, own]) => {
        const origins = this.inputs.get(name);
        return origins?.length === own.length ? own.filter((_, k) => !origins[k].isNeeded) : [];
      }),
    );
    return events.map((event) => (needless.has(event) ? { ...event, dontCare: true } : event));
  }

  private follow(step: Instruction | Exit): void {
    const { run } = this;
    switch (step.op) {
      case 'assign':
        this.assign(step.target, this.originOf(step.value));
        break;
      case 'havoc': {
        const origin = { from: [] };
        const name = step.source?.name;
        if (name !== undefined && !this.inputs.get(name)?.push(origin)) this.inputs.set(name, [origin]);
        this.assign(step.target, origin);
        break;
      }
      case 'check':
        if (losesPaths(run.program.properties[step.property])) this.steer([step.condition]);
        break;
      case 'branch':
        this.steer(step.cases.map(({ condition }) => condition));
        break;
      case 'sample':
        this.assign(step.target, { from: [], sample: { term: step.value, instant: this.now() } });
        break;
      case 'drive':
        if (run.value(step.when)) this.driven.add(step.input);
        this.steer(run.value(step.when) ? [step.when, step.value] : [step.when]);
        break;
      case 'settle':
        if (!run.hardware?.system.states.some(({ settled }) => settled)) break;
        this.now().leavesBy = 'settled';
        this.hasSettled = true;
        break;
      case 'load':
      case 'store':
      case 'copy':
      case 'fill':
        this.access(step);
        break;
      default:
        this.steer(
          Object.entries(step).flatMap(([name, field]) => (name !== 'target' && field instanceof Term ? field : [])),
        );
    }
  }

  /** Pointers are keys as they are, since the next byte of an object has the next pointer. */
  private access(step: Instruction & { op: 'load' | 'store' | 'copy' | 'fill' }): void {
    const { run, bytes } = this;
    const isScalar = step.op === 'load' || step.op === 'store';
    const bitsOf = ({ width }: Term): number => (isScalar && step.pointer ? run.program.layout.pointerBits : width);
    const length = isScalar
      ? BigInt(bitsOf(step.op === 'load' ? step.target : step.value) / 8)
      : run.number(step.length);
    this.steer([step.address, ...(isScalar ? [] : [step.length]), ...(step.op === 'copy' ? [step.from] : [])]);
    this.isLost ||= length > LONGEST_COPY;
    const cells = (address: Term): bigint[] => {
      const first = run.number(address);
      return Array.from({ length: this.isLost ? 0 : Number(length) }, (_, k) => first + BigInt(k));
    };
    if (step.op === 'load') {
      this.assign(step.target, { from: [...new Set(cells(step.address).flatMap((cell) => bytes.get(cell) ?? []))] });
      return;
    }
    const { object, offset } = run.memory.find(run.number(step.address));
    // A bad write is lost.
    if (!object || object.dead || object.readOnly || offset + length > object.size) return;
    const copied = step.op === 'copy' ? cells(step.from).map((cell) => bytes.get(cell)) : [];
    const written = step.op === 'copy' ? undefined : this.originOf(step.op === 'fill' ? step.byte : step.value);
    for (const [k, cell] of cells(step.address).entries()) bytes.set(cell, written ?? copied[k]);
  }

  private now(): Instant {
    const hardware = this.run.hardware as NonNullable<Interpreter['hardware']>;
    const { value } = hardware.now();
    if (this.instants.at(-1)?.evaluator() !== value) {
      const { cycle } = hardware;
      const isInitial = cycle === 0 && !this.hasSettled;
      this.instants.push({ cycle, evaluator: () => value, isInitial, causes: [], conditions: [...this.driven] });
    }
    return this.instants[this.instants.length - 1];
  }

  private scopeOf(register: Term): Map<Term, Origin> {
    const owner = this.run.shared.has(register) ? this.run : this.run.frame;
    const scope = this.registers.get(owner) ?? new Map();
    this.registers.set(owner, scope);
    return scope;
  }

  private assign(register: Term, origin: Origin): void {
    this.scopeOf(register).set(register, origin);
  }

  private originsOf(terms: Term[]): Origin[] {
    const value = evaluator((register) => this.run.value(register));
    return justify(terms, value).flatMap((register) => this.scopeOf(register).get(register) ?? []);
  }

  private originOf(term: Term): Origin {
    return { from: this.originsOf([term]) };
  }

  private steer(terms: Term[]): void {
    for (const origin of this.originsOf(terms)) this.steering.add(origin);
  }
}

/** Marks these and all that they come from, and asks the design for what was read from it. */
function need(pending: Origin[], as: 'causes' | 'conditions'): void {
  for (let origin = pending.pop(); origin; origin = pending.pop()) {
    if (origin.isNeeded) continue;
    origin.isNeeded = true;
    origin.sample?.instant[as].push(origin.sample.term);
    for (const each of origin.from) pending.push(each);
  }
}
