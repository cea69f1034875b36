// The values of an expression over the reachable states of a system. A few cycles are one formula; beyond those, each
// query is a cover for the engines.
import { usageError } from '../../base/diagnostic.ts';
import { within } from '../../engine/range/runs.ts';
import { parseFlag } from '../../lang/expr/flags.ts';
import { lowerValue } from '../../lang/expr/lower.ts';
import { extensible, signalScope } from '../../lang/expr/signals.ts';
import { losesPaths } from '../../model/property.ts';
import { checkWitness } from '../../model/system/replay.ts';
import { cyclesOf } from '../../model/system/simulate.ts';
import { Unroller } from '../../model/system/unroll.ts';
import type { Goal, System, SystemWitness } from '../../model/system.ts';
import type { Model } from '../../solver/circuit.ts';
import * as t from '../../term/build.ts';
import { evaluator } from '../../term/evaluate.ts';
import type { Term } from '../../term/term.ts';
import { postOrder } from '../../term/walk.ts';
import { load } from '../load/index.ts';
import type { RangeOptions } from '../range.ts';
import type { Session } from '../session.ts';
import { Census, type Race } from './census.ts';
import { type KeyFormula, openFormula } from './formula.ts';
import { checkInteger, keyOf, PROBE, reach, type Subject } from './subject.ts';

/** Up to this bound the formula has all the cycles. Otherwise it has the first few. */
const LARGEST_UNROLLED = 64;
const FEW = { least: 3, most: 24, terms: 2000 };

export function fewCycles({ states }: System): number {
  const size = postOrder(states.map(({ next }) => next)).length;
  return size === 0 ? 0 : Math.max(FEW.least, Math.min(FEW.most, Math.floor(FEW.terms / size)));
}

/** That `hit` holds in some cycle of a run, and for a model of that, the run. */
export function someCycle(
  unroller: Unroller,
  last: number,
  hit: (cycle: number) => Term,
): { holds: Term; run(model: Model): SystemWitness } {
  const hits = Array.from({ length: last + 1 }, (_, cycle) => t.and(unroller.alive(cycle), hit(cycle)));
  const run = (model: Model): SystemWitness => {
    const evaluate = evaluator(model);
    return unroller.witness(
      hits.findIndex((each) => evaluate(each) === 1n),
      evaluate,
    );
  };
  return { holds: t.any(hits), run };
}

/** A system, the key of the value, and the cycles in which that counts. */
interface Observed {
  system: System;
  key: Term;
  counts: Term;
}

const probeOf = ({ key, counts }: Observed, sought: (key: Term) => Term): Goal => ({
  kind: 'safety',
  property: PROBE,
  bad: t.and(counts, sought(key)),
});

export async function systemSubject(files: string[], options: RangeOptions, session: Session): Promise<Subject> {
  // A cover that is always true tells in which cycles properties count, as `--reset` decides.
  const loaded = await load(files, { ...options, cover: ['1'] }, session, { oneTop: true });
  if (loaded.kind !== 'system') throw usageError('range takes a design or a C program', 'Give one of those alone.');
  const always = loaded.system.goals.find(({ property }) => property.name === 'flag.cover.1') as Goal & { bad: Term };
  const goals = loaded.system.goals.filter(({ property }) => losesPaths(property) && !property.parent);
  const system = extensible({ ...loaded.system, goals });
  const scope = signalScope(system);
  const { result: value, history } = scope.measure(() => lowerValue(parseFlag('--of', options.of), scope));
  checkInteger(value, options.of);
  const { signed = value.signed } = options;
  const observed = { system, key: keyOf(value.term, signed), counts: t.and(always.bad, scope.after(history)) };
  const bound = system.states.length > 0 ? options.bound : undefined;
  const last = system.states.length > 0 ? (bound ?? Infinity) : 0;
  const partial = last > LARGEST_UNROLLED || goals.length > 0;
  const formula = await openFormula(
    { ...unrolled(observed, partial ? Math.min(last, fewCycles(system)) : last), partial },
    session,
  );
  const { members, dispose } = partial ? new Census(raceOf(observed, bound, session), formula) : formula;
  return { width: value.term.width, signed, bound, members, dispose };
}

function unrolled(observed: Observed, last: number): KeyFormula {
  const unroller = new Unroller(observed.system);
  const key = t.fresh('$key', observed.key.width);
  const { holds, run } = someCycle(unroller, last, (cycle) =>
    t.and(unroller.at(observed.counts, cycle), t.eq(key, unroller.at(observed.key, cycle))),
  );
  const replay = (model: Model): void => {
    const found = model(key) as bigint;
    checkWitness(
      observed.system,
      probeOf(observed, (each) => within(each, found, found)),
      run(model),
    );
  };
  return { key, conditions: [holds], replay };
}

/** Each cycle of a run shows a value, so one long run answers many later queries. */
function raceOf(observed: Observed, bound: number | undefined, session: Session): Race {
  return async (sought, deadline) => {
    const system = { ...observed.system, signals: [], goals: [probeOf(observed, sought), ...observed.system.goals] };
    const run = await reach({ kind: 'system', system, effort: { bound } }, { ...session, deadline });
    const keys: bigint[] = [];
    for (const { value } of run ? cyclesOf(system, run.witness as SystemWitness) : []) {
      if (value(observed.counts)) keys.push(value(observed.key) as bigint);
    }
    return keys;
  };
}
