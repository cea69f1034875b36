// What a system does on one word, over all choices of its other inputs, by explicit enumeration.
import { evaluator } from '../../src/term/evaluate.ts';

/** The runs that keep the constraints, as steps between nodes. `signals` maps the names in a letter to variables. */
export function runsOn(system, signals, w, watched) {
  const driven = new Map(Object.entries(signals).map(([name, variable]) => [variable, name]));
  const free = system.inputs.filter((input) => !driven.has(input));
  const nodes = new Map();
  const nodeAt = (position, values, cycle) => {
    const key = `${position} ${values}`;
    if (!nodes.has(key)) nodes.set(key, { position, values, cycle });
    return nodes.get(key);
  };
  const indices = new Map(system.states.map(({ variable }, index) => [variable, index]));
  const steps = [];
  nodeAt(
    0,
    system.states.map(({ init }) => init.value),
    0,
  );
  for (const from of nodes.values()) {
    for (let choice = 0; choice < 2 ** free.length; choice++) {
      const value = evaluator((variable) => {
        if (indices.has(variable)) return from.values[indices.get(variable)];
        return BigInt(
          driven.has(variable) ? w.at(from.position)[driven.get(variable)] : (choice >> free.indexOf(variable)) & 1,
        );
      });
      if (!system.constraints.every(({ holds }) => value(holds))) continue;
      const to = nodeAt(
        w.wrap(from.position + 1),
        system.states.map(({ next }) => value(next)),
        from.cycle + 1,
      );
      steps.push({ from, to, true: new Set(watched.filter((term) => value(term))) });
    }
  }
  return steps;
}

/** The first cycle in which some run makes the term true. */
export function earliest(steps, term) {
  return steps.find((step) => step.true.has(term))?.from.cycle ?? Infinity;
}

/** How many cycles the longest run has, up to `most`. */
export function longestRun(steps, most) {
  let reached = new Set(steps.slice(0, 1).map(({ from }) => from));
  for (let cycles = 0; cycles < most; cycles++) {
    reached = new Set(steps.filter(({ from }) => reached.has(from)).map(({ to }) => to));
    if (reached.size === 0) return cycles;
  }
  return most;
}

/** Whether some infinite run makes each term true infinitely often. */
export function hasFairRun(allSteps, terms) {
  for (let steps = allSteps; ; ) {
    const before = steps.length;
    for (const term of [undefined, ...terms]) {
      const sources = new Map();
      for (const { from, to } of steps) sources.get(to)?.push(from) ?? sources.set(to, [from]);
      const leadsThere = new Set(steps.filter((step) => !term || step.true.has(term)).map(({ from }) => from));
      for (const node of leadsThere) for (const source of sources.get(node) ?? []) leadsThere.add(source);
      steps = steps.filter(({ to }) => leadsThere.has(to));
    }
    if (steps.length === before) return before > 0;
  }
}
