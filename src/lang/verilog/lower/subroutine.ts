// Calls of functions and tasks, which are inlined.
import * as t from '../../../term/build.ts';
import type { Term } from '../../../term/term.ts';
import type { Locate } from '../netlist/netlist.ts';
import { addressOf, type Node, nameOf, visit } from '../slang/tree.ts';
import { assignTo, runAssignment, setVariable } from './assign.ts';
import type { Design, Variable } from './design.ts';
import { evaluate } from './expression.ts';
import type { Process } from './process.ts';
import { declareLocal, execute } from './statement.ts';

const DEEPEST_CALL = 200;

interface Argument {
  formal: Variable;
  actual: Node;
  /** What goes in, unless it is an output. */
  value?: Term;
}

export function callSubroutine(process: Process, call: Node): Term {
  const { design } = process;
  const name = nameOf(call.subroutine);
  const scope = design.scopes.get(addressOf(call.subroutine));
  if (!scope || /dpi/i.test(scope.node.flags ?? '')) {
    throw process.unsupported(
      `'${name}' has no body in the design`,
      name,
      'Write it as a function of a module or package.',
    );
  }
  if (process.call.depth >= DEEPEST_CALL) {
    throw process.unsupported(
      `calls of '${name}' nest more than ${DEEPEST_CALL} deep`,
      name,
      'End the recursion on a constant.',
    );
  }
  const subroutine = scope.node;
  const args = argumentsOf(process, subroutine, call);
  const locals = design.once(`locals ${subroutine.addr}`, () => localsOf(design, subroutine));
  const result = locals.find(({ node, scope: own }) => node.name === name && own === scope);
  const outer = locals.map((local) => process.path.blocking.get(local));
  const locate: Locate = () => design.locate(scope.location, name);
  process.with({ locate, observed: undefined }, () => runBody(process, subroutine, args, result));
  const read = (variable: Variable): Term => process.read(variable, 0, variable.type.width);
  const returned = result ? read(result) : t.FALSE;
  const outputs = args.map(({ formal }) => formal.node.direction !== 'In' && read(formal));
  for (const [i, local] of locals.entries()) {
    // Within initial blocks a static variable keeps its value between calls. Elsewhere it starts each call as X.
    if (outer[i] && local.node.lifetime === 'Automatic') process.path.blocking.set(local, outer[i]);
    else if (process.kind !== 'initial') process.path.blocking.delete(local);
  }
  for (const [i, { actual, value }] of args.entries()) {
    const output = outputs[i];
    if (!output || output === value) continue;
    if (actual.kind === 'Assignment') runAssignment(process, actual, output);
    else assignTo(process, actual, output);
  }
  return returned;
}

/** An argument that is no bit vector is left out. The body is refused if it reads one. */
function argumentsOf(process: Process, subroutine: Node, { arguments: actuals = [] }: Node): Argument[] {
  return (subroutine.arguments ?? []).flatMap(({ addr, direction }, i) => {
    const [formal, actual] = [process.design.variables.get(addr), actuals[i]];
    if (!formal || direction === 'Out') return formal ? [{ formal, actual }] : [];
    const source = actual.kind === 'Assignment' && direction !== 'In' ? actual.left : actual;
    const value = t.resize(evaluate(process, source), formal.type.width, process.design.typeOf(source).signed);
    return [{ formal, actual, value }];
  });
}

function runBody(process: Process, subroutine: Node, args: Argument[], result: Variable | undefined): void {
  const { guard } = process.path;
  process.with({ call: { guard: process.reached, depth: process.call.depth + 1, result } }, () => {
    process.path.guard = t.TRUE;
    if (result?.node.lifetime === 'Automatic') declareLocal(process, result);
    for (const { formal, value } of args) {
      if (value) setVariable(process, formal, value);
      else if (formal.node.lifetime === 'Automatic') declareLocal(process, formal);
    }
    process.target(subroutine.addr, () => process.target('return', () => execute(process, subroutine.body)));
  });
  process.path.guard = guard;
}

function localsOf(design: Design, subroutine: Node): Variable[] {
  const locals = new Set<Variable>();
  visit(subroutine, ({ addr }) => {
    const variable = design.variables.get(addr);
    if (variable?.local) locals.add(variable);
  });
  return [...locals];
}
