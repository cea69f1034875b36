// DIMACS CNF.

export interface Clauses {
  variables: number;
  /** Each clause ends in 0. */
  literals: number[];
  /** Which variable stands for which bit of the model. */
  names: Map<number, string>;
}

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
