// B-cubing against the built-in CaDiCaL, on every .cnf file below a folder.
//
//   node bench/bcube.js FOLDER [SECONDS] [SOLVER...]
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { bitproof, measure, printTable } from './measure.js';

const [folder, seconds = '10', ...named] = process.argv.slice(2);
const limit = Number(seconds);
if (!folder || !(limit > 0)) {
  console.error('usage: node bench/bcube.js FOLDER [SECONDS] [SOLVER...]');
  process.exit(1);
}

const solvers = ['CaDiCaL', ...(named.length > 0 ? named : ['bcube', 'supercube', 'bcube-rr'])];
const answers = { 10: 'sat', 20: 'unsat' };
const files = readdirSync(folder, { recursive: true }).filter((file) => file.endsWith('.cnf'));

async function race(file) {
  const runs = [];
  for (const solver of solvers) {
    const choice = solver === 'CaDiCaL' ? [] : ['--solver', solver];
    const run = await measure(bitproof('solve', join(folder, file), '--jobs', '1', ...choice), { limit });
    if (run.code !== null && !answers[run.code]) throw new Error(`${solver} failed on ${file}:\n${run.stderr}`);
    runs.push({ answer: answers[run.code], seconds: run.seconds });
  }
  const [answer = 'unknown', other] = new Set(runs.flatMap((run) => run.answer ?? []));
  if (other) throw new Error(`the solvers disagree on ${file}`);
  return { file, answer, runs };
}

const results = [];
for (const file of files.sort()) results.push(await race(file));

printTable(
  ['File', 'Answer', ...solvers],
  results.map(({ file, answer, runs }) => [file, answer, ...runs.map((run) => (run.answer ? run.seconds : '-'))]),
);
printTable(
  ['Solver', `Solved of ${files.length} in ${limit} s`, 'PAR-2 (s)'],
  solvers.map((solver, i) => {
    const runs = results.map((result) => result.runs[i]);
    const par2 = runs.reduce((sum, run) => sum + (run.answer ? run.seconds : 2 * limit), 0);
    return [solver, runs.filter((run) => run.answer).length, par2];
  }),
);
