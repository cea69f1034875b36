import { Circuit } from './circuit.ts';
import { IncrementalSolver } from './incremental.ts';
import { loadSat } from './sat/cadical.ts';
import type { LoadSolver } from './solver.ts';

export const loadSolver: LoadSolver = async (deadline) => {
  const makeSat = await loadSat(deadline);
  // The search for a lucky assignment propagates the whole formula several times in every call.
  return () => new IncrementalSolver(new Circuit(deadline), makeSat({ lucky: false }));
};
