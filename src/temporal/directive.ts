// `assert`, `assume` and `cover`: a formula becomes goals, or constraints and fairness, of a system.
//
// An assertion fails where the negation of its formula is satisfied, and a cover is reached where its formula is. So
// both search for an attempt that satisfies something, on a finite run or, failing that, on an infinite one.
import { inputError } from '../base/diagnostic.ts';
import type { Property } from '../model/property.ts';
import type { Operand } from '../model/system.ts';
import * as t from '../term/build.ts';
import { Term } from '../term/term.ts';
import { substitution } from '../term/walk.ts';
import { type Automaton, explore, hasLiveness, hasLocals } from './automaton.ts';
import { type Circuit, circuitIn, type Monitored } from './circuit.ts';
import { demandOf } from './demand.ts';
import { endpointOf } from './endpoint.ts';
import { NEVER } from './guard.ts';
import { buildMonitor, type Monitor } from './monitor.ts';
import { holds, not, provided } from './operators.ts';
import type { Formula, Sequence } from './syntax.ts';
import { universalAutomaton } from './universal.ts';
import { Unsupported } from './unsupported.ts';
import { triggersOf } from './vacuity.ts';

export interface Directive {
  kind: 'assert' | 'assume' | 'cover';
  property: Omit<Property, 'kind'>;
  formula: Formula;
  /** An attempt starts in each cycle in which this is true, or else at the next tick. True if absent. */
  enabled?: Term;
  /** Only the first cycle starts an attempt. */
  once?: boolean;
  /** Drops every open attempt, as `disable iff` does. */
  disabled?: Term;
  /** The clocks of the formula, the leading one first. An infinite run counts only if each of them keeps ticking. */
  ticks?: Term[];
  /** Variables of the leaves that are true where a sequence ends. Each sequence may read those before it. */
  endpoints?: { variable: Term; sequence: Sequence }[];
  operands?: Operand[];
}

/** The same directive with each of its terms replaced. */
export function mapDirective(directive: Directive, replace: (term: Term) => Term): Directive {
  const done = new Map<object, unknown>();
  const map = (value: unknown): unknown => {
    if (value instanceof Term) return replace(value);
    if (typeof value !== 'object' || value === null || value instanceof Map) return value;
    if (!done.has(value)) {
      const entries = (): object => Object.fromEntries(Object.entries(value).map(([key, part]) => [key, map(part)]));
      done.set(value, Array.isArray(value) ? value.map(map) : entries());
    }
    return done.get(value);
  };
  return map(directive) as Directive;
}

export function addDirective(system: Monitored, given: Directive): void {
  // What is assumed of the start of a run includes its reset, so that monitor does not wait for the reset to end.
  const circuit = circuitIn(system, given.property.name, given.kind === 'assume' && given.once ? 'helper' : 'monitor');
  try {
    const directive = withEndpoints(given, circuit);
    const [tick = t.TRUE] = directive.ticks ?? [];
    const due = attemptDue(directive, tick, circuit);
    const attempt = (formula: Formula): Formula => provided(due, provided(tick, unlessDisabled(formula, directive)));
    if (directive.kind === 'assume') addAssumption(system, directive, attempt(directive.formula), circuit);
    else if (directive.kind === 'cover') addGoals(system, directive, attempt(not(directive.formula)), circuit);
    else {
      addGoals(system, directive, attempt(directive.formula), circuit);
      addTriggers(system, directive, attempt, circuit);
    }
  } catch (error) {
    throw error instanceof Unsupported ? inputError(error.message, given.property.location, error.hint) : error;
  }
}

function withEndpoints(directive: Directive, circuit: Circuit): Directive {
  const [first, ...endpoints] = directive.endpoints ?? [];
  if (!first) return directive;
  const ends = endpointOf(first.sequence, circuit);
  const replace = substitution((variable) => (variable === first.variable ? ends : undefined));
  return withEndpoints(mapDirective({ ...directive, endpoints }, replace), circuit);
}

/** An attempt that is enabled between two ticks waits for the second. */
function attemptDue({ enabled = t.TRUE, once }: Directive, tick: Term, circuit: Circuit): Term {
  const asked = once ? t.and(enabled, t.not(circuit.delayed(t.TRUE))) : enabled;
  if (asked === t.TRUE || t.and(asked, t.not(tick)) === t.FALSE) return asked;
  const waiting = circuit.register();
  const due = t.or(asked, waiting.variable);
  waiting.next = t.and(due, t.not(tick));
  return due;
}

function unlessDisabled(formula: Formula, { disabled }: Directive): Formula {
  return disabled ? { op: 'abort', accept: true, synchronous: false, condition: disabled, formula } : formula;
}

/** A monitor without free inputs is worth a few times the states: induction and simulation both do better on it. */
function withoutChoices(formula: Formula, automaton: Automaton): Automaton | undefined {
  if (hasLocals(automaton)) return undefined;
  if (automaton.choices.length === 0) return automaton;
  return universalAutomaton(demandOf(formula), Math.min(4 * automaton.states.length + 16, 50_000));
}

type Failure = Pick<Monitor, 'fails' | 'overflows' | 'locals'>;

/** True in the first cycle in which some attempt cannot satisfy `formula` any more. */
function failureOf(formula: Formula, automaton: Automaton, circuit: Circuit): Failure {
  const universal = canFail(automaton) ? withoutChoices(formula, automaton) : automaton;
  if (universal) return canFail(universal) ? buildMonitor(universal, 'all', circuit) : CANNOT_FAIL;
  const counterexample = buildMonitor(explore(demandOf(not(formula))), 'picked', circuit);
  return { ...counterexample, fails: counterexample.succeeds };
}

const CANNOT_FAIL: Failure = { fails: t.FALSE, overflows: t.FALSE, locals: [] };

const canFail = ({ states }: Automaton): boolean => states.some(({ fails }) => fails !== NEVER);

function addGoals(system: Monitored, directive: Directive, formula: Formula, circuit: Circuit): void {
  const { operands = [], ticks = [] } = directive;
  const property: Property = { ...directive.property, kind: directive.kind === 'cover' ? 'cover' : 'assertion' };
  const automaton = explore(demandOf(formula));
  const { fails, overflows, locals } = failureOf(formula, automaton, circuit);
  const liveness = hasLiveness(automaton) && buildMonitor(explore(demandOf(not(formula))), 'single', circuit);
  const finite = fails !== t.FALSE || !liveness;
  if (finite) system.goals.push({ kind: 'safety', property, operands: [...operands, ...locals], bad: fails });
  if (liveness) {
    const justice = [liveness.busy, ...liveness.fairness(), ...new Set(ticks.filter((tick) => tick !== t.TRUE))];
    const part = finite ? { ...property, name: `${property.name}.liveness`, parent: property.name } : property;
    system.goals.push({ kind: 'liveness', property: part, operands: [...operands, ...liveness.locals], justice });
  }
  addLimit(system, directive, liveness ? t.or(overflows, liveness.overflows) : overflows);
}

function addAssumption(system: Monitored, directive: Directive, formula: Formula, circuit: Circuit): void {
  const { name, location } = directive.property;
  const automaton = explore(demandOf(formula));
  const universal = hasLiveness(automaton) ? undefined : withoutChoices(formula, automaton);
  const { fails, overflows, fairness } = buildMonitor(universal ?? automaton, 'all', circuit);
  const broken = overflows === t.FALSE ? fails : t.or(fails, circuit.delayed(overflows));
  if (broken !== t.FALSE) system.constraints.push({ holds: t.not(broken), name, location });
  for (const term of fairness()) system.fairness.push(term);
  addLimit(system, directive, overflows);
}

function addLimit(system: Monitored, { kind, property: { name, location } }: Directive, bad: Term): void {
  if (bad === t.FALSE) return;
  const property: Property = {
    name: `${name}.locals`,
    kind: 'limit',
    description: `two threads of ${name} are at the same point with different values of a local variable`,
    hint: 'Keep the threads apart, or hold the value in a register or an $anyconst instead.',
    location,
    parent: kind === 'assume' ? undefined : name,
  };
  system.goals.push({ kind: 'safety', property, bad });
}

function addTriggers(
  system: Monitored,
  { formula, property: { name, location }, enabled = t.TRUE, disabled = t.FALSE }: Directive,
  attempt: (formula: Formula) => Formula,
  circuit: Circuit,
): void {
  const triggers = triggersOf(formula);
  const antecedent = triggers.length > 1 ? 'one of its antecedents' : 'its antecedent';
  const description = triggers.length > 0 ? `${antecedent} never matches` : 'it is never enabled';
  if (triggers.length === 0 && (enabled !== t.TRUE || disabled !== t.FALSE)) triggers.push(holds(t.TRUE));
  for (const [index, trigger] of triggers.entries()) {
    const missed = attempt(not(trigger));
    const automaton = explore(demandOf(missed));
    // What only an infinite run can satisfy is never reached, and that would be a false alarm.
    if (hasLiveness(automaton)) continue;
    const { fails, overflows } = failureOf(missed, automaton, circuit);
    const property: Property = {
      name: `${name}.trigger.${index + 1}`,
      kind: 'trigger',
      description,
      location,
      parent: name,
    };
    system.goals.push({ kind: 'safety', property, bad: t.or(fails, overflows) });
  }
}
