// Procedural statements. Loops are unrolled.
import * as t from '../../../term/build.ts';
import { plainTruth } from '../../../term/interval.ts';
import type { Term } from '../../../term/term.ts';
import { isArithmeticTautology } from '../netlist/tautology.ts';
import { addressOf, type Node, nameOf, rangeEnds } from '../slang/tree.ts';
import { runConcurrent, runImmediate } from './assertion.ts';
import { setVariable } from './assign.ts';
import { separateUnknowns } from './constants.ts';
import type { Variable } from './design.ts';
import { conditionOf, evaluate, holds, isInside, operandOf } from './expression.ts';
import { equalExcept } from './operators.ts';
import type { Process } from './process.ts';

const MOST_ROUNDS = 2 ** 20;
/** Rounds after which a loop whose end depends on signals is taken to have no bound. */
const MOST_OPEN_ROUNDS = 4096;

export function execute(process: Process, node: Node | undefined): void {
  if (!node || process.dead) return;
  const run = STATEMENTS[node.kind];
  if (run) run(process, node);
  else {
    const word = node.isForce ? 'force' : SPELLINGS[node.kind];
    const message = `${word ? `'${word}' in a procedure` : `a statement of kind ${node.kind}`} is not supported`;
    throw process.unsupported(message, word, 'Write synthesisable code, or hide it behind `ifndef FORMAL.');
  }
}

const SPELLINGS: Record<string, string> = {
  Wait: 'wait',
  EventTrigger: '->',
  PatternCase: 'matches',
  ProceduralAssign: 'assign',
  RandCase: 'randcase',
  RandSequence: 'randsequence',
};

const STATEMENTS: Record<string, (process: Process, node: Node) => void> = {
  Empty: () => {},
  List: (process, { list }) => {
    for (const statement of list) execute(process, statement);
  },
  Block: block,
  ExpressionStatement: (process, { expr }) => {
    const call = expr.kind === 'Conversion' && expr.type === 'void' ? expr.operand : expr;
    evaluate(process, call.kind === 'Call' ? { ...call, constant: undefined } : call);
  },
  VariableDeclaration: (process, { symbol }) => {
    const variable = process.design.variableAt(symbol);
    if (variable?.node.lifetime === 'Automatic') declareLocal(process, variable);
  },
  Conditional: conditional,
  Case: caseStatement,
  ForLoop: (process, { initializers, stopExpr, steps, body }) => {
    for (const initializer of initializers) evaluate(process, initializer);
    const advance = (): void => {
      for (const step of steps) evaluate(process, step);
    };
    loop(process, 'for', () => (stopExpr ? holds(process, stopExpr) : t.TRUE), body, advance);
  },
  WhileLoop: (process, { cond, body }) => loop(process, 'while', () => holds(process, cond), body),
  DoWhileLoop: (process, { cond, body }) =>
    loop(process, 'do', (round) => (round ? holds(process, cond) : t.TRUE), body),
  ForeverLoop: (process, { body }) => loop(process, 'forever', () => t.TRUE, body),
  RepeatLoop: (process, { count, body }) => {
    const { term, signed } = operandOf(process, count);
    const times = t.resize(term, Math.max(term.width, 32) + 1, signed);
    loop(process, 'repeat', (round) => t.slt(t.constant(times.width, round), times), body);
  },
  ForeachLoop: foreach,
  Break: (process) => process.jump('break'),
  Continue: (process) => process.jump('continue'),
  Return: (process, { expr }) => {
    if (expr && process.call.result) setVariable(process, process.call.result, evaluate(process, expr));
    process.jump('return');
  },
  Disable: (process, { target: { symbol } }) => {
    if (process.encloses(addressOf(symbol))) process.jump(addressOf(symbol));
    else throw process.unsupported(`cannot disable '${nameOf(symbol)}' from outside it`, 'disable', 'Use a flag.');
  },
  Timed: timed,
  ImmediateAssertion: (process, node) => runImmediate(process, node),
  ConcurrentAssertion: (process, node) => runConcurrent(process, node),
};

/** Starts the life of an automatic variable. */
export function declareLocal(process: Process, variable: Variable): void {
  const { node, type } = variable;
  if (node.initializer) setVariable(process, variable, evaluate(process, node.initializer));
  else if (type.fourState) process.path.blocking.delete(variable);
  else setVariable(process, variable, t.zero(type.width));
}

function block(process: Process, { block: link, blockKind, body }: Node): void {
  if (blockKind !== 'Sequential') throw process.unsupported("'fork' is not supported", 'fork', 'Use begin and end.');
  if (link) process.target(addressOf(link), () => execute(process, body));
  else execute(process, body);
}

function timed(process: Process, { timing, stmt }: Node): void {
  if (process.kind === 'initial') process.waited = true;
  else if (!timing.kind.startsWith('Delay')) {
    const message = 'a process waits for an event in the middle of its body';
    throw process.unsupported(message, undefined, 'Write it as a state machine with one event control at the top.');
  }
  execute(process, stmt);
}

function conditional(process: Process, first: Node): void {
  const chain = [first];
  for (let next = first.ifFalse; next?.kind === 'Conditional'; next = next.ifFalse) chain.push(next);
  const arms = chain.map((node) => ({
    test: () => conditionOf(process, node, holds),
    run: () => execute(process, node.ifTrue),
  }));
  process.choose(arms, () => execute(process, chain[chain.length - 1].ifFalse));
}

function caseStatement(process: Process, { condition, expr, items, defaultCase }: Node): void {
  const selector = operandOf(process, expr);
  const own = separateUnknowns(selector.term, process.design.netlist);
  const matches = (item: Node): Term => {
    const label = separateUnknowns(evaluate(process, item), process.design.netlist);
    const wild =
      (condition === 'Normal' ? 0n : own.z | label.z) | (condition === 'WildcardXOrZ' ? own.x | label.x : 0n);
    // An X or Z that is no wildcard matches only itself.
    if (((label.x ^ own.x) | (label.z ^ own.z)) & (expr.constant ? -1n : label.x | label.z) & ~wild) return t.FALSE;
    return equalExcept(selector.term, label.rest, wild | label.x | label.z);
  };
  const arms = items.map(({ expressions, stmt }) => ({
    test: () => (condition === 'Inside' ? isInside(process, selector, expressions) : t.any(expressions.map(matches))),
    run: () => execute(process, stmt),
  }));
  process.choose(arms, () => execute(process, defaultCase));
}

function loop(process: Process, word: string, more: (round: number) => Term, body: Node, advance?: () => void): void {
  const ends = (round: number): Term => {
    const condition = more(round);
    const truth = plainTruth(condition);
    return truth === undefined ? t.not(condition) : t.bool(!truth);
  };
  process.target('break', () => {
    let [openRounds, { guard }] = [0, process.path];
    for (let round = 0; !process.dead; round++) {
      // Now and then it is worth proving that no run goes on, as in `while (n != 0) n &= n - 1`.
      const mayBeOver = openRounds > 1 && round > 3 && (round & (round - 1)) === 0;
      const test = (): Term => {
        const done = ends(round);
        return mayBeOver && isArithmeticTautology(t.implies(process.path.guard, done)) ? t.TRUE : done;
      };
      process.choose([{ test, run: () => process.jump('break') }]);
      process.target('continue', () => execute(process, body));
      if (!process.dead) advance?.();
      if (process.path.guard !== guard) openRounds++;
      guard = process.path.guard;
      if (round % 256 === 0) process.design.deadline.check();
      if (process.waited && round > 0) break;
      if (round > MOST_ROUNDS || openRounds > MOST_OPEN_ROUNDS) {
        const message = `this '${word}' loop has not ended after ${round} rounds`;
        throw process.unsupported(message, word, 'Give it a constant bound, and leave it early with break or if.');
      }
    }
  });
}

function foreach(process: Process, { loopDims, body }: Node): void {
  const dimensions = loopDims.flatMap(({ range, var: iterator }) => {
    if (range === '[]') throw process.unsupported('this array has no fixed size', 'foreach', 'Declare its size.');
    const [left, right] = rangeEnds(range);
    const variable = iterator && process.design.variables.get(iterator.addr);
    return variable ? [{ variable, left, step: left <= right ? 1 : -1, length: Math.abs(left - right) + 1 }] : [];
  });
  const rounds = dimensions.reduce((product, { length }) => product * length, 1);
  const enter = (round: number): Term => {
    let rest = round;
    for (const { variable, left, step, length } of dimensions.toReversed()) {
      setVariable(process, variable, t.constant(variable.type.width, left + step * (rest % length)));
      rest = Math.floor(rest / length);
    }
    return t.bool(round < rounds);
  };
  loop(process, 'foreach', enter, body);
}
