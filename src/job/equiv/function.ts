// A C or C++ function as a side: a system in which one cycle is one call.
import type { LoweredFunction } from '../../lang/c/read.ts';
import { runProgram } from '../../model/program/interpret.ts';
import { replayProgram } from '../../model/program/replay.ts';
import type { ProgramWitness } from '../../model/program/witness.ts';
import { losesPaths, type Property } from '../../model/property.ts';
import type { SourceType } from '../../model/source-type.ts';
import type { Goal, State, System, SystemWitness } from '../../model/system.ts';
import * as t from '../../term/build.ts';
import { evaluatorOver } from '../../term/evaluate.ts';
import type { Term } from '../../term/term.ts';
import type { Assignment, Value } from '../../term/value.ts';
import { variablesOf } from '../../term/walk.ts';
import type { Session } from '../session.ts';
import { type Place, placesOf, RESULT } from './call.ts';
import { type Cell, cellsOf, portOf, shapeOf } from './cell.ts';
import { type Effect, effectOf } from './effect.ts';
import { constantEnd, SPELLINGS, splitMap } from './names.ts';
import type { EquivOptions } from './options.ts';
import { leavesOf, nodesOf, type Port } from './port.ts';
import { type Execution, emptySystem, type Side } from './side.ts';

export interface Callable {
  label: string;
  lowered: LoweredFunction;
  /** Whether other files can see this global. Writing such a one is an output; writing a static one is only state. */
  isExported(object: number): boolean;
}

/** `other` tells how long an array is, and which globals are inputs, where the function's source does not. */
export async function functionSide(
  { label, lowered, isExported }: Callable,
  other: Side | undefined,
  options: EquivOptions,
  session: Session,
): Promise<Side> {
  const maps = (options.maps ?? []).map(splitMap);
  const partnersOf = (name: string): string[] =>
    maps.flatMap(([a, b]) => (rootOf(a) === name ? [b] : rootOf(b) === name ? [a] : []));
  const places = placesOf(lowered, (name, element) =>
    lengthOf([name, ...partnersOf(name)], element, other, maps.flat()),
  );
  const globals = places.filter(({ kind }) => kind === 'global');
  const isDriven = ({ shape: { name } }: Place): boolean =>
    lowered.externs.has(name) ||
    partnersOf(name).some(constantEnd) ||
    (other?.kind === 'design' && other.inputs.some((port) => port.name === name));
  const named = globals.filter((place) => isDriven(place) || partnersOf(place.shape.name).length > 0);
  const effect = await effectOf(lowered, places, named, options, session);
  const { valueIn, changes, summary } = effect;

  const isWritten = ({ shape }: Place): boolean => summary.returns !== t.FALSE && cellsOf(shape).some(changes);
  const given = places.filter(
    (place) =>
      place.kind === 'value' ||
      place.kind === 'pointer' ||
      isDriven(place) ||
      (named.includes(place) && !isWritten(place)),
  );
  const kept = globals
    .filter((place) => !given.includes(place) && isWritten(place))
    .flatMap(({ shape }) => cellsOf(shape).filter(({ pointer }) => !pointer));
  const outputsOver = (final: (cell: Cell) => Term): Port[] =>
    places.flatMap((place) => {
      const visible = place.object === undefined || isExported(place.object);
      if (place.kind === 'value' || (place.kind === 'global' && !isWritten(place))) return [];
      const required = place.kind === 'result' || (visible && isWritten(place));
      const port = portOf(place.shape, final, place.kind === 'pointer' && required ? changes : undefined);
      return port ? [required ? port : optional(port)] : [];
    });
  const outputs = outputsOver((cell) => valueIn(cell, 'final'));
  const system = systemOf(lowered, effect, given, kept);
  const read = new Set(
    variablesOf([
      ...outputs.filter((port) => !port.optional).map(({ value }) => value),
      summary.returns,
      summary.assumptions,
      ...system.states.map(({ next }) => next),
      ...summary.failures.map(({ bad }) => bad),
    ]),
  );
  const inputs = given.flatMap((place) => {
    const isInput = (cell: Cell): boolean =>
      place.kind !== 'pointer' || !changes(cell) || read.has(valueIn(cell, 'given'));
    return portOf(place.shape, (cell) => valueIn(cell, 'given'), isInput) ?? [];
  });
  const notes = [
    ...(lowered.blackBoxes.length > 0
      ? [`Taken to return any value and change nothing: ${lowered.blackBoxes.join(', ')}.`]
      : []),
    ...(summary.assumptions === t.TRUE ? [] : [`Assumed: what ${label} itself assumes.`]),
  ];
  const execute = (run: SystemWitness): Execution =>
    executeCalls(
      effect,
      kept,
      outputsOver((cell) => finalRegister(effect, cell)),
      run,
    );
  return { label, kind: 'function', system, inputs, outputs, result: RESULT, defined: summary.returns, notes, execute };
}

const rootOf = (name: string): string => name.replace(/[.[].*/, '');

const optional = (port: Port): Port => ({ ...port, optional: true, parts: port.parts?.map(optional) });

/** As many elements as the other side has for this name: in one wide port, or in ports that are numbered. */
function lengthOf(names: string[], element: SourceType, other: Side | undefined, mapped: string[]): number | undefined {
  // What points or refers to an array has its indices already.
  const shape = shapeOf(names[0], element);
  const indexed = 'parts' in shape && shape.array;
  const indices = mapped.flatMap((end) =>
    rootOf(end) === names[0] ? (/^\w+\[(\d+)\]/.exec(end)?.slice(1) ?? []) : [],
  );
  let length = indexed ? 0 : Math.max(0, ...indices.map((index) => Number(index) + 1));
  for (const direction of ['inputs', 'outputs'] as const) {
    const spell = (name: string): string => SPELLINGS[2](name, direction);
    for (const port of nodesOf(other?.[direction] ?? [])) {
      const [, stem, index] = /^(.*?)(\d+)$/.exec(spell(port.name)) ?? [];
      if (names.some((name) => spell(name) === spell(port.name)))
        length = Math.max(length, Math.floor(port.value.width / element.bits));
      else if (stem === spell(names[0]) && !indexed) length = Math.max(length, Number(index) + 1);
    }
  }
  return length > 1 ? length : undefined;
}

function systemOf(
  { signature }: LoweredFunction,
  effect: Effect,
  given: readonly Place[],
  kept: readonly Cell[],
): System {
  const { valueIn, summary } = effect;
  const cells = given.flatMap(({ shape }) => cellsOf(shape)).filter(({ pointer }) => !pointer);
  const states = kept.map(
    (cell): State => ({
      variable: valueIn(cell, 'given'),
      init: valueIn(cell, 'initial'),
      next: valueIn(cell, 'final'),
    }),
  );
  const system: System = {
    ...emptySystem(signature.name),
    inputs: [...cells.map((cell) => valueIn(cell, 'given')), ...summary.free],
    states,
    goals: goalsOf(effect, signature),
    signals: kept.map((cell) => ({
      name: cell.name.replace(/^.*::/, ''),
      value: valueIn(cell, 'given'),
      role: 'register',
      signed: cell.signed,
    })),
  };
  if (summary.assumptions !== t.TRUE)
    system.constraints.push({ holds: summary.assumptions, name: `the assumptions of ${signature.name}` });
  if (kept.length > 0 && summary.returns !== t.TRUE) {
    const variable = t.variable('$returned', 1);
    states.push({ variable, init: t.TRUE, next: summary.returns, role: 'helper' });
    system.constraints.push({ holds: variable, name: `each earlier call of ${signature.name} has returned` });
  }
  return system;
}

/** First the function's checks, in the order of `summary.failures`. */
function goalsOf({ call, summary, assumed }: Effect, { name, location }: LoweredFunction['signature']): Goal[] {
  const goal = (property: Property, bad: Term): Goal => ({ property, kind: 'safety', bad });
  const checks = summary.failures.map(({ property, bad }) =>
    goal(call.program.properties[property], t.and(assumed, bad)),
  );
  const cuts = summary.cuts.map(({ loop, location, when }, index) =>
    goal(
      {
        name: `unwind.${index}`,
        kind: 'limit',
        description: `--unwind cut a feasible path through ${loop}`,
        location,
        hint: 'raise it or leave it out',
      },
      when,
    ),
  );
  const unforeseen = goal(
    {
      name: 'assumed',
      kind: 'limit',
      description: `an --assume reads otherwise in the types of ${name}`,
      hint: 'select bits, as in a[31:0]',
    },
    t.not(assumed),
  );
  const lost = t.any(
    [...checks, ...cuts, unforeseen].flatMap((each) =>
      each.kind === 'safety' && losesPaths(each.property) ? [each.bad] : [],
    ),
  );
  const ends = goal(
    { name: 'returns', kind: 'assertion', description: `${name} returns`, location },
    t.not(t.or(summary.returns, lost)),
  );
  return [...checks, ...[...cuts, unforeseen, ends].filter((each) => each.kind === 'safety' && each.bad !== t.FALSE)];
}

const finalRegister = ({ call }: Effect, cell: Cell): Term => call.registers.get(cell)?.final as Term;

/** One run of the concrete interpreter for each cycle. The last waits until it is asked for, since it may never end. */
function executeCalls(effect: Effect, kept: readonly Cell[], outputs: readonly Port[], run: SystemWitness): Execution {
  const { call, summary, valueIn } = effect;
  let state = run.start;
  const witnessOf = (inputs: Assignment): ProgramWitness =>
    summary.witness(evaluatorOver(new Map([...state, ...inputs])));
  for (const inputs of kept.length > 0 ? run.inputs.slice(0, -1) : []) {
    const { registers } = runProgram(call.program, witnessOf(inputs));
    state = new Map(
      kept.map((cell) => [valueIn(cell, 'given').name, registers.get(finalRegister(effect, cell)) as Value]),
    );
  }
  const witness = witnessOf(run.inputs[run.inputs.length - 1]);
  return {
    outputs: () => {
      const { registers } = runProgram(call.program, witness);
      return outputs.flatMap(leavesOf).map(({ value }) => registers.get(value) as bigint);
    },
    failure: (goal) => summary.failures[goal] && replayProgram(call.program, summary.failures[goal].property, witness),
  };
}
