// DIMACS CNF. The header's counts are checked, because a file that was cut short has models that the whole one lacks.
import { inputError } from '../../base/diagnostic.ts';
import { readText } from '../../base/source.ts';

export interface Dimacs {
  variables: number;
  /** Each clause ends in 0. */
  literals: Int32Array;
}

const MOST_VARIABLES = 2 ** 28;
const [SPACE, MINUS, ZERO] = [...' -0'].map((character) => character.charCodeAt(0));

function failAt(file: string, text: string, at: number, message: string, hint?: string): never {
  let [line, start] = [1, 0];
  for (let end = text.indexOf('\n'); end >= 0 && end < at; end = text.indexOf('\n', start))
    [line, start] = [line + 1, end + 1];
  throw inputError(message, { file, line, column: at - start + 1 }, hint);
}

function lineEnd(text: string, at: number): number {
  const end = text.indexOf('\n', at);
  return end < 0 ? text.length : end;
}

export function readDimacs(file: string, text: string = readText(file)): Dimacs {
  const fail = (at: number, message: string, hint?: string): never => failAt(file, text, at, message, hint);
  const start = /^[ \t]*[^c\s]/m.exec(text)?.index ?? 0;
  const header = /^\s*p\s+cnf\s+(\d+)\s+(\d+)\s*$/.exec(text.slice(start, lineEnd(text, start)));
  if (!header) return fail(start, "expected the header 'p cnf VARIABLES CLAUSES'");
  const [variables, promised] = [Number(header[1]), Number(header[2])];
  if (variables > MOST_VARIABLES) fail(start, `more than ${MOST_VARIABLES} variables are not supported`);
  const literals = new Int32Array((text.length >> 1) + 2);
  let [count, clauses] = [0, 0];
  // SATLIB's files end with a % and a stray 0.
  for (let at = lineEnd(text, start); at < text.length && text[at] !== '%'; at++) {
    const first = text.charCodeAt(at);
    if (first <= SPACE) continue;
    if (text[at] === 'c') {
      at = lineEnd(text, at);
      continue;
    }
    const from = at;
    if (first === MINUS) at++;
    let variable = 0;
    for (let digit = text.charCodeAt(at) - ZERO; digit >= 0 && digit <= 9; digit = text.charCodeAt(++at) - ZERO) {
      variable = variable * 10 + digit;
    }
    if (text.charCodeAt(at) > SPACE || (first === MINUS && variable === 0)) fail(from, 'expected a literal, or 0');
    if (variable > variables) fail(from, `variable ${variable} is beyond the ${variables} of the header`);
    literals[count++] = first === MINUS ? -variable : variable;
    if (variable === 0) clauses++;
  }
  if (count > 0 && literals[count - 1] !== 0) [count, clauses] = [count + 1, clauses + 1];
  if (clauses !== promised) {
    fail(
      start,
      `the header promises ${promised} clauses, and the file has ${clauses}`,
      'If it is whole, mend the header.',
    );
  }
  return { variables, literals: literals.subarray(0, count) };
}
