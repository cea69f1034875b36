// How a state leaves a node: jumps, branches, calls, returns and ticks. Each function returns whether the state runs
// on. The other states that a branch or a call through a pointer gives rise to go to the frontier.
import type { Procedure } from '../model/program.ts';
import * as t from '../term/build.ts';
import { sameSort, type Term, termCount } from '../term/term.ts';
import type { Code, Edge, Node } from './code/compile.ts';
import type { Call } from './code/graph.ts';
import type { Expression } from './code/registers.ts';
import { decide } from './facts.ts';
import { narrow, recall } from './guard.ts';
import { afterEdge, type Instant } from './hardware/instant.ts';
import type { Machine } from './machine.ts';
import { copyFrame, cycleOf, type Frame, fork, type Rounds, type State } from './state.ts';
import type { Word } from './word.ts';

export function newFrame(code: Code, caller: Frame | undefined): Frame {
  const registers = new Array<Word>(code.slots.length).fill(0n);
  const depth = caller ? caller.depth + 1 : 0;
  return { code, at: code.entry, registers, caller, depth, locals: [], rounds: [], recursion: undefined, time: 0 };
}

export function noRounds(state: State): Rounds {
  return { count: 0, taken: 0n, cost: 0, guard: state.guard, terms: termCount(), cycle: cycleOf(state) };
}

export function leave(machine: Machine, state: State, node: Node, operands: Expression[]): boolean {
  const { end } = node.segment;
  state.frame.time += node.advance;
  switch (end.op) {
    case 'jump':
      return follow(state, node.edges[0]);
    case 'branch':
      return branch(machine, state, node, operands);
    case 'repeat':
      follow(state, node.edges[0]);
      return machine.policy.repeats(state, end.loop, machine.counted.delete(end.loop));
    case 'call':
      return call(machine, state, node, end, evaluate(state, operands));
    case 'return':
      return giveBack(machine, state, evaluate(state, operands));
    case 'halt':
      return machine.closeCycle(state) && machine.end(state, { kind: 'finished' });
    case 'tick':
      if (!machine.closeCycle(state)) return false;
      follow(state, node.edges[0]);
      if (cycleOf(state) === machine.settings.bound) return machine.end(state, { kind: 'bound' });
      state.hardware = afterEdge(state.hardware as Instant);
      return machine.policy.ticks(state);
  }
}

const evaluate = (state: State, operands: Expression[]): Word[] => operands.map((operand) => operand(state));

function follow(state: State, { to, enters }: Edge): true {
  const { frame } = state;
  for (const loop of enters) frame.rounds[loop.index] = noRounds(state);
  if (to.nest !== frame.at.nest) frame.time = 0;
  frame.at = to;
  return true;
}

function branch(machine: Machine, state: State, { edges, tests }: Node, conditions: Expression[]): boolean {
  let taken = 0;
  for (; taken < conditions.length; taken++) {
    const word = conditions[taken](state);
    if (tests && typeof word === 'bigint') machine.counted.add(tests);
    const condition = typeof word === 'bigint' ? t.bool(word === 1n) : recall(state.guard, decide(word));
    if (condition === t.TRUE) break;
    if (condition === t.FALSE) continue;
    const other = fork(state);
    other.guard = narrow(state.guard, condition);
    if (other.guard.term !== t.FALSE && follow(other, edges[taken])) machine.frontier.add(other);
    state.guard = narrow(state.guard, t.not(condition));
    if (state.guard.term === t.FALSE) return false;
  }
  return follow(state, edges[taken]);
}

function fitsCall({ parameters, blocks }: Procedure, { args, targets }: Call): boolean {
  const provides = (given: Term[], needed: Term[]): boolean =>
    needed.length <= given.length && needed.every((term, k) => sameSort(term, given[k]));
  return (
    provides(args, parameters) && blocks.every(({ exit }) => exit.op !== 'return' || provides(exit.values, targets))
  );
}

function call(machine: Machine, state: State, node: Node, instruction: Call, operands: Word[]): boolean {
  follow(state, node.edges[0]);
  if (typeof instruction.callee === 'string') return enter(machine, state, instruction.callee, operands);
  const { memory, program } = machine;
  const [pointer, ...args] = operands;
  const resolved = memory.resolve(state, pointer);
  const callees = resolved.targets.filter(({ number }) => {
    const procedure = program.procedures.get(program.objects[number - 1]?.symbol);
    return procedure && fitsCall(procedure, instruction);
  });
  const exhaustive =
    resolved.exhaustive && callees.length === resolved.targets.length && callees.every(({ offset }) => offset === 0n);
  for (const [k, { number, when, offset }] of callees.entries()) {
    const { symbol } = program.objects[number - 1];
    if (exhaustive && k === callees.length - 1) return enter(machine, state, symbol, args);
    const chosen = t.and(when, t.isZero(memory.term(offset)));
    const other = fork(state);
    other.guard = narrow(state.guard, chosen);
    if (other.guard.term !== t.FALSE && enter(machine, other, symbol, args)) machine.frontier.add(other);
    state.guard = narrow(state.guard, t.not(chosen));
  }
  machine.fail(state, instruction.invalid, t.TRUE);
  return machine.end(state, { kind: 'finished' });
}

function enter(machine: Machine, state: State, symbol: string, args: Word[]): boolean {
  const code = machine.code(symbol);
  const frame = newFrame(code, state.frame);
  state.frame = frame;
  for (let k = 0; k < code.parameters.length; k++) code.parameters[k](state, args[k]);
  if (!machine.reach.isRecursive(symbol)) return machine.policy.calls?.(state) ?? true;
  let earlier = frame.caller;
  while (earlier && earlier.code !== code) earlier = earlier.caller;
  frame.recursion = earlier?.recursion ?? noRounds(state);
  return earlier ? machine.policy.recurses(state) : (machine.policy.calls?.(state) ?? true);
}

function giveBack(machine: Machine, state: State, values: Word[]): boolean {
  const { caller, locals } = state.frame;
  if (!caller) {
    if (!machine.closeCycle(state)) return false;
    state.frame.at = state.frame.code.entry;
    machine.ledger.returns.push(state);
    return machine.end(state, { kind: 'finished' });
  }
  for (const number of locals) machine.memory.update(state, number, undefined);
  state.frame = copyFrame(caller);
  const { results } = caller.at;
  for (let k = 0; k < results.length; k++) results[k](state, values[k]);
  return true;
}
