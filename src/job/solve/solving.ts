// What `solve` gives the code for each format, and what that code has in common.
import { loadSolver } from '../../solver/load.ts';
import type { Narrowed } from '../../solver/narrow/narrow.ts';
import type { Answer } from '../../solver/solver.ts';
import type { Session } from '../session.ts';
import { Checker, type CheckerOptions } from './checker.ts';

export interface Solving {
  file: string;
  /** A whole file, or standard input as it comes. */
  pieces: readonly string[] | AsyncIterable<string>;
  session: Session;
  engine?: CheckerOptions['engine'];
  verbose?: boolean;
  print(line: string, channel?: 'stdout' | 'stderr'): void;
}

/** A script is `answered` if every check was, and `faulty` if some command was refused. */
export type Ending = Answer | 'answered' | 'faulty';

export const STATUS_LINES: Record<Answer, string> = {
  sat: 's SATISFIABLE',
  unsat: 's UNSATISFIABLE',
  unknown: 's UNKNOWN',
};

export async function wholeText({ pieces }: Solving): Promise<string> {
  let text = '';
  for await (const piece of pieces) text += piece;
  return text;
}

export async function checkerFor({ session, engine, verbose, print }: Solving): Promise<Checker> {
  const onNarrowed = ({ rounds, widths }: Narrowed): void => {
    print(`${rounds} rounds`, 'stderr');
    for (const { variable, first, last } of widths) {
      print(`${variable.name.replace(/\|\d+$/, '')}: ${first} to ${last} of ${variable.width} bits`, 'stderr');
    }
  };
  return new Checker(session, await loadSolver(session.deadline), {
    // A solver that the user names must be the one that answers.
    engine: engine ?? (session.solver === undefined ? undefined : 'search'),
    onNarrowed: verbose ? onNarrowed : undefined,
  });
}
