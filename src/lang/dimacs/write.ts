// DIMACS CNF.
import type { Clauses } from '../../model/system/clauses.ts';

export function writeDimacs({ variables, literals, names }: Clauses): string {
  const lines = Array.from(names, ([variable, name]) => `c ${variable} ${name.replace(/\s/g, ' ')}`);
  const header = lines.push('') - 1;
  for (let start = 0, end = 0; start < literals.length; start = end) {
    end = literals.indexOf(0, start) + 1;
    lines.push(literals.slice(start, end).join(' '));
  }
  lines[header] = `p cnf ${variables} ${lines.length - header - 1}`;
  return `${lines.join('\n')}\n`;
}
