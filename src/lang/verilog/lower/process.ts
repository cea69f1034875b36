// One run of a process, executed symbolically. Each branch works on its own copy of the variables, and the copies are
// merged where the branches meet. A `break`, `return` or `disable` sets its copy aside until its target ends, so the
// code that runs on keeps its constants, loop counters among them.
import { inputError, type UserError } from '../../../base/diagnostic.ts';
import type { Location } from '../../../base/location.ts';
import * as t from '../../../term/build.ts';
import type { Term } from '../../../term/term.ts';
import type { Bindings } from '../assertion-site.ts';
import { bitsAt, type Locate, type Write } from '../netlist/netlist.ts';
import { isTautology } from '../netlist/tautology.ts';
import type { Node } from '../slang/tree.ts';
import type { Assigned, Design, Edge, Scope, Variable } from './design.ts';
import { mergeSlices, overlay, readSlices, type Slices, within } from './slices.ts';

/** Where execution stands. It is dead if `guard` is false. */
interface Path {
  guard: Term;
  blocking: Map<Variable, Slices>;
  nonBlocking: Map<Variable, Slices>;
}

export interface Arm {
  test: () => Term;
  run: () => void;
}

/** What a jump aims at: `break`, `continue`, `return`, or the address of a block. */
type Label = string | number;

export class Process {
  readonly design: Design;
  readonly kind: 'initial' | 'combinational' | 'clocked';
  scope: Scope;
  /** Where the running code begins. */
  locate: Locate;
  path: Path = { guard: t.TRUE, blocking: new Map(), nonBlocking: new Map() };
  readonly memoryWrites = new Map<Variable, { blocking: Write[]; nonBlocking: Write[] }>();
  /** The running subroutine. `path.guard` starts afresh in it, so that equal calls give equal terms. */
  call: { guard: Term; depth: number; result?: Variable } = { guard: t.TRUE, depth: 0 };
  /** The event that clocks it, and the edges of that event. */
  clock?: Node;
  edges: Edge[] = [];
  /** One-bit signals whose value is known while it runs, as the clock's is. */
  readonly pinned = new Map<Term, Term>();
  bindings?: Bindings;
  /** Receives the value of every expression that is evaluated. */
  observed?: Map<Node, Term>;
  /** Static variables read as they were before it started, as they do in a concurrent assertion. */
  sampling = false;
  /** It is a second look at code that has been run, so its assertions are not added again. */
  muted = false;
  /** It is in the action block of an assertion. */
  inAction = false;
  /** An `initial` block has waited, and can no longer give initial values. */
  waited = false;
  /** The addresses of the variables that are X until this `initial` block has assigned them. */
  unassigned?: Set<number>;
  /** The static variables whose settled values it has read. */
  readonly reads = new Set<Variable>();
  private readonly targets: { label: Label; arrivals: Path[] }[] = [];
  private jumpsInFlight = 0;

  constructor(design: Design, kind: Process['kind'], scope: Scope, locate: Locate) {
    this.design = design;
    this.kind = kind;
    this.scope = scope;
    this.locate = locate;
  }

  get location(): Location | undefined {
    return this.locate() ?? this.scope.location;
  }

  get dead(): boolean {
    return this.path.guard === t.FALSE;
  }

  /** Under which condition the present statement runs. */
  get reached(): Term {
    return t.and(this.call.guard, this.path.guard);
  }

  /** Refuses a construct. `word` is how it is spelt, to find its line. */
  unsupported(message: string, word: string | undefined, hint: string): UserError {
    return inputError(message, word ? this.design.locate(this.location, word) : this.location, hint);
  }

  /** Runs `action` with some fields changed. */
  with<T>(changes: Partial<Process>, action: () => T): T {
    const saved = Object.fromEntries(Object.keys(changes).map((key) => [key, this[key as keyof Process]]));
    Object.assign(this, changes);
    const result = action();
    Object.assign(this, saved);
    return result;
  }

  read(variable: Variable, low: number, width: number): Term {
    const hidden = this.sampling && !variable.local;
    const assigned = within((!hidden && this.path.blocking.get(variable)) || [], low, low + width);
    // Falling back on the settled value would close a loop, so it is worth proving that no path does.
    const surely = (written: Term): boolean =>
      this.kind === 'combinational' && written !== t.TRUE && isTautology(t.implies(this.reached, written));
    const slices = assigned.map((slice) => (surely(slice.written) ? { ...slice, written: t.TRUE } : slice));
    return readSlices(slices, low, width, (from, count) => this.readUnassigned(variable, from, count));
  }

  /** Whether the variable has no value yet, beyond what this process has given it. */
  isBlank(variable: Variable): boolean {
    return variable.local || (!this.sampling && !!this.unassigned?.has(variable.node.addr));
  }

  private readUnassigned(variable: Variable, low: number, width: number): Term {
    if (this.isBlank(variable)) {
      return variable.type.fourState || this.kind !== 'initial' ? this.design.netlist.unknown(width) : t.zero(width);
    }
    this.touch(variable);
    const settled = bitsAt(variable.value, low, width);
    return (!this.sampling && this.pinned.get(settled)) || settled;
  }

  touch(variable: Variable): void {
    this.reads.add(variable);
    if (variable.scope.top !== this.scope.top) this.design.netlist.topsInteract = true;
  }

  write(variable: Variable, slices: Slices, nonBlocking: boolean = false): void {
    const values = nonBlocking ? this.path.nonBlocking : this.path.blocking;
    if (variable.scope.top !== this.scope.top && !variable.local) this.design.netlist.topsInteract = true;
    values.set(variable, overlay(values.get(variable) ?? [], slices));
  }

  /** What the run has done to the static variables. */
  effects(): Map<Variable, Assigned> {
    const effects = new Map<Variable, Assigned>();
    const { blocking, nonBlocking } = this.path;
    for (const variable of new Set([...blocking.keys(), ...nonBlocking.keys()])) {
      const slices = overlay(blocking.get(variable) ?? [], nonBlocking.get(variable) ?? []);
      if (!variable.local) effects.set(variable, { slices, writes: [] });
    }
    for (const [memory, writes] of this.memoryWrites) {
      effects.set(memory, { slices: [], writes: writes.blocking.concat(writes.nonBlocking) });
    }
    return effects;
  }

  /** Runs the first arm whose test holds, or else `otherwise`. */
  choose(arms: Arm[], otherwise?: () => void): void {
    const [{ guard }, jumps] = [this.path, this.jumpsInFlight];
    const taken: [condition: Term, path: Path][] = [];
    let last = otherwise;
    for (const { test, run } of arms) {
      const condition = test();
      if (condition === t.FALSE) continue;
      if (condition === t.TRUE) {
        last = run;
        break;
      }
      const rest = { ...this.path, guard: t.and(this.path.guard, t.not(condition)) };
      this.path = fork(this.path, condition);
      if (!this.dead) run();
      taken.push([condition, this.path]);
      this.path = rest;
    }
    const mayBeFull = taken.length > 1 && this.kind === 'combinational';
    if (mayBeFull && isTautology(t.any(taken.map(([condition]) => condition)))) this.path.guard = t.FALSE;
    if (!this.dead) last?.();
    for (const [condition, path] of taken.reverse()) this.path = join(condition, path, this.path);
    if (this.jumpsInFlight === jumps) this.path.guard = guard;
  }

  /** Runs `body`, at whose end the jumps to `label` arrive. */
  target(label: Label, body: () => void): void {
    const [{ guard }, jumps] = [this.path, this.jumpsInFlight];
    const arrivals: Path[] = [];
    this.targets.push({ label, arrivals });
    body();
    this.targets.pop();
    this.jumpsInFlight -= arrivals.length;
    for (const path of arrivals.reverse()) this.path = join(path.guard, path, this.path);
    if (this.jumpsInFlight === jumps) this.path.guard = guard;
  }

  /** Whether a jump to `label` has somewhere to go within the running subroutine, whose own label precedes `return`. */
  encloses(label: Label): boolean {
    const found = this.targets.findLastIndex((target) => target.label === label);
    return found >= 0 && found >= this.targets.findLastIndex((target) => target.label === 'return') - 1;
  }

  jump(label: Label): void {
    this.targets.findLast((target) => target.label === label)?.arrivals.push(this.path);
    this.jumpsInFlight++;
    this.path = { guard: t.FALSE, blocking: new Map(), nonBlocking: new Map() };
  }
}

function fork({ guard, blocking, nonBlocking }: Path, condition: Term): Path {
  return { guard: t.and(guard, condition), blocking: new Map(blocking), nonBlocking: new Map(nonBlocking) };
}

function join(condition: Term, a: Path, b: Path): Path {
  if (a.guard === t.FALSE || b.guard === t.FALSE) return a.guard === t.FALSE ? b : a;
  for (const key of ['blocking', 'nonBlocking'] as const) {
    for (const variable of a[key].keys()) if (!b[key].has(variable)) b[key].set(variable, []);
    for (const [variable, slices] of b[key]) {
      const other = a[key].get(variable) ?? [];
      if (other !== slices) b[key].set(variable, mergeSlices(condition, other, slices));
    }
  }
  return { ...b, guard: t.or(a.guard, b.guard) };
}
