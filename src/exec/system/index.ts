// A program as a transition system, so that the engines for hardware can prove loops that never end (as Long and
// Brayton do by way of Verilog). One step leads from a loop head to the next, and a counter says at which the run is.
import type { ProgramWitness } from '../../model/program/witness.ts';
import type { Program } from '../../model/program.ts';
import { cyclesOf } from '../../model/system/simulate.ts';
import type { Goal, State, System, SystemWitness } from '../../model/system.ts';
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';
import { variablesOf } from '../../term/walk.ts';
import { choicesOf, type Event } from '../ledger.ts';
import type { Machine, Settings } from '../machine.ts';
import { toTerm } from '../word.ts';
import { type Place, Places } from './places.ts';
import { Unfit } from './unfit.ts';

export interface Stepped {
  /** Its goals are the properties of the program, at the same positions. */
  system: System;
  places: Place[];
  /** Whether the run is at a place. */
  at(place: Place): Term;
  /** Whether this step evaluates an assertion of the user's. */
  visits(property: number): Term;
  witness(found: SystemWitness): ProgramWitness;
}

/** Throws `Unfit` if the program's state has no fixed size. */
export function programToSystem(program: Program, settings: Settings): Stepped {
  refuseInputsInInit(program);
  const explorer = new Places(program, settings);
  const { machine } = explorer;
  const places = explorer.explore();
  const counter = t.variable('$place', (places.length + 1).toString(2).length);
  const at = ({ number }: Place): Term => t.eq(counter, t.constant(counter.width, number));
  const excluded = t.constant(counter.width, places.length + 1);
  const states = [counterState(counter, places, at), ...slotStates(machine, places, at)];
  const happens = (events: (place: Place) => Event[], property: number): Term =>
    t.any(
      places.map((place) =>
        t.and(at(place), t.any(events(place).flatMap((event) => (event.property === property ? event.when : [])))),
      ),
    );
  const properties = [...program.properties, ...(program.hardware?.system.goals ?? []).map(({ property }) => property)];
  const goals = properties.map(
    (property, k): Goal => ({ kind: 'safety', property, bad: happens(({ ledger }) => ledger.failures, k) }),
  );
  const assumes = places.some(({ ledger }) => ledger.assumptions.length > 0);
  const system: System = {
    name: program.entry,
    inputs: inputsOf(machine, places, states),
    states,
    // This holds in the step in which an assumption fails, so the checks before that assumption still count.
    constraints: assumes ? [{ holds: t.ne(counter, excluded), name: "the program's assumptions" }] : [],
    fairness: [],
    goals,
    signals: states.map(({ variable }) => ({
      name: variable.name.replace(/^\$/, ''),
      value: variable,
      role: variable.indexWidth > 0 ? 'memory' : 'register',
      signed: false,
    })),
  };
  return {
    system,
    places,
    at,
    visits: (property) => happens(({ ledger }) => ledger.visits, property),
    witness: (found) => witnessOf(machine, places, system, found),
  };
}

/** A step takes the values of the hardware's registers before it knows all that the program will drive in that cycle. */
function refuseInputsInInit({ hardware }: Program): void {
  const inputs = new Set(hardware?.system.inputs);
  const inits = hardware?.system.states.flatMap(({ init }) => init ?? []) ?? [];
  if (variablesOf(inits).some((variable) => inputs.has(variable))) {
    throw new Unfit('the initial value of a register depends on an input');
  }
}

/** After the places come two more values: for a run that has ended, and for one that an assumption has excluded. */
function counterState(counter: Term, places: Place[], at: (place: Place) => Term): State {
  const value = (number: number): Term => t.constant(counter.width, number);
  const from = ({ ledger, moves }: Place): Term => {
    const ends = ledger.assumptions.length === 0 ? t.TRUE : t.any(ledger.endings.map(({ when }) => when));
    const otherwise = t.ite(ends, value(places.length), value(places.length + 1));
    return moves.reduce((rest, { when, to }) => t.ite(when, value(to.number), rest), otherwise);
  };
  return {
    variable: counter,
    init: value(0),
    next: places.reduce((rest, place) => t.ite(at(place), from(place), rest), counter),
  };
}

function slotStates({ circuit }: Machine, places: Place[], at: (place: Place) => Term): State[] {
  const nexts = new Map<Term, Term>();
  const inputs = circuit?.system.inputs ?? [];
  const present = new Set(inputs.map((input) => circuit?.freeInput(input, 0)));
  for (const place of places) {
    const own = new Map<Term, Term>();
    for (const { to, when, values, ticks } of place.moves) {
      // Where no move needs a slot, its value does not matter, so the first that does needs no condition.
      const assign = (variable: Term, value: Term): void => {
        own.set(variable, t.ite(when, value, own.get(variable) ?? value));
      };
      for (const [variable, value] of values) {
        if (to.ranges.get(variable)?.needsState()) assign(variable, toTerm(value, variable.width));
      }
      // A cycle may span steps, and its free inputs must stay as they are.
      for (const input of inputs) if (circuit) assign(circuit.freeInput(input, 0), circuit.freeInput(input, ticks));
    }
    for (const [variable, value] of own) nexts.set(variable, t.ite(at(place), value, nexts.get(variable) ?? variable));
  }
  const zeroOf = ({ width, indexWidth }: Term): Term =>
    indexWidth > 0 ? t.fill(indexWidth, t.zero(width)) : t.zero(width);
  return [...nexts].map(([variable, next]) => ({
    variable,
    next,
    init: present.has(variable) ? undefined : zeroOf(variable),
  }));
}

function inputsOf({ memory }: Machine, places: Place[], states: State[]): Term[] {
  const events = places.flatMap(({ ledger }) => [...ledger.failures, ...ledger.visits, ...ledger.choices]);
  const variables = new Set(variablesOf([...states.map(({ next }) => next), ...events.map(({ when }) => when)]));
  for (const { variable } of states) variables.delete(variable);
  if ([...memory.addresses.placements.values()].some(({ variable }) => variables.has(variable))) {
    throw new Unfit('it computes with the address of an object');
  }
  return [...variables];
}

function witnessOf(machine: Machine, places: Place[], system: System, found: SystemWitness): ProgramWitness {
  const { circuit, program } = machine;
  const witness: ProgramWitness = { choices: [], addresses: new Map(), casts: new Map() };
  let cycle = 0;
  for (const { value } of cyclesOf(system, found)) {
    const place = places[Number(value(system.states[0].variable))];
    if (!place) break;
    for (const choice of choicesOf(place.ledger.choices, program.layout, value)) witness.choices.push(choice);
    if (!circuit) continue;
    const { start, inputs } = circuit.witness(value);
    witness.hardware ??= { start, inputs: [] };
    for (const [k, assignment] of inputs.entries()) witness.hardware.inputs[cycle + k] = assignment;
    cycle += place.moves.find(({ when }) => value(when))?.ticks ?? 0;
  }
  return witness;
}
