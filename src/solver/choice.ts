// The table of solvers that `--solver` names, and which of them this thread uses. Each is loaded only when chosen.
import type { Deadline } from '../base/deadline.ts';
import { usageError } from '../base/diagnostic.ts';
import { suggest } from '../base/suggest.ts';
import type { SearchOptions } from './bcube/search.ts';
import { findProgram, Installed } from './external/process.ts';
import type { MakeSat } from './sat/cadical.ts';
import type { LoadSolver } from './solver.ts';

export interface Backend {
  /** What must be installed for it. */
  program?: string;
  loadSat(deadline: Deadline): Promise<MakeSat>;
  /** For a solver that takes words. The others get clauses. */
  loadSolver?: LoadSolver;
}

function satProgram(program: string, args: string[]): Backend {
  return {
    program,
    async loadSat(deadline) {
      const { ExternalSat, decideDimacs } = await import('./external/clauses.ts');
      return () => new ExternalSat(new Installed(program, args, deadline), decideDimacs);
    },
  };
}

function smtProgram(program: string, args: string[]): Backend {
  return {
    program,
    async loadSat(deadline) {
      const { ExternalSat } = await import('./external/clauses.ts');
      const { decideAsSmt } = await import('./external/smt.ts');
      return () => new ExternalSat(new Installed(program, args, deadline), decideAsSmt);
    },
    async loadSolver(deadline) {
      const { ExternalSmt } = await import('./external/smt.ts');
      return () => new ExternalSmt(new Installed(program, args, deadline));
    },
  };
}

function bcube(options: SearchOptions): Backend {
  return {
    async loadSat(deadline) {
      const { makeBcube } = await import('./bcube/bcube.ts');
      return () => makeBcube(deadline, options);
    },
  };
}

const backends: Record<string, Backend> = {
  bcube: bcube({}),
  'bcube-rr': bcube({ restarts: true }),
  supercube: bcube({ pruning: 'supercube' }),
  cadical: satProgram('cadical', ['-q']),
  kissat: satProgram('kissat', ['-q']),
  z3: smtProgram('z3', ['-smt2', '-in']),
  cvc5: smtProgram('cvc5', ['--lang=smt2']),
  bitwuzla: smtProgram('bitwuzla', ['--lang', 'smt2']),
};

let chosen: Backend | undefined;

/** Refuses a solver that is unknown or not installed. */
export function backendNamed(name: string): Backend {
  if (!Object.hasOwn(backends, name))
    throw usageError(`no solver is named '${name}'`, suggest(name, Object.keys(backends)));
  const backend = backends[name];
  if (backend.program) findProgram(backend.program);
  return backend;
}

/** Chooses what `loadSolver` gives in this thread from now on. Without a name, that is the built-in solver. */
export function useSolver(name: string | undefined): void {
  chosen = name === undefined ? undefined : backendNamed(name);
}

export function chosenBackend(): Backend | undefined {
  return chosen;
}
