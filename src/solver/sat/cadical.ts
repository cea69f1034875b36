// CaDiCaL in WebAssembly. This calls the C functions directly: the package's own class checks and records each
// literal, which costs more than the crossing itself.
import { createModule, type SolverOptions } from 'cadical-wasm';
import type { Deadline } from '../../base/deadline.ts';
import type { Answer, Budget } from '../solver.ts';
import { OutOfMemory, type Sat } from './sat.ts';

export type SatOptions = SolverOptions;
export type MakeSat = (options?: SatOptions) => Sat;

type Native = (...args: (number | string)[]) => number;

const NUMERIC = 'init release add assume constrain solve val failed fixed freeze phase set_terminate';
type Name = 'init' | 'release' | 'add' | 'assume' | 'constrain' | 'solve' | 'val' | 'failed' | 'fixed' | 'freeze';

/** One instance of the module, which all solvers of a thread share. */
interface Library {
  call: Record<Name | 'phase' | 'set_terminate' | 'set_option' | 'limit', Native>;
  /** The terminate callback, as a function pointer. It asks `running`. */
  poll: number;
  running?: Deadline;
  aborted: boolean;
}

const ANSWERS: Record<number, Answer> = { 0: 'unknown', 10: 'sat', 20: 'unsat' };
/** Profiling and the terminate callback each read the clock, through JavaScript. */
const DEFAULTS: SatOptions = { quiet: true, profile: 0, terminateint: 100 };
const MOST_CONFLICTS = 2 ** 31 - 1;

async function instantiate(onAbort: () => void): Promise<Library> {
  const complaints: string[] = [];
  const module = await createModule({
    print: () => {},
    printErr: (line: string) => complaints.push(line),
    // CaDiCaL explains every abort but one: the uncaught exception of a failed allocation.
    onAbort: () => {
      library.aborted = true;
      onAbort();
      if (complaints.length > 0) throw new Error(complaints.join('\n'));
      throw new OutOfMemory('the SAT solver has used all of its 2 GB');
    },
  });
  const numeric = NUMERIC.split(' ').map((name) => [name, module[`_ccadical_${name}`]]);
  const named = (name: string): Native => module.cwrap(`ccadical_${name}`, null, ['number', 'string', 'number']);
  const library: Library = {
    call: { ...Object.fromEntries(numeric), set_option: named('set_option'), limit: named('limit') },
    poll: module.addFunction(() => (library.running?.expired() ? 1 : 0), 'ii'),
    aborted: false,
  };
  return library;
}

let loaded: Promise<Library> | undefined;

export async function loadSat(deadline: Deadline): Promise<MakeSat> {
  loaded ??= instantiate(() => {
    loaded = undefined;
  });
  const library = await loaded;
  return (options = {}) => new Cadical(library, deadline, options);
}

class Cadical implements Sat {
  private readonly library: Library;
  private readonly call: Library['call'];
  private readonly deadline: Deadline;
  private pointer: number;
  private variables = 0;

  constructor(library: Library, deadline: Deadline, options: SatOptions) {
    this.library = library;
    this.call = library.call;
    this.deadline = deadline;
    this.pointer = this.call.init();
    for (const [name, value] of Object.entries({ ...DEFAULTS, ...options })) {
      this.call.set_option(this.pointer, name, Number(value));
    }
    this.call.set_terminate(this.pointer, 0, library.poll);
  }

  newVariable(): number {
    return ++this.variables;
  }

  add(literal: number): void {
    this.call.add(this.pointer, literal);
  }

  addClause(literals: Iterable<number>): void {
    for (const literal of literals) this.add(literal);
    this.add(0);
  }

  constrain(literals: Iterable<number>): void {
    for (const literal of literals) this.call.constrain(this.pointer, literal);
    this.call.constrain(this.pointer, 0);
  }

  solve(assumptions: Iterable<number> = [], { conflicts, milliseconds }: Budget = {}): Answer {
    this.deadline.check();
    for (const literal of assumptions) this.call.assume(this.pointer, literal);
    if (conflicts !== undefined) this.call.limit(this.pointer, 'conflicts', Math.min(conflicts, MOST_CONFLICTS));
    this.library.running = milliseconds === undefined ? this.deadline : this.deadline.within(milliseconds);
    const answer = ANSWERS[this.call.solve(this.pointer)];
    if (answer === 'unknown') this.deadline.check();
    return answer;
  }

  value(literal: number): boolean {
    return this.call.val(this.pointer, Math.abs(literal)) > 0 === literal > 0;
  }

  failed(literal: number): boolean {
    return this.call.failed(this.pointer, literal) !== 0;
  }

  implied(literal: number): boolean {
    return this.call.fixed(this.pointer, literal) > 0;
  }

  freeze(literal: number): void {
    this.call.freeze(this.pointer, literal);
  }

  prefer(literal: number): void {
    this.call.phase(this.pointer, literal);
  }

  dispose(): void {
    if (this.pointer !== 0 && !this.library.aborted) this.call.release(this.pointer);
    this.pointer = 0;
  }
}
