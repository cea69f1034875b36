// What passes between the scheduler and a worker thread.
import type { Diagnostic } from '../base/diagnostic.ts';
import type { Finding, Problem, Progress } from '../engine/engine.ts';
import type { Packed } from '../term/serial.ts';

/** A cell of the board that all engines of one problem share, one cell a property. */
export const OPEN = 0;
export const SETTLED = 1;
export const PROVED = 2;

export interface Task {
  member: string;
  problem: Packed<Problem>;
  board: Int32Array;
  depths: Int32Array;
  deadline: { end: number; flag: Int32Array };
  jobs: number;
  solver?: string;
}

export type Ending =
  | { how: 'finished' | 'memory' }
  | { how: 'refused'; kind: 'usage' | 'input'; diagnostic: Diagnostic }
  | { how: 'fault'; stack: string };

export type ToWorker =
  | { type: 'task'; task: Task }
  | { type: 'sub-finding'; id: number; finding: Packed<Finding>; engine: string }
  | { type: 'sub-end'; id: number };

export type FromWorker =
  | { type: 'finding'; finding: Packed<Finding> }
  | { type: 'progress'; progress: Progress }
  | { type: 'delegate'; id: number; problem: Packed<Problem> }
  | { type: 'abort'; id: number }
  | { type: 'end'; ending: Ending };
