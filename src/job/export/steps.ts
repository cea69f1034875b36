// One call of a function as a transition system: its first step takes the arguments, and one step returns.
import { inputError } from '../../base/diagnostic.ts';
import { programToSystem, type Stepped } from '../../exec/system/index.ts';
import { Unfit } from '../../exec/system/unfit.ts';
import { toTerm } from '../../exec/word.ts';
import type { LoweredFunction } from '../../lang/c/read.ts';
import type { Program } from '../../model/program.ts';
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';
import { callOf, type Place, type Registers } from '../equiv/call.ts';
import { type Cell, cellsOf } from '../equiv/cell.ts';
import type { Session } from '../session.ts';
import { outsideSubset } from './subset.ts';

export interface Steps extends Stepped {
  program: Program;
  /** True in the step that returns. */
  returns: Term;
  /** The globals that do not simply keep their initial values: a call writes them, or they come from outside. */
  open: Set<Place>;
  /** `given` is an input of the first step. The others are known in the step that returns. */
  valueIn(cell: Cell, role: keyof Registers): Term;
  changes(cell: Cell): boolean;
}

/** The globals that a call writes are found by closure, as `equiv` finds them. */
export function stepsOf(lowered: LoweredFunction, places: readonly Place[], session: Session): Steps {
  const globals = places.filter(({ kind }) => kind === 'global');
  const open = new Set(globals.filter(({ shape }) => lowered.externs.has(shape.name)));
  for (;;) {
    const steps = stepsWith(lowered, places, open, session);
    const moved = globals.flatMap(({ shape }) => cellsOf(shape)).find((cell) => cell.pointer && steps.changes(cell));
    if (moved) throw outsideSubset(`it keeps state behind the pointer ${moved.name}`, lowered.signature.location);
    const found = globals.filter((place) => !open.has(place) && cellsOf(place.shape).some(steps.changes));
    if (found.length === 0) return steps;
    for (const place of found) open.add(place);
  }
}

export function stepped(program: Program, { deadline }: Session, refuse: (cause: Unfit) => Error): Stepped {
  try {
    return programToSystem(program, { deadline, wants: () => true });
  } catch (error) {
    throw error instanceof Unfit ? refuse(error) : error;
  }
}

function stepsWith(lowered: LoweredFunction, places: readonly Place[], open: Set<Place>, session: Session): Steps {
  const { program, registers } = callOf(lowered, places, open);
  const own = lowered.signature.location;
  const steps = stepped(program, session, ({ message, location }) => outsideSubset(message, location ?? own));
  for (const goal of steps.system.goals) {
    const { kind, description, location, hint } = goal.property;
    if (kind === 'unsupported' && goal.kind === 'safety' && goal.bad !== t.FALSE)
      throw inputError(`cannot export to Verilog: ${description}`, location, hint);
  }
  const exits = steps.places.flatMap((place) =>
    place.ledger.returns.map(({ guard, shared }) => ({ when: t.and(steps.at(place), guard.term), shared })),
  );
  if (exits.length === 0) throw outsideSubset(`${lowered.signature.name} never returns`, own);
  const positions = new Map(program.registers.map(({ variable }, position) => [variable, position]));
  const valueIn = (cell: Cell, role: keyof Registers): Term => {
    const { given, initial, [role]: wanted } = registers.get(cell) ?? {};
    const register = (wanted ?? initial ?? given) as Term;
    if (register === given) return register;
    const values = exits.map(({ shared }) => toTerm(shared[positions.get(register) as number], register.width));
    return values.reduce((rest, value, i) => t.ite(exits[i].when, value, rest));
  };
  const nexts = new Map(steps.system.states.map(({ variable, next }) => [variable, next]));
  const changes = (cell: Cell): boolean => !isCopyOf(valueIn(cell, 'final'), valueIn(cell, 'given'), nexts);
  return { ...steps, program, returns: t.any(exits.map(({ when }) => when)), open, valueIn, changes };
}

/** Whether `value` has only been handed on from `original`, through choices and states. */
function isCopyOf(value: Term, original: Term, nexts: ReadonlyMap<Term, Term>): boolean {
  const sources = new Set([value]);
  for (const source of sources) {
    if (source === original) continue;
    const earlier = source.op === 'ite' ? source.args.slice(1) : [nexts.get(source)];
    if (earlier[0] === undefined) return false;
    for (const term of earlier) sources.add(term as Term);
  }
  return true;
}
