// What one tiny query costs in CaDiCaL, across the WebAssembly boundary, as the circuit around it grows. IC3 asks
// millions of them. Run it with the Node 24 that comes with bitproof: node_modules/.bin/node bench/crossing.js
import { Deadline } from '../src/base/deadline.ts';
import { loadSat } from '../src/solver/sat/cadical.ts';
import { printTable } from './measure.js';

const QUERIES = 2000;
const makeSat = await loadSat(new Deadline());

/** Each query asks for the output of one of so many independent AND gates. */
function microsecondsPerQuery(gates) {
  const sat = makeSat({ lucky: false });
  const outputs = Array.from({ length: gates }, () => {
    const [a, b, out] = [sat.newVariable(), sat.newVariable(), sat.newVariable()];
    for (const clause of [
      [-out, a],
      [-out, b],
      [out, -a, -b],
    ])
      sat.addClause(clause);
    sat.freeze(out);
    return out;
  });
  const started = performance.now();
  for (let i = 0; i < QUERIES; i++) {
    if (sat.solve([outputs[i % gates]]) !== 'sat') throw new Error('an AND gate can be true');
  }
  return (1000 * (performance.now() - started)) / QUERIES;
}

microsecondsPerQuery(100);
printTable(
  ['Gates', 'Microseconds a query'],
  [1, 1000, 10_000].map((gates) => [gates, microsecondsPerQuery(gates)]),
);
