// The z3 binary as an independent oracle. One process answers a whole batch, so ask many questions at once.
import { spawnSync } from 'node:child_process';
import { SmtPrinter } from '../../src/term/smtlib.ts';
import { intern } from '../../src/term/term.ts';

/** What z3 prints for a script. Throws if it cannot run or reports an error. */
export function runZ3(script) {
  const { stdout, error } = spawnSync('z3', ['-in', '-T:200'], { input: script, encoding: 'utf8', maxBuffer: 1 << 28 });
  if (error) throw new Error(`cannot run z3: ${error.message}`);
  if (stdout.includes('(error')) throw new Error(`z3: ${stdout.slice(stdout.indexOf('(error'), 2000)}`);
  return stdout;
}

/** For each query, a condition or a list of conditions that must hold together: 'sat', 'unsat' or 'unknown'. */
export function z3Check(queries) {
  const scripts = queries.map((query) => {
    const conditions = [query].flat();
    const printer = new SmtPrinter();
    const definitions = printer.define(conditions).join('\n');
    const assertions = conditions.map((condition) => `(assert ${printer.holds(condition)})`).join('\n');
    return `(push 1)\n${definitions}\n${assertions}\n(check-sat)\n(pop 1)`;
  });
  const answers = runZ3(scripts.join('\n')).split('\n').filter(Boolean);
  if (answers.length !== queries.length) throw new Error(`z3 gave ${answers.length} of ${queries.length} answers`);
  return answers;
}

/** A term as it is written, which no rewrite rule has touched. */
export function rawTerm(op, width, args, { low = 0, indexWidth = 0 } = {}) {
  return intern({ op, width, indexWidth, args, low });
}

/** For each pair of terms, whether z3 proves them equal. */
export function z3Equal(pairs) {
  const differences = pairs.map((pair) => rawTerm('not', 1, [rawTerm('eq', 1, pair)]));
  return z3Check(differences).map((answer) => answer === 'unsat');
}
