// The values of a variable under a formula. One incremental solver answers every query, with the bounds as assumptions.
import type { Deadline } from '../../base/deadline.ts';
import { usageError } from '../../base/diagnostic.ts';
import { suggest } from '../../base/suggest.ts';
import { Undecided } from '../../engine/range/nearest.ts';
import type { Members } from '../../engine/range/refine.ts';
import { Runs, within } from '../../engine/range/runs.ts';
import type { Model } from '../../solver/circuit.ts';
import { loadSolver } from '../../solver/load.ts';
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';
import { substitution } from '../../term/walk.ts';
import { type Session, whyStopped } from '../session.ts';
import { Checker } from '../solve/checker.ts';
import { keyOf, type Subject } from './subject.ts';

export interface KeyFormula {
  /** A variable. */
  key: Term;
  conditions: Term[];
  /** Whether it has only some of the values, so that a query is worth little time. */
  partial?: boolean;
  /** Throws unless the model is a real run. */
  replay?(model: Model): void;
}

export interface Formula extends Pick<Subject, 'members' | 'dispose'> {
  /** Some key that is `sought`. */
  ask(sought: (key: Term) => Term, deadline: Deadline): Promise<bigint | undefined>;
}

const GUESS_MILLISECONDS = 500;

export async function openFormula(
  { key, conditions, partial, replay }: KeyFormula,
  session: Session,
): Promise<Formula> {
  const makeSolver = await loadSolver(session.deadline);
  const checker = new Checker(session, makeSolver, { engine: partial || session.solver ? 'search' : undefined });
  const runs = new Runs(t.all(conditions), key, makeSolver);
  let last: Model | undefined;
  let hasGivenUp = false;
  const ask: Formula['ask'] = async (sought, deadline) => {
    last = undefined;
    if (deadline.expired()) throw new Undecided(whyStopped({ ...session, deadline }));
    if (hasGivenUp) return undefined;
    const { end } = partial ? deadline.within(GUESS_MILLISECONDS) : deadline;
    const decision = await checker.decide({ lasting: conditions, passing: [sought(key)], end });
    if (decision.answer === 'unknown') {
      if (!partial) throw new Undecided(deadline.expired() ? whyStopped({ ...session, deadline }) : decision.reason);
      hasGivenUp = true;
    }
    if (decision.answer !== 'sat') return undefined;
    last = decision.model;
    replay?.(last);
    return last(key) as bigint;
  };
  const members = (deadline: Deadline): Members => ({
    find: (low, high) => ask((each) => within(each, low, high), deadline),
    runEnd: async (member, limit) => (last?.(key) === member ? runs.end(last, limit) : member),
  });
  return { ask, members, dispose: () => checker.dispose() };
}

interface Read {
  assertions: Term[];
  /** A variable that is no bit-vector has no term. */
  variables: Map<string, Term | undefined>;
}

export const formulaReaders = new Map<string, (file: string) => Promise<Read>>([
  ['sf', async (file) => (await import('../../lang/spear/read.ts')).readSpear(file)],
  [
    'smt2',
    async (file) => {
      const { assertions, variables } = (await import('../../lang/smt2/read.ts')).readSmt2(file);
      const terms = Array.from(
        variables,
        ([name, { sort, term }]) => [name, ['bits', 'bool'].includes(sort.kind) ? term : undefined] as const,
      );
      return { assertions, variables: new Map(terms) };
    },
  ],
]);

export async function formulaSubject(
  { assertions, variables }: Read,
  text: string,
  signed: boolean,
  session: Session,
): Promise<Subject> {
  const name = text.replace(/^\|(.*)\|$/s, '$1');
  if (!variables.has(name)) throw usageError(`no variable is named '${name}'`, suggest(name, variables.keys()));
  const value = variables.get(name);
  if (!value) throw usageError(`${name} is no bit-vector`, 'Define a bit-vector in terms of it, and name that.');
  const key = t.fresh('$key', value.width);
  const inTermsOfKey = substitution((variable) => (variable === value ? keyOf(key, signed) : undefined));
  const conditions = [...assertions, t.eq(key, keyOf(value, signed))].map((condition) => inTermsOfKey(condition));
  return { width: value.width, signed, ...(await openFormula({ key, conditions }, session)) };
}
