// Small random transition systems, an oracle that enumerates their states, and a way to run an engine in this thread.
import { Deadline, Stopped } from '../../src/base/deadline.ts';
import { systemMembers } from '../../src/run/portfolio/system.ts';
import * as t from '../../src/term/build.ts';
import { evaluator } from '../../src/term/evaluate.ts';
import { ArrayValue } from '../../src/term/value.ts';
import { seededRandom } from './terms.js';

export function systemOf(parts) {
  return { name: 'top', inputs: [], states: [], constraints: [], fairness: [], goals: [], signals: [], ...parts };
}

export const never = (name, bad) => ({ kind: 'safety', property: { name, kind: 'assertion', description: name }, bad });

/**
 * A few bits of state, some uninitialised and some initialised from other states or from inputs. With `indexWidth` it
 * has a memory of which two cells are used, so one seed gives the same behaviour at any index width.
 */
export function randomSystem(seed, { liveness = false, indexWidth = 0 } = {}) {
  const { below, pick } = seededRandom(seed);
  const inputs = [t.variable('go', 1), t.variable('data', 1 + below(2))];
  const widths = indexWidth ? [1, 2, 1] : [1, 2, pick([1, 2, 3]), pick([1, 2])];
  const registers = widths.map((width, i) => t.variable(`r${i}`, width));
  const memory = indexWidth ? t.variable('memory', 1, indexWidth) : undefined;
  const term = (width, depth, leaves = [...registers, ...registers, ...inputs], reads = memory) => {
    const sub = (bits = width) => term(bits, depth - 1 - below(2), leaves, reads);
    if (depth <= 0) return below(6) === 0 ? t.constant(width, below(8)) : t.resize(pick(leaves), width);
    const choice = below(reads ? 9 : 7);
    if (choice > 6) return t.resize(t.select(reads, t.zext(sub(1), indexWidth)), width);
    if (choice > 4) return t.ite(sub(1), sub(), sub());
    if (choice > 3) return t.resize(pick([t.eq, t.ult])(sub(2), sub(2)), width);
    return pick([t.add, t.add, t.and, t.and, t.or, t.xor, t.sub])(sub(), sub());
  };
  const states = registers.map((variable, i) => {
    const { width } = variable;
    const kind = below(8);
    const earlier = [...registers.slice(0, i), ...(kind === 2 || i === 0 ? inputs : [])];
    const init = kind === 0 ? undefined : kind < 3 ? term(width, below(2), earlier, null) : t.constant(width, below(2));
    const counts = t.add(variable, t.resize(term(1, 1), width));
    return {
      variable,
      init,
      next: pick([counts, term(width, 2), term(width, 3), t.ite(term(1, 2), term(width, 1), variable)]),
    };
  });
  if (below(3) === 0) {
    const { variable, init, next } = pick(states);
    const twin = t.variable('twin', variable.width);
    registers.push(twin);
    states.push({
      variable: twin,
      init: t.not(init ?? variable),
      next: t.not(below(4) ? next : term(variable.width, 1)),
    });
  }
  if (memory) {
    const written = t.store(memory, t.zext(term(1, 1), indexWidth), term(1, 2));
    const init = pick([undefined, t.fill(indexWidth, t.FALSE), t.fill(indexWidth, registers[0])]);
    states.push({ variable: memory, init, next: t.ite(term(1, 1), written, memory) });
  }
  const rare = () => t.all([t.eq(term(2, 1, registers), t.constant(2, below(4))), term(1, 2), term(1, 0, registers)]);
  const goals = Array.from({ length: 3 }, (_, i) => {
    const goal = never(`p${i}`, rare());
    const justice = liveness ? Array.from({ length: below(3) }, () => pick([rare(), term(1, 1)])) : undefined;
    return justice ? { kind: 'liveness', property: goal.property, justice } : goal;
  });
  const constraints = Array.from({ length: below(3) }, (_, i) => ({
    name: `c${i}`,
    holds: pick([t.not(rare()), t.or(term(1, 1), term(1, 2))]),
  }));
  const fairness = liveness && below(2) ? [term(1, 1)] : [];
  return systemOf({ inputs, states, constraints, fairness, goals });
}

function* assignments(variables) {
  const bits = variables.map(({ width, indexWidth }) => width * 2 ** indexWidth);
  for (let code = 0; code < 2 ** bits.reduce((a, b) => a + b, 0); code++) {
    let rest = BigInt(code);
    const take = (width) => {
      const value = BigInt.asUintN(width, rest);
      rest >>= BigInt(width);
      return value;
    };
    const cells = ({ width, indexWidth }) =>
      Array.from({ length: 2 ** indexWidth }, (_, i) => [BigInt(i), take(width)]);
    yield new Map(
      variables.map((v) => [v, v.indexWidth ? new ArrayValue(v.indexWidth, 0n, new Map(cells(v))) : take(v.width)]),
    );
  }
}

function keyOf(value) {
  return typeof value === 'bigint'
    ? value
    : Array.from({ length: 2 ** value.indexWidth }, (_, i) => value.read(BigInt(i)));
}

/** The allowed steps out of each state, by its key, and those that a run may start with. */
function graphOf({ states, inputs, constraints }) {
  const steps = new Map();
  const first = [];
  for (const state of assignments(states.map(({ variable }) => variable))) {
    const from = String([...state.values()].map(keyOf));
    steps.set(from, []);
    for (const input of assignments(inputs)) {
      const value = evaluator((variable) => state.get(variable) ?? input.get(variable));
      if (!constraints.every(({ holds }) => value(holds))) continue;
      const step = { from, to: String(states.map(({ next }) => keyOf(value(next)))), value };
      steps.get(from).push(step);
      const same = (a, b) => String(keyOf(value(a))) === String(keyOf(value(b)));
      if (states.every(({ variable, init }) => !init || same(variable, init))) first.push(step);
    }
  }
  return { steps, first };
}

/**
 * For each goal, the first cycle in which it is reached; for a liveness goal, 0 if it has a fair run. Infinity where
 * there is none. `dies` is the first cycle that no run gets through.
 */
export function enumerate(system) {
  const { steps, first } = graphOf(system);
  const after = (layer) => [...new Set(layer.map(({ to }) => to))].flatMap((key) => steps.get(key));
  const depths = new Map();
  for (let layer = first, depth = 0; layer.length > 0; depth++) {
    for (const step of layer) depths.set(step, depth);
    layer = after(layer).filter((step) => !depths.has(step));
  }
  /** The steps from which a run can go on for ever and meet each condition again and again. */
  const endless = (conditions) => {
    for (let live = [...depths.keys()]; ; ) {
      const before = live.length;
      for (const condition of [t.TRUE, ...conditions]) {
        const leads = new Set(live.filter(({ value }) => value(condition)).map(({ from }) => from));
        for (let size = -1; size < leads.size; ) {
          size = leads.size;
          for (const { from, to } of live) if (leads.has(to)) leads.add(from);
        }
        live = live.filter(({ to }) => leads.has(to));
      }
      if (live.length === before) return live;
    }
  };
  let dies = endless([]).length > 0 ? Infinity : 0;
  for (let layer = first; dies < Infinity && layer.length > 0; layer = after(layer)) dies++;
  const reached = system.goals.map((goal) => {
    if (goal.kind === 'liveness') return endless([...goal.justice, ...system.fairness]).length > 0 ? 0 : Infinity;
    return Math.min(...[...depths].filter(([{ value }]) => value(goal.bad)).map(([, depth]) => depth));
  });
  return { reached, dies };
}

/** Everything that one engine reports. Nobody answers what it delegates. */
export async function runEngine(name, system, { bound, engines = [name], milliseconds = 60_000, onFinding } = {}) {
  const findings = [];
  const deadline = new Deadline(Date.now() + milliseconds);
  const context = {
    deadline,
    jobs: 1,
    isOpen: () => true,
    isProved: () => false,
    holdsTo: () => -1,
    report: (finding) => {
      findings.push(finding);
      onFinding?.(finding, deadline);
    },
    progress: () => {},
    delegate: async () => {},
  };
  const engine = await systemMembers.find((member) => member.name === name).load();
  try {
    await engine({ kind: 'system', system, effort: { bound, engines } }, context);
  } catch (error) {
    if (!(error instanceof Stopped)) throw error;
  }
  return findings;
}

/** The last word on each goal. */
export function verdictsOf(system, findings) {
  return system.goals.map((_, goal) => findings.findLast(({ property }) => property === goal));
}

/** What the call throws, if anything. */
export function failureOf(call) {
  try {
    return void call();
  } catch (error) {
    return error;
  }
}

/** Copies of a text, each with a few characters dropped, changed or repeated. */
export function mutations(text, count) {
  const { below, pick } = seededRandom(text.length);
  return Array.from({ length: count }, () => {
    const at = below(text.length);
    const piece = pick([
      '',
      ' ',
      '\n',
      '-',
      String(below(40)),
      '99999999999',
      '\xff',
      text.slice(below(text.length)).slice(0, 6),
    ]);
    return text.slice(0, at) + piece + text.slice(at + below(3));
  });
}
