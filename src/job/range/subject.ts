// What `range` asks of a formula, a system and a program alike.
import type { Deadline } from '../../base/deadline.ts';
import { usageError } from '../../base/diagnostic.ts';
import { type Problem, propertiesOf } from '../../engine/engine.ts';
import { Undecided } from '../../engine/range/nearest.ts';
import type { Members } from '../../engine/range/refine.ts';
import type { Typed } from '../../lang/expr/scope.ts';
import type { Property } from '../../model/property.ts';
import type { Trace } from '../../model/trace.ts';
import * as t from '../../term/build.ts';
import { isArray, type Term } from '../../term/term.ts';
import { decide, type Policy, replay } from '../decide.ts';
import { type Session, whyStopped } from '../session.ts';

export interface Subject {
  width: number;
  signed: boolean;
  /** The last cycle that counts, if not all do. */
  bound?: number;
  /** The keys of its values. A search gives up at the deadline. */
  members(deadline: Deadline): Members;
  dispose(): void;
}

/** The unsigned number whose order is that of the value. */
export const keyOf = (value: Term, signed: boolean): Term =>
  signed ? t.xor(value, t.constant(value.width, 1n << BigInt(value.width - 1))) : value;

export function checkInteger({ term, type }: Omit<Typed, 'signed'>, name: string): void {
  if (isArray(term) || (type && type.kind !== 'integer' && type.kind !== 'bool'))
    throw usageError(`${name} is no integer`, 'Give an integer, or select one element or field.');
}

export const PROBE: Property = { name: 'range', kind: 'cover', description: 'the value lies in the interval' };

/** Races the engines on the problem's `PROBE`, and returns a run that reaches it, replayed, unless none does. */
export async function reach(
  problem: Problem,
  session: Session,
): Promise<{ witness: unknown; trace: Trace } | undefined> {
  let last: unknown;
  const policy: Policy = {
    properties: [PROBE.name],
    contradiction: 'warn',
    polish: false,
    replay: (property, witness) => {
      if (propertiesOf(problem)[property] === PROBE) last = witness;
      return replay(problem, property, witness);
    },
  };
  const [{ status, reason, trace }] = (await decide(problem, session, policy)).properties;
  if (status === 'unknown') throw new Undecided(session.deadline.expired() ? whyStopped(session) : reason);
  return trace && { witness: last, trace };
}
