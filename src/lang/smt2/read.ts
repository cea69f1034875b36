// An SMT-LIB file as one formula, for jobs that ask their own questions of it.
import { inputError } from '../../base/diagnostic.ts';
import { readText } from '../../base/source.ts';
import type { Term } from '../../term/term.ts';
import { congruence } from './functions.ts';
import { headOf, Scanner, ScriptError } from './scan.ts';
import type { Typed } from './sorts.ts';
import { AssertionStack } from './stack.ts';

export interface Formula {
  assertions: Term[];
  /** The declared constants, and the defined ones, by their names without bars. */
  variables: Map<string, Typed>;
}

/** The assertions that stand at the first `check-sat`, or else at the end. */
export function readSmt2(file: string, text: string = readText(file)): Formula {
  const stack = new AssertionStack();
  try {
    for (const command of new Scanner().feed(text, true)) {
      if (command instanceof ScriptError) throw command;
      if (/^(check-sat|exit)/.test(headOf(command))) break;
      if (!stack.execute(command) && !/^(set-|get-|echo$)/.test(headOf(command))) {
        throw new ScriptError(command, 'expected a declaration, a definition or an assertion');
      }
    }
  } catch (error) {
    throw error instanceof ScriptError ? inputError(error.message, { file, ...error.place }) : error;
  }
  const variables = new Map<string, Typed>();
  for (const [name, symbol] of stack.symbols) {
    if (symbol.kind === 'term') variables.set(name, symbol.value);
    if (symbol.kind === 'declared' && symbol.parameters.length === 0)
      variables.set(name, stack.functions.apply(symbol, []));
  }
  const assertions = stack.assertions.map(({ term }) => term);
  const applications = stack.functions.applicationsIn(
    assertions.concat([...variables.values()].map(({ term }) => term)),
  );
  const congruences = applications.flatMap((a, i) =>
    applications.slice(0, i).flatMap((b) => (a.declared === b.declared ? [congruence(a, b)] : [])),
  );
  return { assertions: assertions.concat(congruences), variables };
}
