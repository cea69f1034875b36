// What one call of a function does, as terms. The globals that it changes are its state. They are found by closure:
// run it with those found so far free and the others as they start, until no other one changes.
import { inputError, UserError } from '../../base/diagnostic.ts';
import { type Summary, summarise } from '../../exec/summary.ts';
import type { LoweredFunction } from '../../lang/c/read.ts';
import { readCondition } from '../../lang/expr/flags.ts';
import { objectOf } from '../../model/program/pointer.ts';
import { loadSolver } from '../../solver/load.ts';
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';

import { effortOf } from '../check.ts';
import type { Session } from '../session.ts';
import { type Call, callOf, type Place, type Registers } from './call.ts';
import { type Cell, cellsOf, portOf } from './cell.ts';
import type { EquivOptions } from './options.ts';
import { nodesOf } from './port.ts';
import { typedPort } from './scope.ts';

export interface Effect {
  call: Call;
  summary: Summary;
  /** The part of `--assume` under which loops were unwound. */
  assumed: Term;
  /** The value of a cell in one of its registers, over the free ones. */
  valueIn(cell: Cell, role: keyof Registers): Term;
  changes(cell: Cell): boolean;
}

export async function effectOf(
  lowered: LoweredFunction,
  places: readonly Place[],
  driven: readonly Place[],
  options: EquivOptions,
  { deadline, listener }: Session,
): Promise<Effect> {
  const makeSolver = await loadSolver(deadline);
  const open = new Set(driven);
  for (;;) {
    const call = callOf(lowered, places, open);
    const assumed = assumptionsOn(call, places, options.assume ?? []);

    const summary = await summarise(call.program, {
      makeSolver,
      deadline,
      assume: assumed,

      unwind: effortOf(options).unwind,
      progress: listener.progress,
    });
    const valueIn = (cell: Cell, role: keyof Registers): Term => {
      const registers = call.registers.get(cell) ?? {};
      const register = (registers[role] ?? registers.initial) as Term;
      return register === registers.given ? register : (summary.registers.get(register) as Term);
    };
    const changes = (cell: Cell): boolean => valueIn(cell, 'final') !== valueIn(cell, 'given');
    const effect = { call, summary, assumed, valueIn, changes };
    if (summary.returns === t.FALSE) return effect;
    const globals = places.filter(({ kind }) => kind === 'global');
    refusePointerState(lowered, globals, effect);
    const found = globals.filter((place) => !open.has(place) && cellsOf(place.shape).some(changes));
    if (found.length === 0) return effect;
    for (const place of found) open.add(place);
  }
}

/** Only cells are carried from one call to the next. A pointer that moves, or leads to the heap, would be lost. */
function refusePointerState({ program, signature }: LoweredFunction, globals: readonly Place[], effect: Effect): void {
  for (const cell of globals.flatMap(({ shape }) => cellsOf(shape)).filter(({ pointer }) => pointer)) {
    const object = objectOf(effect.valueIn(cell, 'initial'));
    if (!effect.changes(cell) && object.op === 'const' && object.value <= program.objects.length) continue;
    const hint = 'Keep the state in static arrays with indices, or write a harness for `bitproof check`.';
    throw inputError(`${signature.name} keeps state behind the pointer ${cell.name}`, signature.location, hint);
  }
}

/** The assumptions that speak of the function's parameters alone. They may bound its loops. */
function assumptionsOn({ registers }: Call, places: readonly Place[], texts: readonly string[]): Term {
  const parameters = places.filter(({ kind }) => kind === 'value' || kind === 'pointer');
  const ports = nodesOf(
    parameters.flatMap(({ shape }) => portOf(shape, (cell) => registers.get(cell)?.given as Term) ?? []),
  );
  const named = new Map(ports.map((port) => [port.name, typedPort(port, port.format)]));
  const read = (text: string): Term => {
    try {
      return readCondition('--assume', text, { resolve: (path) => named.get(path), names: () => [] });
    } catch (error) {
      if (error instanceof UserError) return t.TRUE;
      throw error;
    }
  };
  return t.all(texts.map(read));
}
