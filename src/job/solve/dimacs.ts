// A CNF goes straight to the SAT solver, and the answer comes in the lines of the SAT competitions.
import { Stopped } from '../../base/deadline.ts';
import { usageError } from '../../base/diagnostic.ts';
import { readDimacs } from '../../lang/dimacs/read.ts';
import { loadChosenSat } from '../../solver/load.ts';
import { OutOfMemory } from '../../solver/sat/sat.ts';
import { type Ending, type Solving, STATUS_LINES, wholeText } from './solving.ts';

const LITERALS_A_LINE = 10;

/** A model has a value for each variable, from 1 on. Those that no clause mentions are false. */
async function search(
  literals: Int32Array,
  variables: number,
  { session }: Solving,
): Promise<Uint8Array | 'unsat' | 'unknown'> {
  const sat = (await loadChosenSat(session.deadline))();
  try {
    const used = literals.reduce((most, literal) => Math.max(most, Math.abs(literal)), 0);
    for (let variable = 1; variable <= used; variable++) sat.newVariable();
    for (const literal of literals) sat.add(literal);
    const answer = sat.solve();
    if (answer !== 'sat') return answer;
    return new Uint8Array(variables + 1).map((_, variable) =>
      variable > 0 && variable <= used && sat.value(variable) ? 1 : 0,
    );
  } catch (error) {
    if (error instanceof OutOfMemory) session.warn({ message: error.message });
    else if (!(error instanceof Stopped)) throw error;
    return 'unknown';
  } finally {
    sat.dispose();
  }
}

function checkModel(literals: Int32Array, values: Uint8Array): void {
  let isSatisfied = false;
  for (const literal of literals) {
    if (literal === 0 && !isSatisfied) throw new Error('a model breaks a clause');
    isSatisfied = literal !== 0 && (isSatisfied || (values[Math.abs(literal)] === 1) === literal > 0);
  }
}

export async function solveDimacs(solving: Solving): Promise<Ending> {
  const { file, engine, print } = solving;
  if (engine === 'narrow')
    throw usageError("the engine 'narrow' needs words, and a CNF has none", 'Leave out --engine.');
  const { variables, literals } = readDimacs(file, await wholeText(solving));
  const found = await search(literals, variables, solving);
  if (typeof found === 'string') {
    print(STATUS_LINES[found]);
    return found;
  }
  checkModel(literals, found);
  const lines = [STATUS_LINES.sat];
  for (let first = 1; first <= variables + 1; first += LITERALS_A_LINE) {
    const row = Array.from(found.subarray(first, first + LITERALS_A_LINE), (value, i) =>
      value ? first + i : -first - i,
    );
    lines.push(['v', ...row, ...(row.length < LITERALS_A_LINE ? [0] : [])].join(' '));
  }
  print(lines.join('\n'));
  return 'sat';
}
