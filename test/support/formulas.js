// Seeded random conditions, for tests of the solver.
import * as t from '../../src/term/build.ts';
import { isArray } from '../../src/term/term.ts';
import { randomTerms } from './terms.js';
import { rawTerm } from './z3.js';

/** Comparisons among random terms. */
export function randomConditions(random, widths = [1, 3, 6]) {
  const terms = randomTerms(random, 16, widths).filter((term) => !isArray(term));
  return terms.map((term) => {
    const other = random.pick(terms.filter(({ width }) => width === term.width));
    const right = other === term ? t.constant(term.width, random.value(term.width)) : other;
    const condition = rawTerm(random.pick(['eq', 'eq', 'ult', 'slt']), 1, [term, right]);
    return random.below(2) ? condition : t.not(condition);
  });
}

/** Equalities of reads, of indices and of whole arrays, over so few variables that they often clash. */
export function randomArrayConditions(random, indexWidth, withCopies) {
  const { below, pick } = random;
  const width = 1 + below(2);
  const leaves = (name, bits) => [
    ...[0, 1, 2].map((i) => t.variable(`${name}${i}_${bits}`, bits)),
    ...[0, 1].map(() => t.constant(bits, random.value(bits))),
  ];
  const [indices, values] = [leaves('i', indexWidth), leaves('e', width)];
  const arrays = [0, 1].map((i) => t.variable(`a${i}_${indexWidth}_${width}`, width, indexWidth));
  const conditions = [t.eq(indices[0], indices[1])];
  const addArray = (op, ...args) => arrays.push(rawTerm(op, width, args, { indexWidth }));
  const compare = (a, b) => conditions.push(below(3) ? rawTerm('eq', 1, [a, b]) : t.not(rawTerm('eq', 1, [a, b])));
  const steps = [
    () => addArray('store', pick(arrays), pick(indices), pick(values)),
    () => addArray('store', arrays.at(-1), pick(indices), pick(values)),
    () => {
      for (let i = below(6); i > 0; i--) {
        addArray('store', arrays.at(-1), t.constant(indexWidth, random.value(indexWidth)), pick(values));
      }
    },
    () => addArray('ite', pick(conditions), pick(arrays), pick(arrays)),
    () => below(2) && addArray('fill', pick(values)),
    () => withCopies && addArray('copy', pick(arrays), pick(indices), pick(arrays), pick(indices), pick(indices)),
    () => values.push(rawTerm('select', width, [pick(arrays), pick(indices)])),
    () => compare(rawTerm('select', width, [pick(arrays), pick(indices)]), pick(values)),
    () => compare(rawTerm('select', width, [arrays.at(-1), pick(indices)]), values.at(-1)),
    () => compare(pick(arrays), pick(arrays)),
    () => compare(pick(indices), pick(indices)),
    () => indices.push(t.add(pick(indices), t.resize(values.at(-1), indexWidth))),
  ];
  for (let i = 0; i < 30; i++) pick(steps)();
  return conditions;
}
