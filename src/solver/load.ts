import type { Deadline } from '../base/deadline.ts';
import { chosenBackend } from './choice.ts';
import { Circuit } from './circuit.ts';
import { IncrementalSolver } from './incremental.ts';
import { loadSat, type MakeSat } from './sat/cadical.ts';
import type { LoadSolver } from './solver.ts';

/** The SAT solver that `useSolver` has chosen for this thread. */
export function loadChosenSat(deadline: Deadline): Promise<MakeSat> {
  return (chosenBackend()?.loadSat ?? loadSat)(deadline);
}

export const loadSolver: LoadSolver = async (deadline) => {
  const loadOwn = chosenBackend()?.loadSolver;
  if (loadOwn) return loadOwn(deadline);
  const makeSat = await loadChosenSat(deadline);
  // The search for a lucky assignment propagates the whole formula several times in every call.
  return () => new IncrementalSolver(new Circuit(deadline), makeSat({ lucky: false }));
};
