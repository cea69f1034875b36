// Which values of a run are the reasons for its failure. Going back from the failing condition, an operator needs only
// the arguments that force its value: the chosen side of a multiplexer, or one zero of a conjunction. Inputs that are
// never needed may all change at once and the run still fails. This is the justification of Ravi and Somenzi, "Minimal
// Assignments for Bounded Model Checking", on words.
import { cyclesOf, firstCycle, settle } from '../../model/system/simulate.ts';
import { coneOfInfluence, goalTerms, statesBehind, statesByVariable } from '../../model/system/slice.ts';
import type { System, SystemWitness } from '../../model/system.ts';
import type { Trace, Wave } from '../../model/trace.ts';
import type { Evaluator } from '../../term/evaluate.ts';
import type { Term } from '../../term/term.ts';
import { mask } from '../../term/value.ts';
import { variablesOf } from '../../term/walk.ts';

export interface Reasons {
  /** For each cycle, the inputs and states that are needed in it. */
  needed: Set<Term>[];
  /** The terms that the goal itself, and not only a constraint, needs in some cycle. */
  causes: Set<Term>;
}

/** The design at one point of a run, and what is asked of it there. */
export interface Instant {
  cycle: number;
  evaluator(): Evaluator;
  /** Whether the states still have their initial values. */
  isInitial: boolean;
  /** What gives a state its value at the next instant. It keeps its value if there is none. */
  leavesBy?: 'next' | 'settled';
  /** Terms whose values the failure needs, and others that must keep theirs. */
  causes: Term[];
  conditions: Term[];
}

export function reasonsOf(system: System, goalIndex: number, witness: SystemWitness): Reasons {
  const goal = system.goals[goalIndex];
  const { loopStart = Infinity, inputs, start } = witness;
  const recurring = goal.kind === 'liveness' ? [...goal.justice, ...system.fairness] : [];
  const repeating = new Set(goal.kind === 'liveness' ? statesBehind(system, recurring) : []);
  const closing = system.states.flatMap(({ variable, next }) => (repeating.has(variable) ? next : []));
  const instants = Array.from(cyclesOf(system, witness), ({ states }, cycle): Instant => {
    const isLast = cycle === inputs.length - 1;
    return {
      cycle,
      evaluator: () => (cycle > 0 ? settle(states, inputs[cycle]) : firstCycle(system, start, inputs[0])).value,
      isInitial: cycle === 0,
      leavesBy: 'next',
      causes: cycle >= loopStart ? recurring : isLast ? goalTerms(goal) : [],
      conditions: system.constraints
        .map(({ holds }) => holds)
        .concat(isLast ? closing : [], cycle === loopStart ? [...repeating] : []),
    };
  });
  return reasonsAlong(system, instants);
}

export function reasonsAlong(system: System, instants: Instant[]): Reasons {
  const states = statesByVariable(system);
  const reasons: Reasons = { needed: [], causes: new Set() };
  let [causing, allowing]: Term[][] = [[], []];
  for (const { cycle, evaluator, isInitial, leavesBy, causes, conditions } of instants.toReversed()) {
    const [value, seen] = [evaluator(), new Set<Term>()];
    const initOf = (variable: Term): Term | undefined => (isInitial ? states.get(variable)?.init : undefined);
    const sourcesOf = (variables: Term[]): Term[] =>
      variables.filter((each) => states.has(each)).map((each) => (leavesBy && states.get(each)?.[leavesBy]) ?? each);
    causing = justify(sourcesOf(causing).concat(causes), value, initOf, seen);
    for (const term of seen) reasons.causes.add(term);
    allowing = justify(sourcesOf(allowing).concat(conditions), value, initOf, seen);
    reasons.needed[cycle] = new Set([...(reasons.needed[cycle] ?? []), ...causing, ...allowing]);
  }
  return reasons;
}

/** The variables, beyond those already `seen`, whose values force those of the terms in `pending`. */
export function justify(
  pending: Term[],
  value: Evaluator,
  initOf?: (state: Term) => Term | undefined,
  seen: Set<Term> = new Set(),
): Term[] {
  const variables: Term[] = [];
  for (let term = pending.pop(); term; term = pending.pop()) {
    if (term.op === 'const' || seen.has(term)) continue;
    seen.add(term);
    if (term.op === 'var') variables.push(term);
    const init = term.op === 'var' && initOf?.(term);
    pending.push(...(init ? [init] : forcingArguments(term, value, seen)));
  }
  return variables;
}

function forcingArguments({ op, args, width }: Term, value: Evaluator, seen: Set<Term>): readonly Term[] {
  if (op === 'ite') return [args[0], args[value(args[0]) ? 1 : 2]];
  if (op !== 'and' && op !== 'or' && op !== 'mul') return args;
  const forcing = args.filter((arg) => value(arg) === (op === 'or' ? mask(width) : 0n));
  return forcing.length === 0 ? args : [forcing.find((arg) => seen.has(arg)) ?? forcing[0]];
}

/** The same run, with zero for each free value that is no reason. */
export function withoutNeedless(witness: SystemWitness, { needed }: Reasons): SystemWitness {
  const kept = (values: SystemWitness['start'], cycle: number): SystemWitness['start'] => {
    const names = new Set(Array.from(needed[cycle], ({ name }) => name));
    return new Map([...values].filter(([name]) => names.has(name)));
  };
  return { ...witness, start: kept(witness.start, 0), inputs: witness.inputs.map(kept) };
}

/**
 * Says of each wave where it is declared and, given the reasons, whether it is a cause and when it does not matter.
 * `roots` are the terms that the failure reads. Rewriting may have left no trace of a signal's own term in them, so a
 * signal also counts through the state of its name, or by being a part of the failing expression.
 */
export function annotated(trace: Trace, system: System, roots: Term[], reasons?: Reasons): Trace {
  const { waveform, failure } = trace;
  if (!waveform) return trace;
  const signals = new Map(system.signals.map((signal) => [signal.name, signal]));
  const cone = coneOfInfluence(system, roots);
  const states = new Map(
    system.states.flatMap(({ variable }) => (cone.has(variable) ? [[variable.name, variable]] : [])),
  );
  const operands = new Set(failure.operands.map(({ text }) => text));
  const inputs = new Set(system.inputs);
  const annotate = (wave: Wave): Wave => {
    const signal = signals.get(wave.name) ?? signals.get(wave.name.replace(/\[-?\d+\]$/, ''));
    if (!signal) return wave;
    const state = states.get(wave.name);
    const relevant = wave.relevant || state !== undefined || operands.has(wave.name);
    const placed = { ...wave, relevant, location: signal.location };
    if (!reasons) return placed;
    const { causes, needed } = reasons;
    const isCause = relevant && (operands.has(wave.name) || causes.has(signal.value) || causes.has(state as Term));
    const read = wave.role === 'input' ? variablesOf([signal.value]) : [];
    const isFree = read.length > 0 && read.every((variable) => inputs.has(variable));
    const idle = isFree ? [...wave.values.keys()].filter((cycle) => !read.some((each) => needed[cycle].has(each))) : [];
    return { ...placed, isCause, dontCare: idle.length > 0 ? new Set(idle) : undefined };
  };
  return { ...trace, waveform: { ...waveform, waves: waveform.waves.map(annotate) } };
}
