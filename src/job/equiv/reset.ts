// Which inputs are resets, and which way round they act.
import { UserError, usageError } from '../../base/diagnostic.ts';
import { readCondition } from '../../lang/expr/flags.ts';
import { extensible, signalScope } from '../../lang/expr/signals.ts';
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';
import { substitution } from '../../term/walk.ts';
import { resetPort } from '../reset-port.ts';
import type { Port } from './port.ts';
import { both, isClocked, type Pair, type Side } from './side.ts';

export interface Reset {
  port: Port;
  activeLow: boolean;
}

/** The one-bit terms that a conjunction fixes, each with its value. */
export function literalsOf(condition: Term): [Term, Term][] {
  const literals: [Term, Term][] = [];
  const pending: [Term, boolean][] = [[condition, true]];
  for (const [term, holds] of pending) {
    const [a, b] = term.args;
    if (term.op === 'not') pending.push([a, !holds]);
    else if (term.op === (holds ? 'and' : 'or')) pending.push([a, holds], [b, holds]);
    else if (term.op === 'eq' && holds && b.op === 'const') {
      for (let index = 0; index < a.width; index++) pending.push([t.bit(a, index), t.bit(b, index) === t.TRUE]);
    } else literals.push([term, t.bool(holds)]);
  }
  return literals;
}

/**
 * The inputs whose names say that they are resets. The polarity is that which sets more registers to constants, since
 * two designs that were wrongly held in reset would be equal for ever. Only in a draw does the name decide.
 */
export function findResets(side: Side): Reset[] {
  if (!isClocked(side) || !side.system.clock) return [];
  const { system } = side;
  return side.inputs.flatMap((port) => {
    const named = resetPort({ ...system, signals: [{ ...port, role: 'input' }] });
    if (!named) return [];
    const [low, high] = [t.FALSE, t.TRUE].map((level) => {
      const under = substitution((variable) => (variable === port.value ? level : undefined));
      return system.states.filter(({ next }) => under(next).op === 'const').length;
    });
    return [{ port, activeLow: low === high ? named.activeLow : low > high }];
  });
}

/** `--reset` speaks of each design that has its names. The other one's reset is found as usual. */
export function resetsOf(sides: Pair<Side>, expression: string | undefined): Pair<Reset[]> {
  if (expression === undefined) return both(sides, findResets);
  const attempts = both(sides, (side) => (side.kind === 'design' ? tryReading(side, expression) : undefined));
  if (!attempts.some(Array.isArray)) throw attempts.find(Boolean) ?? usageError('--reset needs a side that is RTL');
  return both(attempts, (attempt, index) => (Array.isArray(attempt) ? attempt : findResets(sides[index])));
}

function tryReading(side: Side, expression: string): Reset[] | UserError {
  try {
    const condition = readCondition('--reset', expression, signalScope(extensible(side.system)));
    return literalsOf(condition).map(([term, level]) => {
      const port = side.inputs.find(({ value }) => value === term);
      if (port) return { port, activeLow: level === t.FALSE };
      throw usageError(
        `--reset ${expression} must name one-bit inputs`,
        "Write it as in 'rst', '!rst_n' or 'a && !b'.",
      );
    });
  } catch (error) {
    if (error instanceof UserError) return error;
    throw error;
  }
}
